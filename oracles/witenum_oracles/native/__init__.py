"""The `native` back end: compiled searches, loaded only when an oracle is built.

A witness of a shape is a set of vertices, and never the empty one. `kernel.py` says what a kernel
is, `searches.py` sets one up for each problem, and `oracle.py` makes an oracle of any of them.
"""

from functools import partial
from typing import Any, Literal

from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, Oracle, Scope

Search = Literal[
    "cliques",
    "independent_sets",
    "paths",
    "cycles",
    "patterns",
    "labeled_patterns",
    "connected",
    "motifs",
    "clauses",
]


def native_backend(search: Search, elements: int, *arguments: Any) -> Backend:
    """`search` names a function of `searches.py`, which gets the arguments."""
    build = partial(_build, search, elements, arguments)
    return Backend("native", EVERY_ABILITY, build, threaded=True)


def _build(
    search: Search, elements: int, arguments: tuple[Any, ...], scope: Scope, checkpoint: Checkpoint
) -> Oracle:
    from witenum_oracles.native import searches
    from witenum_oracles.native.oracle import KernelOracle

    set_up = getattr(searches, search)
    return KernelOracle(set_up(*arguments, scope, checkpoint), elements, scope, checkpoint)
