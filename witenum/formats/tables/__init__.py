"""Formats with a record a row: edges, vertex attributes, sets and elements."""
