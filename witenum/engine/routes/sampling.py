"""The rival that draws candidates uniformly, and keeps those that are witnesses."""

from __future__ import annotations

import math
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING

from witenum.core.count import Count
from witenum.engine.drivers.asking import run_tasks
from witenum.engine.plan import Plan
from witenum.engine.routes.rival import ANSWER_WORK, Rival
from witenum.engine.search import Search
from witenum.engine.stages import final_test
from witenum.engine.verbs import Drawing, Estimating
from witenum.strategies.sampling.rejection import draw_until
from witenum.strategies.sampling.targets import DifferentHits, HitRate, Target
from witenum_oracles.work import Work

if TYPE_CHECKING:
    from witenum.strategies.sampling.candidates import Candidates

# A search over more sizes than this is for minimal sets, which are next to none of its candidates.
_MOST_SIZES = 100
# With this many candidates, listing may take longer than a first look at some of them.
_MANY_CANDIDATES = 10**8
_HEAD_START = 20_000


def applies(plan: Plan) -> bool:
    sizes, minimal = plan.definition.possible_sizes, plan.definition.selection.minimal
    requirements = plan.definition.requirements
    # Draws go to the plain check, which must then know the requirements.
    if requirements and plan.definition.check and not requirements.met_by:
        return False
    if isinstance(plan.verb, Drawing):
        # Larger minimal sets take more questions, so a sampler that drew them would lose its turn.
        return not plan.is_named and len(sizes) <= (1 if minimal else _MOST_SIZES)
    return isinstance(plan.verb, Estimating) and len(sizes) <= _MOST_SIZES


def rival(search: Search) -> Rival | None:
    from witenum.strategies.sampling.candidates import Candidates  # It needs NumPy.

    plan, verb = search.plan, search.plan.verb
    candidates = Candidates(plan.definition, plan.options.seed)
    target: Target
    if isinstance(verb, Estimating):
        target = HitRate(verb.error, search.state.budget.set_aside_half())
        steps = _estimate(search, candidates, target)
    else:
        assert isinstance(verb, Drawing)
        target = DifferentHits(verb.n)
        steps = _sample(search, candidates, target)
    # Sampling would cost more than trying every candidate.
    if candidates.total <= target.usual_hits:
        return None
    quick_look = plan.definition.check and candidates.total >= _MANY_CANDIDATES
    return Rival(steps, 1, _HEAD_START if quick_look else 0)


def _estimate(search: Search, candidates: Candidates, target: HitRate) -> Work[bool]:
    state, total = search.state, candidates.total
    try:
        yield from _draw(search, candidates, target)
    finally:
        low, high = target.interval()
        state.interval = math.ceil(low * total), math.floor(high * total)
    if target.reached:
        # There are as many as were counted, so that can only bring the estimate nearer.
        least, most = (max(end, state.found) for end in state.interval)
        value = min(max(round(target.rate * total), least), most)
        state.count = Count(value, "estimate", search.plan.options.epsilon, low=least, high=most)
    return target.reached


def _sample(search: Search, candidates: Candidates, target: DifferentHits) -> Work[bool]:
    """No draw's cost depends on which witness it hit, so neither does winning the turns."""
    yield from _draw(search, candidates, target)
    if target.reached:
        random = Random(f"witenum hits {search.plan.options.seed}")
        search.state.sample = random.sample(sorted(target.found), target.usual_hits)
    return target.reached


def _draw(search: Search, candidates: Candidates, target: Target) -> Work[None]:
    """The plain check is exact and cheap, but a black box has none other than its own test."""
    definition = search.plan.definition
    if definition.check:
        from witenum.engine.drivers.drawing import draw_and_check

        # Where the check is slow an oracle stands in for it, and must know as much.
        if search.plan.needs_filter:
            solver = min(definition.backends, key=definition.needs_filter)
            search = replace(search, plan=replace(search.plan, backend=solver))
        yield from draw_and_check(search, candidates, target)
        return
    gate = search.gate(search.plan.scope(definition.possible_sizes[-1]))
    task = draw_until(target, candidates.one_by_one(), definition, final_test(search))
    for _ in run_tasks(task, gate):
        yield ANSWER_WORK
