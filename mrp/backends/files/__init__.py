"""Models as SMT-LIB 2, LP and MPS files, and solutions read back from other solvers."""
