"""List, count and find the small subsets of a universe that have some property."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from witenum import problems
from witenum.core.count import Count
from witenum.errors import Error, Incomplete, InputError, OracleError
from witenum.formats import read_cnf, read_graph
from witenum_oracles.black_box.function import No, Unknown, Yes

if TYPE_CHECKING:
    from witenum import testing
    from witenum.api import count, count_by, estimate, find, sample, witnesses
    from witenum.engine.run import Run
    from witenum.problems.spec import Spec

__version__ = "0.1.0"

__all__ = [
    "Count",
    "Error",
    "Incomplete",
    "InputError",
    "No",
    "OracleError",
    "Run",
    "Spec",
    "Unknown",
    "Yes",
    "count",
    "count_by",
    "estimate",
    "find",
    "problems",
    "read_cnf",
    "read_graph",
    "sample",
    "testing",
    "witnesses",
]

# These and the verbs are loaded on first use, so that `witenum --help` doesn't wait for the engine.
_HOMES = {"Run": "engine.run", "Spec": "problems.spec"}

if not TYPE_CHECKING:  # A type checker would take any misspelled name for one of these.

    def __getattr__(name: str) -> Any:
        if name == "testing":
            return import_module("witenum.testing")
        if name not in __all__:
            raise AttributeError(f"module 'witenum' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"witenum.{_HOMES.get(name, 'api')}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return __all__
