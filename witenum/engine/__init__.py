"""The engine: it runs a strategy against an oracle, within the limits."""
