"""Passing over the supersets of known witnesses, in a search for the minimal ones."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count

from witenum_oracles.encoding import Encoding
from witenum_oracles.model import Model, selectors
from witenum_oracles.model_solver import OpenSolver
from witenum_oracles.protocols import Backend, Checkpoint, Scope
from witenum_oracles.subsets import EMPTY, Subset, highest, is_inside, members, subset_of

# Completions scan every avoided set. Past this many, that costs more than the solves it saves.
_MOST_SCANNED = 2_000
# How many of its checkpoints a solver gets, for each element of the size, to show that the search
# is over. Without a size the question may be far harder than with each size that is wanted.
_PATIENCE = 25


@dataclass(frozen=True)
class Avoidance:
    sets: Sequence[Subset]

    def added(self, model: Model) -> Model:
        """A copy of the model, with no solution that holds one of the sets."""
        if not self.sets:
            return model
        blocking = [[-literal for literal in selectors(each)] for each in self.sets]
        completions = None
        if model.completions and len(self.sets) <= _MOST_SCANNED:
            completions = partial(self._completions, model.completions)
        return replace(model, clauses=[*model.clauses, *blocking], completions=completions)

    def inside(self, region: list[int]) -> "Avoidance":
        """Those that lie inside a region, in its numbering."""
        if not self.sets:
            return self
        places = {element: place for place, element in enumerate(region)}
        near = (each for top in (highest(EMPTY), *region) for each in self._by_highest.get(top, ()))
        kept = (each for each in near if all(element in places for element in each))
        return Avoidance([subset_of(map(places.__getitem__, each)) for each in kept])

    @cached_property
    def _by_highest(self) -> dict[int, list[list[int]]]:
        index = defaultdict(list)
        for each in self.sets:
            index[highest(each)].append(members(each))
        return index

    def _completions(self, unfiltered: Callable[[Subset], Subset], core: Subset) -> Subset:
        allowed, outside = unfiltered(core), ~core
        for each in self.sets:
            if (missing := each & outside).bit_count() == 1:
                allowed &= ~missing
        return allowed


class _GaveUp(Exception):
    pass


def any_solution_left(
    encoding: Encoding, open_solver: OpenSolver, scope: Scope, checkpoint: Checkpoint
) -> bool:
    """`Backend.any_from`, for an encoding whose model is the same at every size."""
    patience = None

    def impatient_checkpoint() -> None:
        checkpoint()
        if patience and next(patience) > _PATIENCE * scope.size:
            raise _GaveUp

    model = Avoidance(scope.avoiding).added(encoding.model(scope.size, checkpoint))
    with closing(open_solver(model, None, impatient_checkpoint)) as solver:
        patience = count()
        try:
            return solver.solve(scope.holding, EMPTY) is not None
        except _GaveUp:
            return True


def ending_with_the_elements(elements: int, backends: Sequence[Backend]) -> tuple[Backend, ...]:
    """Adds an `any_from` that fits any problem, and suffices if single elements are witnesses."""
    return tuple(replace(each, any_from=partial(_any_elements_left, elements)) for each in backends)


def _any_elements_left(elements: int, scope: Scope, checkpoint: Checkpoint) -> bool:
    if any(is_inside(each, scope.holding) for each in scope.avoiding):
        return False
    return elements - sum(each.bit_count() == 1 for each in scope.avoiding) >= scope.size
