"""The `native` back end: compiled searches, loaded only when an oracle is built.

A witness of a shape is a set of vertices, and never the empty one. `kernel.py` says what a kernel
is, `searches.py` sets one up for each problem, and `oracle.py` makes an oracle of any of them.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from witenum_oracles.methods import Method, Request, Serves, pass_and_by_size
from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, Scope
from witenum_oracles.turns import MINOR

if TYPE_CHECKING:
    from witenum_oracles.native.oracle import KernelOracle

# The first arguments of `build_kernel`.
_Recipe = tuple[str, int, tuple[Any, ...]]


def native_backend(search: str, elements: int, *arguments: Any) -> Backend:
    """`search` names a set-up in `searches.py`, which gets the arguments."""
    build = partial(_one_size, (search, elements, arguments))
    return Backend("native", EVERY_ABILITY, build, threaded=True)


def kernel_methods(search: str, elements: int, *arguments: Any) -> tuple[Method, ...]:
    """Like `native_backend`, for a kernel that mixes sizes."""
    start = partial(_all_sizes, (search, elements, arguments))
    minimal = search.startswith("minimal")
    one_pass = Method("kernel pass", "native", Serves.LISTING, start, minimal=minimal)
    alone, by_size, in_turns = pass_and_by_size("kernel by size", one_pass)
    # Size by size, a kernel mostly reaches a limit long before its own pass could end.
    return alone, by_size, replace(one_pass, share=MINOR, pays=_has_a_limit), in_turns


def _has_a_limit(request: Request) -> bool:
    return request.limit is not None


def _all_sizes(recipe: _Recipe, request: Request, checkpoint: Checkpoint) -> KernelOracle:
    return build_kernel(*recipe, request.scope, checkpoint)


def _one_size(recipe: _Recipe, scope: Scope, checkpoint: Checkpoint) -> KernelOracle:
    return build_kernel(*recipe, replace(scope, smallest=scope.size), checkpoint)


def build_kernel(
    search: str, elements: int, arguments: tuple[Any, ...], scope: Scope, checkpoint: Checkpoint
) -> KernelOracle:
    from witenum_oracles.native import searches
    from witenum_oracles.native.oracle import KernelOracle

    set_up = getattr(searches, search)
    return KernelOracle(set_up(*arguments, scope, checkpoint), elements, scope, checkpoint)
