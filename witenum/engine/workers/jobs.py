"""What a worker can be told to do, and the oracle that it keeps between two jobs."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from time import monotonic
from typing import Any, Protocol

from witenum_oracles.protocols import Answer, Backend, Batch, Checkpoint, Scope
from witenum_oracles.subsets import Subset


class Desk:
    """One oracle at a time, built on demand, and the listing that it is in the middle of."""

    def __init__(self, backend: Backend, checkpoint: Checkpoint, salt: int) -> None:
        self._backend = backend
        self.checkpoint = checkpoint
        # Desks that repeat one question must not draw the same random numbers.
        self._salt = salt
        self._scope: Scope | None = None
        self._oracle: Any = None
        self.listing: Iterator[tuple[Batch, bool]] = iter(())
        self.bookmark: Hashable = None

    def oracle(self, scope: Scope) -> Any:
        if scope is not self._scope and scope != self._scope:
            self.close()
            salted = replace(scope, seed=scope.seed + self._salt)
            self._oracle = self._backend.build(salted, lambda: self.checkpoint())
            self._scope = scope
        return self._oracle

    def close(self) -> None:
        self.listing, self.bookmark = iter(()), None
        if self._oracle is not None:
            self._oracle.close()
        self._scope = self._oracle = None


class Job(Protocol):
    @property
    def subject(self) -> Hashable:
        """What it is about. Jobs on one subject share the blame for the workers that they kill."""

    @property
    def resumes(self) -> Hashable:
        """The bookmark of the desk that it must run at, or None for any desk."""

    def run(self, desk: Desk) -> Any: ...


@dataclass(frozen=True, slots=True)
class Call:
    scope: Scope
    within: Subset
    holding: Subset
    resumes = None

    @property
    def subject(self) -> Hashable:
        return self.scope.size, self.within, self.holding

    def run(self, desk: Desk) -> Answer:
        oracle = desk.oracle(self.scope)
        if self.holding:
            answer = oracle.extends(self.holding, self.within)
        else:
            answer = oracle.contains(self.within)
        return answer if isinstance(answer, Answer) else Answer(bool(answer))


@dataclass(frozen=True, slots=True)
class Cut:
    """Name the parts."""

    scope: Scope
    subject = "parts"
    resumes = None

    def run(self, desk: Desk) -> Sequence[int]:
        parts: Sequence[int] = desk.oracle(self.scope).parts()
        return parts


@dataclass(frozen=True, slots=True)
class Stint:
    """List some parts for a while: at least one call, and no more than any of the three bounds."""

    scope: Scope
    parts: Sequence[int]
    counting: bool
    calls: float
    seconds: float
    rows: int
    resumes: Hashable
    # What the next stint on these parts will resume.
    bookmark: Hashable

    @property
    def subject(self) -> Hashable:
        return self.scope.size, self.parts[0]

    def run(self, desk: Desk) -> tuple[list[Batch], int, bool] | None:
        """The batches, the calls made, and whether the parts are done; None if they are lost."""
        if self.resumes is None:
            desk.listing = self._listing(desk.oracle(self.scope))
        elif self.resumes != desk.bookmark:
            return None
        batches, rows, done, deadline = [], 0, False, monotonic() + self.seconds
        for batch, done in desk.listing:  # noqa: B007
            batches.append(batch)
            rows += len(batch.rows)
            if len(batches) >= self.calls or rows >= self.rows or monotonic() >= deadline:
                break
        desk.bookmark = None if done else self.bookmark
        return _merged(batches), len(batches), done

    def _listing(self, oracle: Any) -> Iterator[tuple[Batch, bool]]:
        for part in self.parts:
            for batch in oracle.batches(part, counting=self.counting):
                yield batch, batch.last and part == self.parts[-1]


def _merged(batches: list[Batch]) -> list[Batch]:
    """A solver's batches are tiny, and one at a time they would keep the main process busy."""
    if len(batches) == 1 or not all(isinstance(batch.rows, list) for batch in batches):
        return batches
    rows = [tuple(row) for batch in batches for row in batch.rows]
    settled = max((batch.settled for batch in batches if batch.settled is not None), default=None)
    return [Batch(sum(batch.count for batch in batches), rows, batches[-1].last, settled)]
