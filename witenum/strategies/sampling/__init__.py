"""Sampling sets at random, to estimate a count or to take a sample.

`candidates` draws the sets, and `rejection` finds out which are witnesses. They go toward one of
the `targets`. `reservoir` samples from a list instead, and `rough` counts inside random subsets.
"""
