"""The passes of a model that is the same at every size, and where each is worth running."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

from witenum_oracles.constraints.all_sizes import AllSizes
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.free_size import FreeSize
from witenum_oracles.constraints.minimal_sets import MinimalSets
from witenum_oracles.constraints.model_solver import OpenSolver
from witenum_oracles.constraints.size_bounds import WORK_BEFORE_A_SOLVER
from witenum_oracles.protocols import (
    Backend,
    Batch,
    Checkpoint,
    GaveUp,
    ListingOracle,
    OnePass,
    Scope,
)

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
    every = [OnePass(backend.name, partial(_all_sizes, *recipe), share=0)]
    minimal = [OnePass(backend.name, partial(_minimal, *recipe), only_on_request=not is_sat)]
    if is_sat:
        every.insert(0, smallest_first_pass(encoding, minimal=False))
        minimal.insert(0, smallest_first_pass(encoding, minimal=True))
    return replace(backend, minimal_passes=tuple(minimal), all_sizes_passes=tuple(every))


def with_sat_standing_in(kernel: Backend, encoding: Encoding, open_sat: OpenSolver) -> Backend:
    recipe = encoding, open_sat, _beats_a_kernel_by_size

    def passes(build: Callable[..., ListingOracle], *, minimal: bool) -> tuple[OnePass, ...]:
        any_order = OnePass("sat", partial(build, *recipe), stands_in=True, only_on_request=True)
        return any_order, replace(smallest_first_pass(encoding, minimal=minimal), stands_in=True)

    every, minimal = passes(_all_sizes, minimal=False), passes(_minimal, minimal=True)
    return replace(kernel, minimal_passes=minimal, all_sizes_passes=every)


def smallest_first_pass(
    encoding: Encoding, *, minimal: bool, wait: int = WORK_BEFORE_A_SOLVER
) -> OnePass:
    """It builds no model until the search by size has done the work `wait`."""
    build = partial(_SmallestFirst, encoding, minimal, wait)
    return OnePass("sat", build, ascending=True, up_to_limit=_FEW_WITNESSES)


@dataclass(frozen=True)
class _SmallestFirst:
    encoding: Encoding
    minimal: bool
    wait: int
    scope: Scope
    checkpoint: Checkpoint

    def parts(self) -> Sequence[int]:
        if self.scope.size <= _TIGHT_SIZE or (self.minimal and self.scope.holding):
            raise GaveUp
        return [0]

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        yield Batch(0, [], last=False, work=self.wait)
        from witenum_oracles.constraints.sat.smallest_first import smallest_first

        model = self.encoding.model(self.scope.size, self.checkpoint)
        if model.sums or model.weighted_sums:  # Cores are slow to see through those.
            raise GaveUp
        yield from smallest_first(model, self.scope, self.checkpoint, minimal=self.minimal)

    def close(self) -> None:
        """The solver lives no longer than the batches."""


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
