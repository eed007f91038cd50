"""Listing among only the lightest elements, and then among more of them.

A witness that holds any other element weighs at least as much as that one and the lightest of all.
So where witnesses are many, a small part of the universe holds the best, and proves that it does.
It needs only `excluding`, so it serves every problem whose oracle lists by itself.
"""

import math
from bisect import bisect_left
from contextlib import closing
from dataclasses import replace

from witenum.engine.best.cost_order import CostOrder
from witenum.engine.best.weighted import WeightedKeys
from witenum.engine.listing import ListCollector
from witenum.engine.search import Search
from witenum_oracles.methods import Method, Serves
from witenum_oracles.protocols import Ability, GaveUp, Step, Steps
from witenum_oracles.subsets import subset_of
from witenum_oracles.turns import MINOR

# Each round is meant to take this many times the work of the one before.
_GROWTH = 8
# Under a higher bound on the size, witnesses are taken to have this size. More makes more rounds.
_MOST_POWER = 10
# Among more of the elements than this share, the whole listing takes little longer.
_MOST_SHARE = 0.9
# A short list ends before it begins.
_SET_UP = 5_000
_WORK_PER_ROUND = 500
_WORK_PER_ELEMENT = 1


def lightest_first(search: Search, keys: WeightedKeys, order: CostOrder) -> list[Method]:
    """A strategy's questions may be dear, and each round would ask many of them again."""
    plan = search.plan
    if plan.first_task or Ability.EXTENSION not in plan.backend.abilities:
        return []
    row = "lightest first", plan.backend.name, Serves.RANKING
    return [Method(*row, lambda *_: _rounds(search, keys, order), MINOR, _SET_UP)]


def _rounds(search: Search, keys: WeightedKeys, order: CostOrder) -> Steps:
    plan, definition, free = search.plan, search.plan.definition, keys.free
    selection, sizes = definition.selection, definition.possible_sizes
    plan = replace(plan, options=replace(plan.options, limit=None, jobs=1, executor=None))
    # The work grows like the number of elements to the power of a witness's size.
    growth = min(2, _GROWTH ** (1 / min(sizes[-1] or 1, _MOST_POWER)))
    allowed = max(sizes[0] - selection.holding.bit_count(), 1)
    while allowed < _MOST_SHARE * len(free):
        if (bound := keys.least_holding(free[allowed])) > order.bound:
            yield Step(_WORK_PER_ROUND + _WORK_PER_ELEMENT * len(definition.universe))
            excluded = selection.excluded | subset_of(free[allowed:])
            among = replace(definition, selection=replace(selection, excluded=excluded))
            with (
                search.aside(replace(plan, definition=among)) as aside,
                closing(ListCollector(aside).steps()) as steps,
            ):
                for step in steps:
                    yield from map(Step, keys.enter(step.rows, order))
                    yield Step(step.work, credit=step.credit)
            if aside.state.undecided:
                break
            yield Step(bound=bound)
        needed = bisect_left(free, order.enough, key=keys.least_holding)
        allowed = max(allowed + 1, min(math.ceil(growth * allowed), needed))
    raise GaveUp
