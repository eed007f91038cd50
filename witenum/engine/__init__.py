"""Carrying a run out. docs/architecture.md has the picture.

A `plan` says what to do, and a `state` how far that has got. `choice` picks the methods. One of the
collectors, `listing`, `best` or `totals`, gives them turns and makes a result of their steps.
"""
