"""Two rankings that list only a part of the witnesses at a time.

They need only `containing` and `excluding`, so they serve every problem whose oracle lists.
"""

import math
from bisect import bisect_left
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace

from witenum.engine.best.choosers import Chooser
from witenum.engine.best.cost_order import CostOrder
from witenum.engine.best.weighted import WeightedKeys
from witenum.engine.listing import ListCollector
from witenum.engine.search import Search
from witenum_oracles.methods import Method, Serves
from witenum_oracles.protocols import Ability, GaveUp, Step, Steps
from witenum_oracles.subsets import EMPTY, Subset, subset_of
from witenum_oracles.turns import MINOR

# Each round is meant to take this many times the work of the one before.
_GROWTH = 8
# Under a higher bound on the size, witnesses are taken to have this size. More makes more rounds.
_MOST_POWER = 10
# Among more of the elements than this share, the whole listing takes little longer.
_MOST_SHARE = 0.9
# A short list ends before they begin.
_SET_UP = 5_000
_WORK_PER_ROUND = 500
_WORK_PER_ELEMENT = 1


class PartialLists:
    def __init__(
        self, search: Search, keys: WeightedKeys, order: CostOrder, chooser: Chooser | None
    ) -> None:
        self._search, self._keys, self._order, self._chooser = search, keys, order, chooser

    def methods(self) -> list[Method]:
        """A strategy's questions may be dear, and each round would ask many of them again."""
        plan, chooser = self._search.plan, self._chooser
        if plan.first_task or Ability.EXTENSION not in plan.backend.abilities:
            return []
        row = plan.backend.name, Serves.RANKING
        if chooser and self._keys.are_all_equal:
            return [Method("fresh starts", *row, lambda *_: self._afresh(chooser), set_up=_SET_UP)]
        return [Method("lightest first", *row, lambda *_: self._lightest_first(), MINOR, _SET_UP)]

    def _lightest_first(self) -> Steps:
        """Listing among only the lightest elements, and then among more of them.

        A witness that holds any other element weighs at least as much as that one and the lightest
        of all. So where witnesses are many, a small part of the universe proves the best.
        """
        keys, order, definition = self._keys, self._order, self._search.plan.definition
        free, sizes = keys.free, definition.possible_sizes
        # The work grows like the number of elements to the power of a witness's size.
        growth = min(2, _GROWTH ** (1 / min(sizes[-1] or 1, _MOST_POWER)))
        allowed = max(sizes[0] - definition.selection.holding.bit_count(), 1)
        while allowed < _MOST_SHARE * len(free):
            if (bound := keys.least_holding(free[allowed])) > order.bound:
                yield from self._listed(EMPTY, subset_of(free[allowed:]))
                yield Step(bound=bound)
            needed = bisect_left(free, order.enough, key=keys.least_holding)
            allowed = max(allowed + 1, min(math.ceil(growth * allowed), needed))
        raise GaveUp

    def _afresh(self, chooser: Chooser) -> Steps:
        """A listing meets similar witnesses one after another, so each that is kept ends it."""
        for holding, excluded in chooser.regions():
            kept = len(chooser.kept)
            with closing(self._listed(holding, excluded)) as steps:
                for step in steps:
                    yield step._replace(bound=0)
                    if len(chooser.kept) > kept:
                        break
        yield Step(bound=math.inf)

    def _listed(self, holding: Subset, excluded: Subset) -> Generator[Step, None, None]:
        plan = self._search.plan
        selection = plan.definition.selection
        holding, excluded = holding | selection.holding, excluded | selection.excluded
        selection = replace(selection, holding=holding, excluded=excluded)
        definition = replace(plan.definition, selection=selection)
        yield Step(_WORK_PER_ROUND + _WORK_PER_ELEMENT * len(definition.universe))
        if holding & excluded:
            return
        options = replace(plan.options, limit=None, jobs=1, executor=None)
        with (
            self._search.aside(replace(plan, definition=definition, options=options)) as aside,
            closing(ListCollector(aside).steps()) as steps,
        ):
            for step in steps:
                yield from map(Step, self._keys.enter(step.rows, self._order))
                yield Step(step.work, credit=step.credit)
        if aside.state.undecided:
            raise GaveUp
