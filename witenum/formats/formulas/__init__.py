"""Formats that hold a formula."""
