"""Counters: they count and draw witnesses without visiting each one.

`components` serves clauses, and `pivoting` cliques. `counter` says what both can be asked.
"""
