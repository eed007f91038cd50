"""Counters: they count and draw witnesses without visiting each one.

`components` serves clauses, `sums` linear rows, and `pivoting` cliques. `counter` says what these
can be asked. `libraries` has Ganak and ApproxMC, which give only one number.
"""
