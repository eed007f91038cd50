"""The one way from a run to an oracle, a test, a `verify` or a plain check.

It counts each call, obeys the limits, repeats what may be wrong or was lost, guards against a
crashing program, keeps answers in the journal, and hands the work to a worker.
"""

import math
from collections import Counter
from collections.abc import Callable, Generator, Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heappop, heappush
from typing import Any, NamedTuple, NoReturn

from witenum.core.trust import Trust
from witenum.core.universe import Universe
from witenum.engine.amplification import amplified
from witenum.engine.crash_guard import rule_out_a_crash
from witenum.engine.journal.answers import Answers
from witenum.engine.meter import Stopped
from witenum.engine.state import RunState
from witenum.engine.workers import Workers
from witenum.engine.workers.jobs import Call, Job, Listed, ListJob, PendingJob, SetUpJob
from witenum.engine.workers.transports import WorkerDied
from witenum.errors import Error, OracleError
from witenum.strategies.tasks import Question
from witenum_oracles.protocols import Answer, Backend, Scope
from witenum_oracles.subsets import Subset

# A job that has killed so many workers is to blame for it.
_MOST_DEATHS = 3


@dataclass(frozen=True)
class Callee:
    backend: Backend
    scope: Scope
    # What an error calls it.
    name: str = "the oracle"
    # A plain check is no oracle call, so `max_calls` doesn't bound it.
    is_oracle: bool = True
    trust: Trust | None = None
    recorded: Answers | None = None


class PendingCall(NamedTuple):
    owner: Any
    question: Question
    # None for an exact callee, whose first answer stands.
    repeats: Generator[Question, Answer, Answer] | None


class Gate:
    """One asker's calls to one callee. A run's gates share its meter, and may share workers."""

    def __init__(
        self, callee: Callee, workers: Workers, state: RunState, universe: Universe
    ) -> None:
        self.jobs = workers.jobs
        self.may_lose_work = workers.concurrent
        self.checkpoint = state.meter.checkpoint
        # Questions submitted and not yet collected, also those that `max_calls` held back.
        self.outstanding = 0
        self.universe = universe
        self.recorded = callee.recorded
        self._callee = callee
        self._rates = callee.backend.rates(callee.scope.size)
        self._workers = workers
        self._meter = state.meter
        self._budget = state.budget
        self._in_flight = 0
        # Answers that need no call, by their place in the order in which they first arrived.
        self._replays: list[tuple[int, int, Any, Answer]] = []
        self._deaths: Counter[Hashable] = Counter()

    @cached_property
    def first_answers(self) -> dict[Subset, Answer]:
        """What the crash guard asked. No other question goes out until it is satisfied."""
        trust = self._callee.trust
        if not (trust and trust.crash_says_yes):
            return {}

        def ask(subset: Subset) -> Answer:
            self.outstanding += 1
            self._send(Question(subset), None)
            return self.collect()[1]

        return rule_out_a_crash(ask, self.universe, self._callee.scope.size, trust.check_empty)

    def ask(self, subset: Subset) -> Answer:
        """One inclusion question, when no other is outstanding."""
        self.submit(Question(subset), None)
        return self.collect()[1]

    def submit(self, question: Question, owner: Any) -> None:
        answer = self.first_answers.get(question.within) if self.first_answers else None
        self.outstanding += 1
        if answer is None:
            self._send(question, owner)
        else:
            heappush(self._replays, (-1, id(owner), owner, answer))

    def collect(self) -> tuple[Any, Answer]:
        """Wait for the answer to any outstanding question; return it with its owner."""
        while not self._replays:
            if not self._in_flight:
                raise Stopped("max_calls")
            call, answer = self._next_result()
            if call.repeats:
                try:
                    call.repeats.send(answer)
                except StopIteration as settled:
                    answer = settled.value
                else:
                    self._call(call)
                    continue
            if self.recorded:
                self.recorded.add(call.question, answer)
            self.outstanding -= 1
            return call.owner, answer
        self.outstanding -= 1
        return heappop(self._replays)[2:]

    def finish_calls(self, kind: object, error: object, traceback: object) -> None:
        """If `max_calls` ends the run at another gate, the answers that were paid for are kept."""
        with suppress(Stopped):
            while isinstance(error, Stopped) and error.limit == "max_calls" and self.outstanding:
                self.collect()

    def submit_listing(self, job: ListJob, worker: int) -> bool:
        """Start it, with its share of the calls that are left. Returns whether any were."""
        self.checkpoint()
        if (left := self._meter.calls_left) <= 0:
            return False
        # In this thread a round trip costs nothing, so the limits get to act after each call.
        calls = left / self.jobs if self._workers.concurrent else 1
        reserved = math.ceil(calls) if left < math.inf else 0
        self._meter.calls_reserved += reserved
        self._start(PendingJob(replace(job, calls=reserved or calls), (worker, reserved), worker))
        return True

    def collect_listing(self) -> tuple[int, Listed | None]:
        """The worker, and what it listed; None if it no longer had the listing to go on with."""
        if not self._in_flight:
            raise Stopped("max_calls")
        (worker, reserved), listed = self._next_result()
        self._meter.calls_reserved -= reserved
        self._meter.calls += listed.calls if listed else 0
        return worker, listed

    def prepare(self, set_up: Callable[[Any], Any]) -> Any:
        """Run what only sets a search up. It obeys the time-out, and counts as no call."""
        self._start(PendingJob(SetUpJob(set_up), None))
        return self._next_result()[1]

    def _send(self, question: Question, owner: Any) -> None:
        if self.recorded and (entry := self.recorded.look_up(question)):
            heappush(self._replays, (entry[0], id(owner), owner, entry[1]))
        elif self._rates.exact:
            self._call(PendingCall(owner, question, None))
        else:
            repeats = amplified(question, self._rates, self._budget)
            next(repeats)
            self._call(PendingCall(owner, question, repeats))

    def _call(self, call: PendingCall) -> None:
        if self._take_a_call():
            job = Call(self._callee.scope, call.question.within, call.question.holding)
            self._start(PendingJob(job, call))

    def _take_a_call(self) -> bool:
        self.checkpoint()
        if self._callee.is_oracle:
            if self._meter.calls_left <= 0:
                return False
            self._meter.calls += 1
        return True

    def _start(self, pending: PendingJob) -> None:
        self._in_flight += 1
        self._workers.submit(self, pending)

    def _next_result(self) -> tuple[Any, Any]:
        while True:
            pending = self._workers.collect(self)
            self._in_flight -= 1
            if (error := pending.error) is None:
                return pending.owner, pending.result
            if not isinstance(error, WorkerDied):
                self._fail(pending.job, error)
            self._deaths[pending.job.subject] += 1
            if self._deaths[pending.job.subject] == _MOST_DEATHS:
                self._fail(pending.job, RuntimeError(f"it killed {_MOST_DEATHS} workers in a row"))
            # A listing's calls are reserved already, and counted when it reports.
            if isinstance(pending.job, Call) and not self._take_a_call():
                raise Stopped("max_calls")
            self._start(replace(pending, error=None))

    def _fail(self, job: Job, error: BaseException) -> NoReturn:
        name, cause = self._callee.name, f"{type(error).__name__}: {error}"
        if isinstance(job, Call) and not isinstance(error, Stopped):
            message = f"{name} failed on {self.universe.describe(job.within)}: {cause}"
            raise self.universe.oracle_error(message, job.within) from error
        if isinstance(error, Stopped | Error):
            raise error
        raise OracleError(f"{name} failed while listing: {cause}") from error
