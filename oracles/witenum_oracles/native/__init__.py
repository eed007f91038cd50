"""The `native` back end: compiled searches, loaded only when an oracle is built.

A witness of a shape is a set of vertices, and never the empty one. `kernel.py` says what a kernel
is, `searches.py` sets one up for each problem, and `oracle.py` makes an oracle of any of them.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

from witenum_oracles.methods import Method, Request, Serves, pass_and_by_size
from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, Scope
from witenum_oracles.turns import MINOR

if TYPE_CHECKING:
    from witenum_oracles.native.oracle import KernelOracle

KernelName = Literal[
    "cliques",
    "independent_sets",
    "paths",
    "paths_between",
    "cycles",
    "patterns",
    "edge_patterns",
    "connected",
    "motifs",
    "clauses",
]
# These find witnesses of all sizes at once.
MixedKernelName = Literal[
    "minimal_hitting_sets",
    "minimal_dominating_sets",
    "minimal_vertex_covers",
    "maximal_cliques",
    "maximal_independent_sets",
    "chordless_cycles",
    "routes",
    "minimal_cuts",
]
_Build: TypeAlias = Callable[[Scope, Checkpoint], "KernelOracle"]


def native_backend(search: KernelName | MixedKernelName, elements: int, *arguments: Any) -> Backend:
    """`search` names a function of `searches.py`, which gets the arguments."""
    build = partial(_build_one_size, partial(build_kernel, search, elements, arguments))
    return Backend("native", EVERY_ABILITY, build, threaded=True)


def kernel_methods(search: MixedKernelName, elements: int, *arguments: Any) -> tuple[Method, ...]:
    """Like `native_backend`, for a search of all sizes."""
    start = partial(_start, partial(build_kernel, search, elements, arguments))
    minimal = search.startswith("minimal")
    one_pass = Method("kernel pass", "native", Serves.LISTING, start, minimal=minimal)
    alone, by_size, in_turns = pass_and_by_size("kernel by size", one_pass)
    # Size by size, a kernel mostly reaches a limit long before its own pass could end.
    return alone, by_size, replace(one_pass, share=MINOR, pays=_has_a_limit), in_turns


def _has_a_limit(request: Request) -> bool:
    return request.limit is not None


def _start(build: _Build, request: Request, checkpoint: Checkpoint) -> KernelOracle:
    return build(request.scope, checkpoint)


def _build_one_size(build: _Build, scope: Scope, checkpoint: Checkpoint) -> KernelOracle:
    return build(replace(scope, smallest=scope.size), checkpoint)


def build_kernel(
    search: KernelName | MixedKernelName,
    elements: int,
    arguments: tuple[Any, ...],
    scope: Scope,
    checkpoint: Checkpoint,
) -> KernelOracle:
    from witenum_oracles.native import searches
    from witenum_oracles.native.oracle import KernelOracle, MixedSizesOracle

    set_up = getattr(searches, search)
    oracle = MixedSizesOracle if search in get_args(MixedKernelName) else KernelOracle
    return oracle(set_up(*arguments, scope, checkpoint), elements, scope, checkpoint)
