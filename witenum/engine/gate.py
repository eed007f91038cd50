"""The one way from a run to an oracle, a test, a `verify` or a plain check.

It counts each call, obeys the limits, repeats what may be wrong or was lost, guards against a
crashing program, keeps answers in the journal, and hands the work to a worker. For a vectorized
test it gathers questions until an answer is needed, and sends them as one matrix.
"""

import math
import warnings
from collections import Counter, deque
from collections.abc import Callable, Generator, Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heappop, heappush
from typing import Any, NamedTuple, NoReturn, cast

from witenum.core.trust import Trust
from witenum.core.universe import Universe
from witenum.engine.amplification import amplified
from witenum.engine.crash_guard import rule_out_a_crash
from witenum.engine.journal.answers import Answers
from witenum.engine.meter import Stopped
from witenum.engine.state import RunState
from witenum.engine.workers import Workers
from witenum.engine.workers.jobs import Call, Job, Listed, ListJob, MatrixCall, PendingJob, SetUpJob
from witenum.engine.workers.transports import WorkerDied
from witenum.errors import Error, InputError, OracleError
from witenum.strategies.tasks import Matrix, Question
from witenum_oracles.protocols import (
    NO,
    Answer,
    Backend,
    GaveUp,
    Questions,
    Scope,
    Unsuitable,
    question_at,
)
from witenum_oracles.subsets import Subset

# A job that has killed so many workers is to blame for it.
_MOST_DEATHS = 3
# A test whose first answers are all unknown is probably broken.
_UNKNOWNS_TO_WARN = 50


@dataclass(frozen=True)
class Callee:
    backend: Backend
    scope: Scope
    # What an error calls it.
    name: str = "the oracle"
    # A step of size bounds is no oracle call, so `max_calls` doesn't bound it.
    is_oracle: bool = True
    trust: Trust | None = None
    recorded: Answers | None = None


class PendingCall(NamedTuple):
    owner: Any
    question: Question
    # None for an exact callee, whose first answer stands.
    repeats: Generator[Question, Answer, Answer] | None


class _PendingMatrix(NamedTuple):
    owner: Any
    rows: Questions


