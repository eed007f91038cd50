"""The table's rows for paths, cycles and the other subgraph shapes."""

ROWS = {}
