"""The ranking of a program in one branch-and-cut tree, on SCIP."""
