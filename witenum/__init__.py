"""List, count and find the small subsets of a universe that have some property."""

from witenum import problems
from witenum.api import count, estimate, find, witnesses
from witenum.engine.outcomes import Count
from witenum.engine.run import Run
from witenum.errors import Error, Incomplete, InputError, OracleError
from witenum.formats import read_cnf, read_graph
from witenum.problems.spec import Spec
from witenum_oracles.black_box import No, Unknown, Yes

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
    "estimate",
    "find",
    "problems",
    "read_cnf",
    "read_graph",
    "witnesses",
]
