"""The method that gives a rough count, from the witnesses inside random subsets."""

import math
from collections.abc import Generator

from witenum.core.count import Count
from witenum.engine.drivers.asking import ANSWERED, Asking, goal_of
from witenum.engine.search import Search
from witenum.engine.stages import final_test
from witenum.engine.verbs import Estimating
from witenum.strategies.sampling.rough import RoughCount
from witenum.strategies.split.audit import audited
from witenum_oracles.methods import Method, Serves
from witenum_oracles.protocols import GaveUp, Step
from witenum_oracles.turns import MAJOR


def rough_methods(search: Search) -> list[Method]:
    """One question must be able to clear a subset, and its witnesses must have one size."""
    plan, definition = search.plan, search.plan.definition
    wanted = isinstance(plan.verb, Estimating) and plan.verb.rough and plan.first_task
    if not wanted or definition.possible_sizes[1:] or not definition.trust.monotone_throughout:
        return []
    return [
        Method("rough count", plan.backend.name, Serves.TOTALS, lambda *_: _count(search), MAJOR)
    ]


def _count(search: Search) -> Generator[Step, None, Count]:
    plan, epsilon = search.plan, search.plan.options.epsilon
    assert plan.first_task
    assert plan.verb.error
    gate = search.gate(scope := plan.scope(plan.definition.possible_sizes[0]))
    goal = goal_of(search, scope, gate, {})
    count = RoughCount(goal, plan.first_task, final_test(search), plan.verb.error, epsilon)
    first = audited(count.run(), goal) if goal.trust.audit else count.run()
    yield from (ANSWERED for event in Asking(search, gate, goal).events(first) if event is None)
    if count.result is None:
        raise GaveUp
    mean, margin = count.result
    ends = math.floor(mean - margin), round(mean), math.ceil(mean + margin)
    low, value, high = (max(each, search.state.found) for each in ends)
    return Count(value, "rough", epsilon, low=low, high=high)
