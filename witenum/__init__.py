"""List, count and find the small subsets of a universe that have some property."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from witenum.errors import Error, Incomplete, InputError, OracleError

if TYPE_CHECKING:
    from witenum import problems, testing
    from witenum.api import (
        backbone,
        best,
        count,
        count_by,
        draw,
        estimate,
        find,
        pareto,
        sample,
        witnesses,
    )
    from witenum.core.count import Count
    from witenum.engine.run import Run
    from witenum.formats import read_cnf, read_graph, read_mip
    from witenum.problems.spec import Spec
    from witenum_oracles.black_box.function import No, Unknown, Yes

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
    "backbone",
    "best",
    "count",
    "count_by",
    "draw",
    "estimate",
    "find",
    "pareto",
    "problems",
    "read_cnf",
    "read_graph",
    "read_mip",
    "sample",
    "testing",
    "witnesses",
]

# Names are loaded on first use, so that the command handles Ctrl-C from the start, and `--help`
# doesn't wait for the engine. Those that aren't listed here are in `api`.
_HOMES = {
    "Count": "witenum.core.count",
    "Run": "witenum.engine.run",
    "Spec": "witenum.problems.spec",
    **dict.fromkeys(["read_cnf", "read_graph", "read_mip"], "witenum.formats"),
    **dict.fromkeys(["No", "Unknown", "Yes"], "witenum_oracles.black_box.function"),
}

if not TYPE_CHECKING:  # A type checker would take any misspelled name for one of these.

    def __getattr__(name: str) -> Any:
        if name in ("problems", "testing"):
            return import_module(f"witenum.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'witenum' has no attribute {name!r}{_suggestion(name)}")
        globals()[name] = getattr(import_module(_HOMES.get(name, "witenum.api")), name)
        return globals()[name]


def __dir__() -> list[str]:
    return __all__


def _suggestion(name: str) -> str:
    from witenum.core.spelling import did_you_mean

    return "" if name.startswith("_") else did_you_mean(name, __all__)
