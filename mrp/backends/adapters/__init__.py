"""One file for each solver. They are imported in the solver's process only."""
