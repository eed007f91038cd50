"""The asking driver: it runs a strategy's tasks, and every question passes through it."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import Any

from witenum.engine.amplification import ErrorBudget, amplified
from witenum.engine.journal.answers import Answers
from witenum.engine.meter import Limit, Meter, Stopped
from witenum.engine.workers import JobFailed, Workers
from witenum.engine.workers.jobs import Call
from witenum.errors import OracleError
from witenum.strategies.tasks import BrokenPromise, Question, Spawn, Step, Task, Wait
from witenum.universe import Universe
from witenum_oracles.protocols import Answer, Rates, Scope
from witenum_oracles.subsets import Subset


@dataclass(frozen=True)
class _Flight:
    task: Task
    question: Question
    trials: Generator[Question, Answer, Answer]


class Asking:
    """Tasks run depth first, so that few are alive at once, and only while a lane is free.

    What happens depends on nothing but the order in which answers arrive. The journal keeps that
    order, so a later run with the same seed and lanes retraces this one without a call.
    """

    def __init__(
        self,
        scope: Scope,
        rates: Rates,
        universe: Universe,
        workers: Workers,
        meter: Meter,
        budget: ErrorBudget,
        recorded: Answers | None,
    ) -> None:
        self._scope = scope
        self._rates = rates
        self._universe = universe
        self._workers = workers
        self._meter = meter
        self._budget = budget
        self._recorded = recorded
        self._ready: list[tuple[Task, Any]] = []
        self._waiting: list[Task] = []
        self._flights: dict[int, _Flight] = {}
        self._replays: list[tuple[int, int, Task, Answer]] = []
        # Questions that `max_calls` held back. They keep their lanes while the others land.
        self._grounded = 0

    def run(self, first: Task) -> Iterator[Step]:
        """Yield the steps that are news for the run."""
        self._ready.append((first, None))
        while True:
            self._meter.checkpoint()
            busy = len(self._flights) + len(self._replays) + self._grounded
            if self._ready and busy < self._workers.lanes:
                if step := self._advance(*self._ready.pop()):
                    yield step
            elif self._replays:
                self._resume(*heappop(self._replays)[2:])
            elif self._flights:
                self._land()
            elif self._grounded:
                raise Stopped(Limit.CALLS)
            elif self._waiting:
                self._wake()
            else:
                return

    def _advance(self, task: Task, answer: Answer) -> Step | None:
        try:
            step = task.send(answer)
        except StopIteration:
            return None
        except BrokenPromise as broken:
            names = map(self._universe.describe, broken.subsets)
            raise self._error(broken.template.format(*names), *broken.subsets) from None
        if isinstance(step, Question):
            self._ask(task, step)
        elif isinstance(step, Wait):
            self._waiting.append(task)
        elif isinstance(step, Spawn):
            self._ready += [(task, None), (step.task, None)]
        else:
            self._ready.append((task, None))
            return step
        return None

    def _ask(self, task: Task, question: Question) -> None:
        if self._recorded and (entry := self._recorded.look_up(question)):
            heappush(self._replays, (entry[0], id(task), task, entry[1]))
            return
        trials = amplified(question, self._rates, self._budget)
        next(trials)
        lane = next(lane for lane in range(self._workers.lanes) if lane not in self._flights)
        self._call(lane, _Flight(task, question, trials))

    def _call(self, lane: int, flight: _Flight) -> None:
        if not self._meter.calls_left:
            self._grounded += 1
            return
        self._meter.begin_call()
        self._flights[lane] = flight
        self._workers.start(
            lane, Call(self._scope, flight.question.within, flight.question.holding)
        )

    def _land(self) -> None:
        try:
            lane, answer = self._workers.next_result()
        except JobFailed as failure:
            asked = self._flights[failure.lane].question.within
            message = f"the oracle failed on {self._universe.describe(asked)}: {failure}"
            raise self._error(message, asked) from failure.cause
        flight = self._flights.pop(lane)
        try:
            flight.trials.send(answer)
        except StopIteration as settled:
            if self._recorded:
                self._recorded.add(flight.question, settled.value)
            self._resume(flight.task, settled.value)
        else:
            self._call(lane, flight)

    def _resume(self, task: Task, answer: Answer) -> None:
        self._wake()
        self._ready.append((task, answer))

    def _wake(self) -> None:
        if self._waiting:
            self._ready[:0] = [(task, None) for task in reversed(self._waiting)]
            self._waiting.clear()

    def _error(self, message: str, *subsets: Subset) -> OracleError:
        return OracleError(message, [frozenset(self._universe.witness(each)) for each in subsets])
