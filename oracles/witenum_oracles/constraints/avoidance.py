"""Passing over the supersets of known witnesses, in a search for the minimal ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from witenum_oracles.constraints.model import Model, selectors
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import Subset, members, subset_of


@dataclass(frozen=True)
class Avoidance:
    sets: Sequence[Subset]

    def added(self, model: Model) -> Model:
        """A copy of the model, with no solution that holds one of the sets."""
        if not self.sets:
            return model
        blocking = [[-literal for literal in selectors(each)] for each in self.sets]
        return replace(model, clauses=[*model.clauses, *blocking], completions=None)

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
