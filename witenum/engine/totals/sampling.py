"""The method that draws candidates uniformly, and keeps those that are witnesses."""

from __future__ import annotations

import math
from collections.abc import Generator
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING

from witenum.core.count import Count
from witenum.engine.drivers.asking import ANSWERED, run_tasks
from witenum.engine.search import Search
from witenum.engine.stages import final_test
from witenum.engine.verbs import Estimating, Sampling
from witenum.strategies.sampling.rejection import draw_until
from witenum.strategies.sampling.targets import DifferentHits, HitRate, Target
from witenum_oracles.methods import Method, Serves
from witenum_oracles.protocols import GaveUp, Row, Step, Steps

if TYPE_CHECKING:
    from witenum.strategies.sampling.candidates import Candidates

# A search over more sizes than this is for minimal sets, which are next to none of its candidates.
_MOST_SIZES = 100
# With this many candidates, listing may take longer than a first look at some of them.
_MANY_CANDIDATES = 10**8
_HEAD_START = 20_000


class Sampler:
    """It outlives its steps, since the draws bound the count even if a limit stops them."""

    _rate: HitRate | None = None
    _candidates = 0

    def methods(self, search: Search) -> list[Method]:
        plan, definition, verb = search.plan, search.plan.definition, search.plan.verb
        # Larger minimal sets take more questions, so a sampler that drew them would lose its turn.
        is_biased = isinstance(verb, Sampling) and definition.selection.minimal
        if not isinstance(verb, Estimating | Sampling):
            return []
        if len(definition.possible_sizes) > (1 if is_biased else _MOST_SIZES):
            return []
        # Draws go to the plain check, which must then know the requirements.
        if definition.requirements and definition.check and not definition.requirements.met_by:
            return []
        from witenum.strategies.sampling.candidates import Candidates  # It needs NumPy.

        candidates = Candidates(definition, plan.options.seed)
        target: Target
        steps: Generator[Step, None, Count | list[Row]]
        if isinstance(verb, Estimating):
            target = HitRate(verb.error, search.state.budget.set_aside_half())
            steps = self._estimate(search, candidates, target)
        else:
            target = DifferentHits(verb.n)
            steps = _sample(search, candidates, target)
        quick_look = definition.check and candidates.total >= _MANY_CANDIDATES
        method = Method(
            "sampling",
            "plain check" if definition.check else plan.backend.name,
            Serves.TOTALS,
            lambda *_: steps,
            head_start=lambda _: _HEAD_START if quick_look else 0,
            minimal=None,
            can=lambda _: candidates.total > 0,
            # Else it would cost more than trying every candidate.
            pays=lambda _: candidates.total > target.usual_hits,
            always_under_auto=True,
        )
        return [method]

    def interval(self, found: int) -> tuple[int, int | None]:
        """The bounds on the number of witnesses that the draws support."""
        if not self._rate:
            return 0, None
        low, high = (end * self._candidates for end in self._rate.interval())
        return math.ceil(low), max(math.floor(high), found)

    def _estimate(
        self, search: Search, candidates: Candidates, rate: HitRate
    ) -> Generator[Step, None, Count]:
        self._rate, self._candidates = rate, candidates.total
        yield from _draw(search, candidates, rate)
        # There are as many as were counted, so that can only bring the estimate nearer.
        found = search.state.found
        least, most = (max(end or 0, found) for end in self.interval(found))
        value = min(max(round(rate.rate * candidates.total), least), most)
        return Count(value, "estimate", search.plan.options.epsilon, low=least, high=most)


def _sample(
    search: Search, candidates: Candidates, target: DifferentHits
) -> Generator[Step, None, list[Row]]:
    """No draw's cost depends on which witness it hit, so neither does winning the turns."""
    yield from _draw(search, candidates, target)
    random = Random(f"witenum hits {search.plan.options.seed}")
    return random.sample(sorted(target.found), target.usual_hits)


def _draw(search: Search, candidates: Candidates, target: Target) -> Steps:
    """The plain check is exact and cheap, but a black box has none other than its own test."""
    definition = search.plan.definition
    if definition.check:
        from witenum.engine.totals.draws import draw_and_check

        # Where the check is slow an oracle answers for it, and must know as much.
        if search.plan.needs_filter:
            solver = min(definition.backends, key=lambda each: definition.needs_filter(each.name))
            search = replace(search, plan=replace(search.plan, backend=solver))
        yield from draw_and_check(search, candidates, target)
    else:
        gate = search.gate(search.plan.scope(definition.possible_sizes[-1]))
        task = draw_until(target, candidates.one_by_one(), definition, final_test(search))
        yield from (ANSWERED for _ in run_tasks(task, gate))
    if not target.reached:
        raise GaveUp
