"""What a worker can be told to do, and the oracle that it keeps between two jobs."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from time import monotonic
from typing import Any, NamedTuple, Protocol

from witenum_oracles.protocols import (
    Answer,
    Backend,
    Batch,
    Checkpoint,
    MatrixOracle,
    Questions,
    Scope,
    question_at,
)
from witenum_oracles.subsets import Subset


class OracleSlot:
    """One oracle at a time, built on demand, and the listing that it is in the middle of."""

    def __init__(self, backend: Backend, checkpoint: Checkpoint, salt: int) -> None:
        self._backend = backend
        self.checkpoint = checkpoint
        # Slots that repeat one question must not draw the same random numbers.
        self._salt = salt
        self._scope: Scope | None = None
        self._oracle: Any = None
        self.listing: Iterator[tuple[Batch, bool]] = iter(())
        self.token: Hashable = None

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


class Listed(NamedTuple):
    batches: list[Batch]
    calls: int
    done: bool


@dataclass(frozen=True, slots=True)
class ListJob:
    """List some parts for a while: at least one call, and no more than any of the three bounds."""

    scope: Scope
    parts: Sequence[int]
    counting: bool
    seconds: float
    rows: int
    resumes: Hashable
    # What the next job on these parts will resume.
    token: Hashable
    calls: float = 1

    @property
    def subject(self) -> Hashable:
        return self.scope.size, self.parts[0]

    def run(self, slot: OracleSlot) -> Listed | None:
        """None if the listing that it should resume is lost."""
        if self.resumes is None:
            slot.listing = self._listing(slot.oracle(self.scope))
        elif self.resumes != slot.token:
            return None
        batches, rows, done, deadline = [], 0, False, monotonic() + self.seconds
        for batch, done in slot.listing:  # noqa: B007
            batches.append(batch)
            rows += len(batch.rows)
            if len(batches) >= self.calls or rows >= self.rows or monotonic() >= deadline:
                break
        slot.token = None if done else self.token
        return Listed(_merged(batches), len(batches), done)

    def _listing(self, oracle: Any) -> Iterator[tuple[Batch, bool]]:
        for part in self.parts:
            for batch in oracle.batches(part, counting=self.counting):
                yield batch, batch.last and part == self.parts[-1]


def _merged(batches: list[Batch]) -> list[Batch]:
    """A solver's batches are tiny, and one at a time they would keep the main process busy."""
    if len(batches) == 1 or not all(isinstance(batch.rows, list) for batch in batches):
        return batches
    if any(batch.count and not len(batch.rows) and batch.settled is not None for batch in batches):
        return batches  # Each is the count of one size.
    rows = [tuple(row) for batch in batches for row in batch.rows]
    settled = max((batch.settled for batch in batches if batch.settled is not None), default=None)
    measured = [batch.work for batch in batches if batch.work is not None]
    undecided = tuple(each for batch in batches for each in batch.undecided)
    count, work = sum(batch.count for batch in batches), sum(measured) if measured else None
    return [Batch(count, rows, batches[-1].last, settled, work=work, undecided=undecided)]
