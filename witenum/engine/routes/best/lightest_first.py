"""Listing among only the lightest elements, and then among more of them.

A witness that holds any other element weighs at least as much as that one and the lightest of all.
So where witnesses are many, a small part of the universe holds the best, and proves that it does.
It needs only `excluding`, so it serves every problem whose oracle lists by itself.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from witenum.engine.plan import Plan
from witenum.engine.routes.best.standings import Standings
from witenum.engine.routes.best.weighted import WeightedCosts
from witenum_oracles.protocols import Ability
from witenum_oracles.ranking.ranker import Cost
from witenum_oracles.subsets import subset_of

# Where it proves nothing, this is the most that it slows the whole listing by.
SHARE = 0.5
# Each round is meant to take this many times the work of the one before.
_GROWTH = 8
# Under a higher bound on the size, witnesses are taken to have this size. More makes more rounds.
_MOST_POWER = 10
# Among more of the elements than this share, the whole listing takes little longer.
_MOST_SHARE = 0.9
_WORK_PER_ROUND = 500
_WORK_PER_ELEMENT = 1


class Round(NamedTuple):
    plan: Plan
    # No witness that it leaves out has a lower key.
    bound: Cost
    # The work of starting it, which no batch tells.
    set_up: int


def applies(plan: Plan) -> bool:
    """A strategy's questions may be dear, and each round would ask many of them again."""
    lists = not plan.first_task and Ability.EXTENSION in plan.backend.abilities
    return lists and plan.options.strategy == "auto" and bool(plan.definition.possible_sizes)


def rounds(plan: Plan, costs: WeightedCosts, standings: Standings) -> Iterator[Round]:
    definition, free = plan.definition, costs.free
    selection, sizes = definition.selection, definition.possible_sizes
    plan = replace(plan, options=replace(plan.options, limit=None, jobs=1, executor=None))
    set_up = _WORK_PER_ROUND + _WORK_PER_ELEMENT * len(definition.universe)
    # The work grows like the number of elements to the power of a witness's size.
    growth = min(2, _GROWTH ** (1 / min(sizes[-1] or 1, _MOST_POWER)))
    allowed = max(sizes[0] - selection.holding.bit_count(), 1)
    while allowed < _MOST_SHARE * len(free):
        if (bound := costs.least_holding(free[allowed])) > standings.bound:
            excluded = selection.excluded | subset_of(free[allowed:])
            among = replace(definition, selection=replace(selection, excluded=excluded))
            yield Round(replace(plan, definition=among), bound, set_up)
        needed = bisect_left(free, standings.enough, key=costs.least_holding)
        allowed = max(allowed + 1, min(math.ceil(growth * allowed), needed))
