"""What `mrp.solve` and `mrp.validate` do between the files and the planners or validator."""
