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


def wants_few(scope: Scope) -> bool:
    return scope.limit is not None and scope.limit <= _FEW_WITNESSES


def _beats_the_solver_by_size(scope: Scope, elements: int) -> bool:
    unbounded = scope.size >= elements - scope.excluded.bit_count()
    return unbounded or wants_few(scope) or scope.size > _TIGHT_SIZE


def _beats_a_kernel_by_size(scope: Scope, elements: int) -> bool:
    """A kernel lists far faster, but may take long to get past the empty sizes."""
    return wants_few(scope) and scope.size > _TIGHT_SIZE


def with_passes(
    backend: Backend,
    encoding: Encoding,
    open_solver: OpenSolver,
    *,
    rival: bool = False,
    for_a_kernel: bool = False,
) -> Backend:
    """With `rival`, the pass for minimal witnesses also takes turns with a list in order."""
    suits = _beats_a_kernel_by_size if for_a_kernel else _beats_the_solver_by_size
    recipe = encoding, open_solver, suits
    name = "sat" if for_a_kernel else backend.name
    every = OnePass(name, partial(_all_sizes, *recipe), share=0, stands_in=for_a_kernel)
    minimal = replace(every, build=partial(_minimal, *recipe), share=int(rival))
    return replace(backend, minimal_passes=(minimal,), all_sizes_passes=(every,))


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
    return AllSizes(free, scope, is_cut=not wants_few(scope))


def _open(
    encoding: Encoding, open_solver: OpenSolver, suits: Suits, scope: Scope, checkpoint: Checkpoint
) -> FreeSize:
    model = encoding.model(scope.size, checkpoint)
    if not suits(scope, model.elements):
        raise GaveUp
    return FreeSize(model, open_solver, scope, checkpoint)
