"""What a worker can be told to do, and the oracle that it keeps between two jobs."""

from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from time import monotonic
from typing import Any, NamedTuple, Protocol

from witenum.engine.meter import Stopped
from witenum_oracles.methods import Request, Start
from witenum_oracles.protocols import (
    Answer,
    Backend,
    Checkpoint,
    ListingOracle,
    MatrixOracle,
    Questions,
    Scope,
    Step,
    Steps,
    question_at,
    steps_of_parts,
)
from witenum_oracles.subsets import Subset

# A position is saved only after about ten times the work of saving it: at all, and for each byte.
_WORK_PER_POSITION = 500
_WORK_PER_BYTE = 0.3


class OracleSlot:
    """One oracle at a time, built on demand, and the listing that it is in the middle of."""

    def __init__(self, backend: Backend, checkpoint: Checkpoint, salt: int) -> None:
        self._backend = backend
        self.checkpoint = checkpoint
        # Slots that repeat one question must not draw the same random numbers.
        self._salt = salt
        self._scope: Scope | None = None
        self._oracle: Any = None
        self.listing: Iterator[Step] = iter(())
        self.token: Hashable = None
        # The work that the listing must do before its position is worth saving again.
        self.work_to_save = 0

    def oracle(self, scope: Scope) -> Any:
        if scope is not self._scope and scope != self._scope:
            self.close()
            salted = replace(scope, seed=scope.seed + self._salt)
            self._oracle = self._backend.build(salted, lambda: self.checkpoint())
            self._scope = scope
        return self._oracle

    def close(self) -> None:
        self.listing, self.token = iter(()), None
        if self._oracle is not None:
            self._oracle.close()
        self._scope = self._oracle = None


class Job(Protocol):
    @property
    def subject(self) -> Hashable:
        """What it is about. Jobs on one subject share the blame for the workers that they kill."""

    @property
    def resumes(self) -> Hashable:
        """The token of the slot that it must run at, or None for any slot."""

    @property
    def run(self) -> Callable[[OracleSlot], Any]: ...


@dataclass(slots=True)
class PendingJob:
    """A job on its way to a worker, and back with its result or its error."""

    job: Job
    owner: Any
    # None is for any worker that is free.
    worker: int | None = None
    result: Any = None
    error: BaseException | None = None


@dataclass(slots=True)
class Call:
    scope: Scope
    within: Subset
    holding: Subset
    resumes = None

    @property
    def subject(self) -> Hashable:
        return self.scope.size, self.within, self.holding

    def run(self, slot: OracleSlot) -> Answer:
        oracle = slot.oracle(self.scope)
        if self.holding:
            answer = oracle.extends(self.holding, self.within)
        else:
            answer = oracle.contains(self.within)
        return answer if isinstance(answer, Answer) else Answer(bool(answer))


@dataclass(slots=True)
class MatrixCall:
    scope: Scope
    questions: Questions
    resumes = None

    @property
    def subject(self) -> Hashable:
        return self.scope.size, question_at(self.questions, 0)

    def run(self, slot: OracleSlot) -> dict[int, Answer]:
        oracle: MatrixOracle = slot.oracle(self.scope)
        return oracle.contains_each(self.questions)


@dataclass(frozen=True, slots=True)
class SetUpJob:
    """Anything else that a search needs of an oracle or of its back end."""

    run: Callable[[OracleSlot], Any]
    subject = "set-up"
    resumes = None


def parts_of(scope: Scope, slot: OracleSlot) -> Any:
    return slot.oracle(scope).parts()


def oracle_of_method(
    start: Start, request: Request, scope: Scope, checkpoint: Checkpoint
) -> ListingOracle:
    """For `partial`, as the `build` of a back end."""
    request = replace(request, sizes=range(scope.smallest, scope.size + 1), seed=scope.seed)
    if isinstance(started := start(request, checkpoint), Generator):
        return _OnePart(lambda position: start(replace(request, position=position), checkpoint))
    return started


class _OnePart:
    """A method that gives plain steps, as a listing oracle."""

    def __init__(self, start: Callable[[bytes], Any]) -> None:
        self._start = start
        self._steps: Steps | None = None

    def parts(self) -> Sequence[int]:
        return [0]

    def steps(self, part: int, *, counting: bool, position: bytes = b"") -> Iterator[Step]:
        self.close()
        self._steps = steps = self._start(position)
        return chain(steps, [Step(last=True)])

    def close(self) -> None:
        if self._steps:
            self._steps.close()


class Listed(NamedTuple):
    steps: list[Step]
    calls: int
    done: bool
    # Where the parts' listing stands after these steps, if that was worth saving.
    position: bytes


class ListJob(NamedTuple):
    """List some parts for a while: at least one call, and no more than any of the bounds."""

    scope: Scope
    parts: Sequence[int]
    counting: bool
    seconds: float
    rows: int
    work: float
    resumes: Hashable
    # What the next job on these parts will resume.
    token: Hashable
    calls: float = 1
    # Where the parts' listing starts; None if no journal wants to know its positions.
    position: bytes | None = None
    # No call is left after its `calls`.
    is_final: bool = False

    @property
    def subject(self) -> Hashable:
        return self.scope.size, self.parts[0]

    def run(self, slot: OracleSlot) -> Listed | None:
        """None if the listing that it should resume is lost."""
        if self.resumes is None:
            oracle, start = slot.oracle(self.scope), self.position or b""
            slot.listing = steps_of_parts(
                oracle, self.parts, counting=self.counting, position=start
            )
        elif self.resumes != slot.token:
            return None
        steps, calls, rows, work, deadline = [], 0, 0, 0, monotonic() + self.seconds
        try:
            for step in slot.listing:
                steps.append(step._replace(position=None))
                rows += len(step.rows)
                work += step.work
                if not (step.work or step.last):  # It only hands over more of one call's rows.
                    continue
                calls += 1
                is_full = calls >= self.calls or rows >= self.rows or work >= self.work
                if is_full or monotonic() >= deadline:
                    break
        except Stopped:
            if not rows:
                raise
            # The witnesses go out first. The time-out then keeps the next job from starting.
            return Listed(_merged(steps), calls, False, b"")
        slot.work_to_save -= work
        slot.token, position = None if step.last else self.token, b""
        is_final = self.is_final and calls >= self.calls
        is_due = self.position is not None and (slot.work_to_save <= 0 or is_final)
        if is_due and step.position and not step.last:
            position = step.position()
            slot.work_to_save = _WORK_PER_POSITION + int(_WORK_PER_BYTE * len(position))
        return Listed(_merged(steps), calls, step.last, position)


def _merged(steps: list[Step]) -> list[Step]:
    """A solver's steps are tiny, and one at a time they would keep the main process busy."""
    if len(steps) == 1 or not all(isinstance(step.rows, list) for step in steps):
        return steps
    merged = Step(
        sum(step.work for step in steps),
        [tuple(row) for step in steps for row in step.rows],
        sum(step.counted for step in steps),
        max(step.bound for step in steps),
        undecided=tuple(each for step in steps for each in step.undecided),
        credit=sum(step.credit for step in steps),
    )
    return [merged]
