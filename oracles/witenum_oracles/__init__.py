"""Oracles: they answer questions about the elements 0..n-1, and know nothing of who asks.

Users import `witenum`, not this package.
"""
