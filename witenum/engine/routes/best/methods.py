"""The ways to meet witnesses and to prove bounds: the rankers, and listing. They take turns."""

import copy
import math
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace

from witenum.engine.drivers.counting import through_gate
from witenum.engine.plan import Plan
from witenum.engine.routes import listing
from witenum.engine.routes.best import lightest_first
from witenum.engine.routes.best.costs import Costs
from witenum.engine.routes.best.screening import Screening
from witenum.engine.routes.best.standings import Standings
from witenum.engine.routes.best.weighted import WeightedCosts
from witenum.engine.routes.rival import ANSWER_WORK
from witenum.engine.search import Search
from witenum.engine.state import RunState
from witenum_oracles.protocols import GaveUp
from witenum_oracles.ranking.ranker import Cost, Ranker, Request
from witenum_oracles.work import Work

# Listing does this much before a method with a finite share begins, so that a short list loads no
# solver.
_HEAD_START = 20_000


@dataclass
class _Turns:
    steps: Work[None]
    share: float
    # The work that it has done, divided by its share.
    standing: float = 0

    def step(self) -> bool:
        """Returns whether it goes on."""
        if (work := next(self.steps, None)) is not None:
            self.standing += (work or 1) / (1 if self.share == math.inf else self.share)
        return work is not None


@dataclass(frozen=True)
class Methods:
    search: Search
    costs: Costs
    standings: Standings

    def in_turns(
        self, rankers: tuple[Ranker, ...], request: Request
    ) -> Generator[None, None, None]:
        """It pauses after each step. Whichever has done the least work for its share goes next."""
        screenings = [Screening(self.search, ranker) for ranker in rankers]
        rankings = [
            _Turns(self._ranking(ranker, request, screening), ranker.share)
            for ranker, screening in zip(rankers, screenings, strict=True)
        ]
        listings = [_Turns(self._listing(), 1, -_HEAD_START)]
        if isinstance(self.costs, WeightedCosts) and lightest_first.applies(self.search.plan):
            listings.append(_Turns(self._lightest_first(self.costs), lightest_first.SHARE))
        # Nearly all that a ranker finds may fail its screening, so then listing never waits.
        screened = any(screening.tests for screening in screenings)
        with ExitStack() as resources:
            for method in rankings + listings:
                resources.callback(method.steps.close)
            while rankings or listings:
                admitted = _up_to_the_first_unshared(rankings)
                if screened or not admitted or admitted[-1].share < math.inf:
                    admitted += listings
                method = min(admitted, key=lambda each: each.standing)
                if not method.step():
                    (rankings if method in rankings else listings).remove(method)
                yield

    def _ranking(self, ranker: Ranker, request: Request, screening: Screening) -> Work[None]:
        search, passes = self.search, screening.is_witness if screening.tests else None
        steps = ranker.steps(self.costs.request(request), search.state.meter.checkpoint)
        with closing(steps), suppress(GaveUp):
            for step in through_gate(search, "the ranker", steps):
                work = step.work + self.costs.enter_ranked(step, self.standings, passes)
                self._prove(self.costs.bound(step.bound), ranker.name)
                yield work + screening.take_work()
            self._prove(math.inf, ranker.name)

    def _lightest_first(self, costs: WeightedCosts) -> Work[None]:
        for round_ in lightest_first.rounds(self.search.plan, costs, self.standings):
            yield round_.set_up
            state = self._own_state(round_.plan)
            state.undecided = {}
            with self.search.aside(round_.plan, state) as search:
                yield from self._listed(search, lambda: None)
            if state.undecided:
                return
            self._prove(round_.bound, state.backend)

    def _listing(self) -> Work[None]:
        plan, shown = self.search.plan, self.search.state
        plan = replace(plan, options=replace(plan.options, limit=None))
        state = self._own_state(plan)

        def note_progress() -> None:
            shown.size, shown.share, done = state.size, state.share, state.complete_up_to
            self._prove(self.costs.least_of_size(0 if done is None else done + 1), state.backend)

        yield from self._listed(replace(self.search, plan=plan, state=state), note_progress)
        # Only a strategy's candidates stand for themselves alone.
        hide = plan.definition.selection.minimal or plan.all_sizes_at_once or not plan.first_task
        largest = plan.definition.selection.sizes[-1]
        doubts = (
            self.costs.least_of_undecided(row, with_supersets=hide and len(row) < largest)
            for row in state.undecided
        )
        self._prove(min(doubts, default=math.inf), state.backend)

    def _listed(self, search: Search, after_batch: Callable[[], None]) -> Work[None]:
        state = search.state
        with closing(listing.batches(search)) as batches:
            for batch in batches:
                state.found += batch.count
                yield from self.costs.enter(batch.rows, self.standings)
                if batch.settled is not None:
                    state.settle(batch.settled)
                after_batch()
                work, state.work = state.work + ANSWER_WORK * bool(search.plan.first_task), 0
                yield work

    def _own_state(self, plan: Plan) -> RunState:
        """What a listing finds and finishes is not the run's result."""
        state = copy.copy(self.search.state)
        state.found, state.room, state.backend = 0, None, plan.backend.name
        return state

    def _prove(self, bound: Cost, name: str) -> None:
        if bound > self.standings.bound:
            self.standings.bound, self.search.state.backend = bound, name


def _up_to_the_first_unshared(rankings: list[_Turns]) -> list[_Turns]:
    unshared = (place for place, each in enumerate(rankings) if each.share == math.inf)
    return rankings[: next(unshared, len(rankings)) + 1]
