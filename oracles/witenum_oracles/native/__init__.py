"""The `native` back end: compiled searches, loaded only when an oracle is built.

A witness of a shape is a set of vertices, and never the empty one. `kernel.py` says what a kernel
is, `searches.py` sets one up for each problem, and `oracle.py` makes an oracle of any of them.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, get_args

from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, OnePass, Oracle, Scope

if TYPE_CHECKING:
    from witenum_oracles.native.oracle import KernelOracle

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
# These find witnesses of all sizes at once.
MixedSearch = Literal[
    "minimal_hitting_sets",
    "minimal_dominating_sets",
    "minimal_vertex_covers",
    "maximal_cliques",
    "maximal_independent_sets",
    "chordless_cycles",
]
# In ascending order, a pass's work for each unit of the search by size. More ends a short list
# sooner, and delays the first witnesses of a long one.
_SHARE = 3


def native_backend(search: Search, elements: int, *arguments: Any) -> Backend:
    """`search` names a function of `searches.py`, which gets the arguments."""
    build = partial(_build, search, elements, arguments)
    return Backend("native", EVERY_ABILITY, build, threaded=True)


def native_pass(search: MixedSearch, elements: int, *arguments: Any) -> OnePass:
    """Like `native_backend`, for a search of all sizes."""
    build = partial(_build, search, elements, arguments)
    return OnePass(search.replace("_", " "), build, serves_one_size=True, share=_SHARE)


def backend_of_pass(one_pass: OnePass) -> Backend:
    """For a property that has no other kernel than that of a `native_pass`."""
    build = partial(_build_one_size, one_pass)
    return Backend("native", EVERY_ABILITY, build, threaded=True, all_sizes_passes=(one_pass,))


def _build(
    search: Search | MixedSearch,
    elements: int,
    arguments: tuple[Any, ...],
    scope: Scope,
    checkpoint: Checkpoint,
) -> KernelOracle:
    from witenum_oracles.native import searches
    from witenum_oracles.native.oracle import KernelOracle, MixedSizesOracle

    set_up = getattr(searches, search)
    oracle = MixedSizesOracle if search in get_args(MixedSearch) else KernelOracle
    return oracle(set_up(*arguments, scope, checkpoint), elements, scope, checkpoint)


def _build_one_size(one_pass: OnePass, scope: Scope, checkpoint: Checkpoint) -> Oracle:
    return one_pass.build(replace(scope, smallest=scope.size), checkpoint)
