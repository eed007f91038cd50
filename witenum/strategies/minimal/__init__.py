"""The minimal sets of a monotone test."""

from witenum.strategies.minimal.brute import brute_minimal
from witenum.strategies.minimal.search import split_minimal

__all__ = ["brute_minimal", "split_minimal"]
