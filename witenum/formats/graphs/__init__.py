"""Formats that hold a graph, and what their readers share."""
