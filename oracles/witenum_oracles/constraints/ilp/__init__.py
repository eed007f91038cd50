"""Linear and integer programs, on HiGHS. Only `highs.py` imports highspy."""
