"""Linear and integer programs. The readers of HiGHS drop what they doubt, so these are ours."""
