"""The `sat` back end: one incremental PySAT solver, restricted to a set by assumptions."""
