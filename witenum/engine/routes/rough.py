"""The rival that gives a rough count, from the witnesses inside random subsets."""

import math

from witenum.core.count import Count
from witenum.engine.drivers.asking import run_tasks
from witenum.engine.plan import Plan
from witenum.engine.routes.rival import ANSWER_WORK, Rival
from witenum.engine.search import Search
from witenum.engine.stages import final_test
from witenum.engine.verbs import Estimating
from witenum.strategies.sampling.rough import RoughCount
from witenum.strategies.tasks import Contradiction, Goal
from witenum.strategies.tracing import untraced_error
from witenum_oracles.work import Work

# Who asks for a rough count expects listing and sampling to fail. Each still gets a turn in ten.
_SHARE = 8


def applies(plan: Plan) -> bool:
    """One question must be able to clear a subset, and its witnesses must have one size."""
    definition = plan.definition
    one_size = len(definition.possible_sizes) == 1 and not definition.selection.minimal
    wanted = isinstance(plan.verb, Estimating) and plan.verb.rough
    return (
        wanted and plan.first_task is not None and one_size and definition.trust.monotone_throughout
    )


def rival(search: Search) -> Rival:
    return Rival(_answer(search), _SHARE)


def _answer(search: Search) -> Work[bool]:
    plan, state, options = search.plan, search.state, search.plan.options
    assert plan.first_task
    assert plan.verb.error
    [size], selection = plan.definition.possible_sizes, plan.definition.selection
    goal = Goal(
        elements=len(plan.definition.universe),
        size=size,
        holding=selection.holding,
        seed=options.seed,
        jobs=options.jobs,
        rates=plan.backend.rates(size),
        miss_chance=None,
        take_risk=state.budget.take,
        trust=plan.definition.trust,
        known={},
        left_out=selection.excluded,
    )
    count = RoughCount(goal, plan.first_task, final_test(search), plan.verb.error, options.epsilon)
    gate = search.gate(plan.scope(size))
    try:
        yield from (ANSWER_WORK for step in run_tasks(count.run(), gate) if step is None)
    except Contradiction as found:
        raise untraced_error(gate.universe, found.yes, found.no) from None
    if count.result is None:
        return False
    mean, margin = count.result
    ends = math.floor(mean - margin), round(mean), math.ceil(mean + margin)
    low, value, high = (max(each, state.found) for each in ends)
    state.count = Count(value, "rough", options.epsilon, low=low, high=high)
    return True
