"""The ways to meet witnesses and to prove bounds: listing, and the rankers. They take turns."""

import copy
import math
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace

from witenum.engine.drivers.counting import through_gate
from witenum.engine.routes import listing
from witenum.engine.routes.best.costs import Costs
from witenum.engine.routes.best.screening import Screening
from witenum.engine.routes.best.standings import Standings
from witenum.engine.routes.rival import ANSWER_WORK
from witenum.engine.search import Search
from witenum_oracles.protocols import GaveUp
from witenum_oracles.ranking.ranker import Cost, Ranker, Request
from witenum_oracles.work import Work


@dataclass
class _Turns:
    steps: Work[None]
    share: float
    spent: int = 0


@dataclass(frozen=True)
class Methods:
    search: Search
    costs: Costs
    standings: Standings

    def in_turns(
        self, rankers: tuple[Ranker, ...], request: Request
    ) -> Generator[None, None, None]:
        """It pauses after each step. Whichever has done the least work for its share goes next."""
        methods = [_Turns(self._ranking(ranker, request), ranker.share) for ranker in rankers]
        methods.append(_Turns(self._listing(), 1))
        with ExitStack() as resources:
            for method in methods:
                resources.callback(method.steps.close)
            while methods:
                method = min(_admitted(methods), key=_standing)
                if (work := next(method.steps, None)) is None:
                    methods.remove(method)
                else:
                    method.spent += work or 1
                yield

    def _ranking(self, ranker: Ranker, request: Request) -> Work[None]:
        search, screening = self.search, Screening(self.search, ranker)
        steps = ranker.steps(self.costs.request(request), search.state.meter.checkpoint)
        with closing(steps), suppress(GaveUp):
            for step in through_gate(search, "the ranker", steps):
                passes = screening.is_witness if screening.tests else None
                work = step.work + self.costs.enter_ranked(step, self.standings, passes)
                self._prove(self.costs.bound(step.bound), ranker.name)
                yield work + screening.take_work()
            self._prove(math.inf, ranker.name)

    def _listing(self) -> Work[None]:
        """It has a state of its own, since what it finds and finishes is not the run's result."""
        plan, state = self.search.plan, copy.copy(self.search.state)
        state.found, state.room, state.backend = 0, None, plan.backend.name
        plan = replace(plan, options=replace(plan.options, limit=None))
        with closing(listing.batches(replace(self.search, plan=plan, state=state))) as batches:
            for batch in batches:
                state.found += batch.count
                yield from self.costs.enter(batch.rows, self.standings)
                if batch.settled is not None:
                    state.settle(batch.settled)
                # Light elements may make every witness cheaper than any of a larger size.
                done = state.complete_up_to
                self._prove(
                    self.costs.least_of_size(0 if done is None else done + 1), state.backend
                )
                self.search.state.size, self.search.state.share = state.size, state.share
                work, state.work = state.work + ANSWER_WORK * bool(plan.first_task), 0
                yield work
        hiding = plan.definition.selection.minimal or plan.all_sizes_at_once
        doubts = (
            self.costs.least_of_undecided(row, with_supersets=hiding) for row in state.undecided
        )
        self._prove(min(doubts, default=math.inf), state.backend)

    def _prove(self, bound: Cost, name: str) -> None:
        if bound > self.standings.bound:
            self.standings.bound, self.search.state.backend = bound, name


def _admitted(methods: list[_Turns]) -> Iterator[_Turns]:
    for method in methods:
        yield method
        if method.share == math.inf:
            return


def _standing(method: _Turns) -> float:
    return method.spent / (1 if method.share == math.inf else method.share)
