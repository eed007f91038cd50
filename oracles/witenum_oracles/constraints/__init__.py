"""The constraint language, what works on a model in it, and the solvers that take one."""
