"""Counters: they count and draw witnesses without visiting each one.

`components` serves clauses, `sums` linear rows, and `pivoting` cliques. `counter` says what these
can be asked. `libraries` has Ganak and ApproxMC, which give only one number.
"""

from importlib.util import find_spec

# By the method's name. Some platforms have no wheel for them.
PACKAGES = {"Ganak": "pyganak", "ApproxMC": "pyapproxmc"}


def missing_package(method: str) -> str | None:
    """The package that this method needs, if it isn't installed."""
    package = PACKAGES.get(method)
    return package if package and not find_spec(package) else None
