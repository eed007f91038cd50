"""The passes of a model that is the same at every size, and where each is worth running."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from witenum_oracles.constraints.all_sizes import AllSizes
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.free_size import FreeSize
from witenum_oracles.constraints.minimal_sets import MinimalSets
from witenum_oracles.constraints.model_solver import OpenSolver
from witenum_oracles.protocols import Backend, Checkpoint, GaveUp, ListingOracle, OnePass, Scope

# Under a bound of up to this size there are few sizes to search, and each has short cuts.
_TIGHT_SIZE = 20
# Up to this limit, the first witnesses matter more than the rate.
_FEW_WITNESSES = 1_000

# From the scope and the number of elements: is a pass better than the search by size?
Suits: TypeAlias = Callable[[Scope, int], bool]


def _wants_few(scope: Scope) -> bool:
    return scope.limit is not None and scope.limit <= _FEW_WITNESSES


def _beats_the_solver_by_size(scope: Scope, elements: int) -> bool:
    unbounded = scope.size >= elements - scope.excluded.bit_count()
    return unbounded or _wants_few(scope) or scope.size > _TIGHT_SIZE


def _beats_a_kernel_by_size(scope: Scope, elements: int) -> bool:
    """A kernel lists far faster, but may take long to get past the empty sizes."""
    return _wants_few(scope) and scope.size > _TIGHT_SIZE


def with_passes(
    backend: Backend, encoding: Encoding, open_solver: OpenSolver, *, is_sat: bool
) -> Backend:
    """Shrinking takes several solves for each witness, which only a SAT solver makes cheaply."""
    recipe = encoding, open_solver, _beats_the_solver_by_size
    every = OnePass(backend.name, partial(_all_sizes, *recipe), share=0)
    minimal = OnePass(backend.name, partial(_minimal, *recipe), only_on_request=not is_sat)
    return replace(backend, minimal_passes=(minimal,), all_sizes_passes=(every,))


def with_sat_standing_in(kernel: Backend, encoding: Encoding, open_sat: OpenSolver) -> Backend:
    recipe = encoding, open_sat, _beats_a_kernel_by_size
    every = OnePass("sat", partial(_all_sizes, *recipe), stands_in=True, only_on_request=True)
    minimal = replace(every, build=partial(_minimal, *recipe))
    return replace(kernel, minimal_passes=(minimal,), all_sizes_passes=(every,))


def _minimal(
    encoding: Encoding, open_solver: OpenSolver, suits: Suits, scope: Scope, checkpoint: Checkpoint
) -> ListingOracle:
    # Sets that are too small to be shown still make others not minimal.
    free = _open(encoding, open_solver, suits, replace(scope, smallest=0), checkpoint)
    return MinimalSets(free, scope, checkpoint)


def _all_sizes(
    encoding: Encoding, open_solver: OpenSolver, suits: Suits, scope: Scope, checkpoint: Checkpoint
) -> ListingOracle:
    free = _open(encoding, open_solver, suits, scope, checkpoint)
    return AllSizes(free, scope, is_cut=not _wants_few(scope))


def _open(
    encoding: Encoding, open_solver: OpenSolver, suits: Suits, scope: Scope, checkpoint: Checkpoint
) -> FreeSize:
    model = encoding.model(scope.size, checkpoint)
    if not suits(scope, model.elements):
        raise GaveUp
    return FreeSize(model, open_solver, scope, checkpoint)
