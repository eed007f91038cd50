"""The `cpsat` back end: OR-Tools' CP-SAT, restricted to a set by fixing domains."""
