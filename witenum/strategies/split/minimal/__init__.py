"""`split` for the minimal sets of a monotone test. `search` has the method."""