class Gate:
    """One asker's calls to one callee. A run's gates share its meter, and may share workers."""

    def __init__(
        self, callee: Callee, workers: Workers, state: RunState, universe: Universe
    ) -> None:
        self._trust = callee.trust or Trust()
        self._batch = self._trust.batch or 1
        # How many questions can be in flight.
        self.jobs = workers.jobs * self._batch
        self.is_concurrent = workers.concurrent
        self.checkpoint = state.meter.checkpoint
        # Questions submitted and not yet collected, also those that `max_calls` held back.
        self.outstanding = 0
        self.universe = universe
        self.recorded = callee.recorded
        # Why a set had no answer.
        self.reasons: dict[Subset, str] = {}
        self._callee = callee
        self._rates = callee.backend.rates(callee.scope.size)
        self._workers = workers
        self._meter = state.meter
        self._budget = state.budget
        self._doubts = state.doubts
        self._in_flight = 0
        # Answers that need no call, by their place in the order in which they first arrived.
        self._replays: list[tuple[int, int, Any, Answer]] = []
        self._unsent: list[PendingCall] = []
        # Answers that aren't collected yet, with their owners and their share of `outstanding`.
        self._arrived: deque[tuple[Any, Any, int]] = deque()
        self._deaths: Counter[Hashable] = Counter()
        self._all_unknown = True

    @property
    def takes_matrices(self) -> bool:
        """Whether a `Matrix` can pass whole: its rows need no repeating and no recording."""
        return bool(self._trust.batch) and self._rates.exact and not self.recorded

    @cached_property
    def first_answers(self) -> dict[Subset, Answer]:
        """What the crash guard asked. No other question goes out until it is satisfied."""
        trust = self._trust
        if not trust.crash_says_yes:
            return {}

        def ask(subset: Subset) -> Answer:
            self.outstanding += 1
            self._send(Question(subset), None)
            return self.collect()[1]

        return rule_out_a_crash(ask, self.universe, self._callee.scope, trust)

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

    def submit_matrix(self, matrix: Matrix, owner: Any) -> None:
        """It fills one job. Rows that `max_calls` holds back stay outstanding."""
        rows = matrix.rows[: self._take_calls(len(matrix.rows))]
        self.outstanding += len(rows) < len(matrix.rows)
        if len(rows):
            self.outstanding += self._batch
            job = MatrixCall(self._callee.scope, rows)
            self._start(PendingJob(job, _PendingMatrix(owner, rows)))

    def collect(self) -> tuple[Any, Answer]:
        """Wait for the answer to any outstanding question; return it with its owner."""
        while not self._replays and not self._arrived:
            self._send_matrices()
            if not self._in_flight:
                raise Stopped("max_calls")
            self._receive(*self._next_result())
        if self._replays:
            self._all_unknown = False
            self.outstanding -= 1
            return heappop(self._replays)[2:]
        owner, answer, questions = self._arrived.popleft()
        self.outstanding -= questions
        return owner, answer

    @contextmanager
    def setting_aside(self) -> Iterator[None]:
        """Free the gate for other questions. The outstanding answers come afterward, in order."""
        answers = []
        while self.outstanding:
            answers.append(self.collect())
        yield
        self.outstanding += len(answers)
        for place, (owner, answer) in enumerate(answers):
            heappush(self._replays, (-2, place, owner, answer))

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
        calls = math.ceil(left / self.jobs) if left < math.inf else left
        job = job._replace(calls=calls, is_final=left <= calls)
        self._meter.calls_reserved += _reserved(job)
        self._start(PendingJob(job, worker, worker))
        return True

    def collect_listing(self) -> tuple[int, Listed | None]:
        """The worker, and what it listed; None if it no longer had the listing to go on with."""
        if not self._in_flight:
            raise Stopped("max_calls")
        worker, listed = self._next_result()
        self._meter.calls += listed.calls if listed else 0
        return worker, listed

    def prepare(self, set_up: Callable[[Any], Any]) -> Any:
        """Run what only sets a search up. It obeys the time-out, and counts as no call."""
        self._start(PendingJob(SetUpJob(set_up), None))
        return self._next_result()[1]

    def call(self, task: Callable[[Any], Any]) -> Any:
        """Like `prepare`, for a method's step, which counts as a call."""
        if not self._take_calls(1):
            raise Stopped("max_calls")
        return self.prepare(task)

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
        if self._trust.batch:
            self._unsent.append(call)
        elif self._take_calls(1):
            job = Call(self._callee.scope, call.question.within, call.question.holding)
            self._start(PendingJob(job, call))

    def _send_matrices(self) -> None:
        """Share the gathered questions among the free workers."""
        while self._unsent and (free := self._workers.jobs - self._in_flight) > 0:
            alike = len(self._unsent)
            if not self._trust.monotone:  # A matrix's sets then have one size.
                sizes = [call.question.within.bit_count() for call in self._unsent]
                self._unsent.sort(key=lambda call: call.question.within.bit_count() != sizes[0])
                alike = sizes.count(sizes[0])
            if not (rows := self._take_calls(min(self._batch, math.ceil(alike / free)))):
                return
            calls, self._unsent = self._unsent[:rows], self._unsent[rows:]
            job = MatrixCall(self._callee.scope, [call.question.within for call in calls])
            self._start(PendingJob(job, calls))

    def _receive(self, sent: Any, result: Any) -> None:
        if isinstance(sent, _PendingMatrix):
            answers = {question_at(sent.rows, row): answer for row, answer in result.items()}
            self._all_unknown &= len(answers) == len(sent.rows)
            for question, answer in answers.items():
                self._note_reason(question, answer)
            self._arrived.append((sent.owner, answers, self._batch))
            return
        calls, results = ([sent], {0: result}) if isinstance(sent, PendingCall) else (sent, result)
        settled = []
        for row, call in enumerate(calls):
            if (final := self._final_answer(call, results.get(row, NO))) is not None:
                settled.append((call.question, final))
                self._note_reason(call.question.within, final)
                self._arrived.append((call.owner, final, 1))
        if self.recorded:
            self.recorded.add_all(settled)

    def _final_answer(self, call: PendingCall, answer: Answer) -> Answer | None:
        """None if the call had to be repeated."""
        if answer.hint and (excluded := self._callee.scope.excluded):
            answer = replace(answer, hint=answer.hint & ~excluded)  # Questions are made from hints.
        if not call.repeats:
            return answer
        try:
            call.repeats.send(answer)
        except StopIteration as settled:
            return cast(Answer, settled.value)
        self._call(call)
        return None

    def _note_reason(self, question: Subset, answer: Answer) -> None:
        if answer.yes:
            self._doubts[self._callee.name] = None
        elif answer.no and answer.reason:
            message = f"{self._callee.name} never said yes in this run: {answer.reason}"
            self._doubts.setdefault(self._callee.name, message)
        if not answer.unknown:
            self._all_unknown = False
            return
        reason = self.reasons[question] = answer.reason or "the test has no answer"
        if self._all_unknown and len(self.reasons) == _UNKNOWNS_TO_WARN:
            self._all_unknown = False
            message = f"the test's first {_UNKNOWNS_TO_WARN} answers were all unknown: {reason}"
            warnings.warn(message, stacklevel=1)

    def _take_calls(self, wanted: int) -> int:
        """As many of them as the limits allow."""
        self.checkpoint()
        if not self._callee.is_oracle:
            return wanted
        taken = int(max(0, min(wanted, self._meter.calls_left)))
        self._meter.calls += taken
        return taken

    def _start(self, pending: PendingJob) -> None:
        self._in_flight += 1
        self._workers.submit(self, pending)

    def _next_result(self) -> tuple[Any, Any]:
        while True:
            pending = self._workers.collect(self)
            self._in_flight -= 1
            error = pending.error
            if isinstance(pending.job, ListJob) and not isinstance(error, WorkerDied):
                self._meter.calls_reserved -= _reserved(pending.job)
            if error is None:
                return pending.owner, pending.result
            if not isinstance(error, WorkerDied):
                self._fail(pending.job, error)
            self._deaths[pending.job.subject] += 1
            if self._deaths[pending.job.subject] == _MOST_DEATHS:
                self._fail(pending.job, RuntimeError(f"it killed {_MOST_DEATHS} workers in a row"))
            # A listing's calls are reserved already, and counted when it reports.
            calls = len(_questions(pending.job))
            if calls > self._meter.calls_left:
                raise Stopped("max_calls")
            self._take_calls(calls)
            self._start(replace(pending, error=None))

    def _fail(self, job: Job, error: BaseException) -> NoReturn:
        if isinstance(error, Unsuitable):
            raise InputError(str(error)) from None
        name, cause = self._callee.name, f"{type(error).__name__}: {error}"
        if (sets := _questions(job)) and not isinstance(error, Stopped):
            others = f" and the {len(sets) - 1:,} other rows of its matrix" if sets[1:] else ""
            message = f"{name} failed on {self.universe.describe(sets[0])}{others}: {cause}"
            raise self.universe.oracle_error(message, *sets) from error
        if isinstance(error, Stopped | GaveUp | Error):
            raise error
        raise OracleError(f"{name} failed while listing: {cause}") from error


def _reserved(job: ListJob) -> int:
    return int(job.calls) if job.calls < math.inf else 0


def _questions(job: Job) -> list[Subset]:
    if isinstance(job, MatrixCall):
        return [question_at(job.questions, row) for row in range(len(job.questions))]
    return [job.within] if isinstance(job, Call) else []
