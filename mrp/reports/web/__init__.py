"""The web page of a plan. Its HTML, CSS and scripts lie here and are joined into one file."""
