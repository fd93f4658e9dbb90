"""The process that a solver runs in, from the outside and from the inside."""
