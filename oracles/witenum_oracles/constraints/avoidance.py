"""Passing over the supersets of known witnesses, in a search for the minimal ones."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count

from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model, selectors
from witenum_oracles.constraints.model_solver import OpenSolver
from witenum_oracles.protocols import Checkpoint, Scope
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import Subset, members, subset_of

# Completions scan the avoided sets. Past this many, that costs more than the solves it saves.
_MOST_SCANNED = 2_000
# How many of its checkpoints a solver gets, for each element of the size, to show that the search
# is over. Without a size the question may be far harder than with each size that is wanted.
_CHECKPOINTS_PER_ELEMENT = 25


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
        kept = map(members, self._index.inside(subset_of(region)))
        return Avoidance([subset_of(map(places.__getitem__, each)) for each in kept])

    @cached_property
    def _index(self) -> SubsetIndex:
        return SubsetIndex(self.sets)

    def _completions(self, unfiltered: Callable[[Subset], Subset], core: Subset) -> Subset:
        return unfiltered(core) & ~self._index.completing(core, core)


class _GaveUp(Exception):
    pass


def any_solution_left(
    encoding: Encoding, open_solver: OpenSolver, scope: Scope, checkpoint: Checkpoint
) -> bool:
    """`Backend.may_have_larger`, for an encoding whose model is the same at every size."""
    checkpoints = None

    def limited_checkpoint() -> None:
        checkpoint()
        if checkpoints and next(checkpoints) > _CHECKPOINTS_PER_ELEMENT * scope.size:
            raise _GaveUp

    model = Avoidance(scope.avoiding).added(encoding.model(scope.size, checkpoint))
    with closing(open_solver(model, None, limited_checkpoint)) as solver:
        checkpoints = count()
        try:
            return solver.solve(scope.holding, scope.excluded) is not None
        except _GaveUp:
            return True
