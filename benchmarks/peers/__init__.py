"""The tools that a user would pick instead. Each function takes a `Work` and lists its witnesses.

A witness is any collection of vertices or variables, and no set is listed twice. Vertices are
numbered from 0, and variables from 1.
"""
