"""The listing driver: it serves `direct`, and the limits act between batches."""

import math
import pickle
from collections.abc import Container, Generator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from tempfile import SpooledTemporaryFile
from typing import Any

from witenum.engine.meter import Limit, Meter, Stopped
from witenum.engine.rows import as_tuples, without
from witenum.engine.workers import JobFailed, Workers
from witenum.engine.workers.jobs import Cut, Stint
from witenum.errors import Error, OracleError
from witenum_oracles.protocols import Batch, Scope

# Parts are handed out and ticked off in bundles, since one tiny part isn't worth a round trip.
_MOST_BUNDLES = 1024
# What a worker does between two reports. More saves round trips, and delays the output.
_SECONDS_A_STINT = 0.1
_ROWS_A_STINT = 200_000
_BYTES_BEFORE_SPILLING = 2**20


@dataclass(frozen=True, slots=True)
class Piece:
    batch: Batch
    bundle: int | None = None
    ends_bundle: bool = False


class _Bundle:
    """Parts in progress. If their worker is lost they start over, and repeats must be dropped."""

    def __init__(self, number: int, parts: Sequence[int], *, can_be_lost: bool) -> None:
        self.number = number
        self.parts = parts
        self.bookmark: int | None = None
        self.restarts = 0
        self.calls_reserved = 0.0
        self._given = SpooledTemporaryFile(_BYTES_BEFORE_SPILLING) if can_be_lost else None  # noqa: SIM115
        self._batches_given = self._count_given = self._count_repeated = 0
        self._repeats: set[tuple[int, ...]] = set()

    def start_over(self) -> None:
        assert self._given
        self.bookmark = None
        self.restarts += 1
        self._count_repeated = self._count_given
        self._given.seek(0)
        for _ in range(self._batches_given):
            self._repeats.update(as_tuples(pickle.load(self._given)))

    def fresh(self, batch: Batch, *, counting: bool, done: bool) -> Batch:
        if counting:
            repeated = min(batch.count, self._count_repeated)
            self._count_repeated -= repeated
            self._count_given += batch.count - repeated
            return replace(batch, count=batch.count - repeated, rows=[])
        batch = without(batch, self._repeats)
        if self._given and not done:
            pickle.dump(batch.rows, self._given)
            self._batches_given += 1
        return batch

    def close(self) -> None:
        if self._given:
            self._given.close()


class Listing:
    def __init__(self, scope: Scope, workers: Workers, meter: Meter, *, counting: bool) -> None:
        self._scope = scope
        self._workers = workers
        self._meter = meter
        self._counting = counting
        self._bookmarks = count()
        self._running: dict[int, _Bundle] = {}
        workers.start(0, Cut(scope))
        self.parts: Sequence[int] = self._next_result()[1]
        self.bundles = min(len(self.parts), _MOST_BUNDLES)

    def run(self, finished: Container[int]) -> Generator[Piece, None, None]:
        """List every bundle but the finished ones."""
        pending = (number for number in range(self.bundles) if number not in finished)
        paused: dict[int, _Bundle] = {}
        try:
            while True:
                for lane in range(self._workers.lanes):
                    if lane not in self._running and lane not in paused:
                        if (number := next(pending, None)) is None:
                            break
                        paused[lane] = self._bundle(number)
                for lane in list(paused):
                    if self._calls_unreserved() > 0:
                        self._start(lane, paused.pop(lane))
                if not self._running:
                    if paused:
                        raise Stopped(Limit.CALLS)
                    return
                lane, result = self._next_result()
                bundle = paused[lane] = self._running.pop(lane)
                if result is None:
                    bundle.start_over()
                    continue
                batches, calls, done = result
                self._meter.calls += calls
                for place, batch in enumerate(batches, 1):
                    fresh = bundle.fresh(batch, counting=self._counting, done=done)
                    yield Piece(fresh, bundle.number, done and place == len(batches))
                if done:
                    paused.pop(lane).close()
        finally:
            for bundle in (*paused.values(), *self._running.values()):
                bundle.close()

    def _bundle(self, number: int) -> _Bundle:
        first, stop = (len(self.parts) * end // self.bundles for end in (number, number + 1))
        return _Bundle(number, self.parts[first:stop], can_be_lost=self._workers.remote)

    def _calls_unreserved(self) -> float:
        if self._meter.calls_left == math.inf:
            return math.inf
        return self._meter.calls_left - sum(each.calls_reserved for each in self._running.values())

    def _start(self, lane: int, bundle: _Bundle) -> None:
        self._meter.checkpoint()
        calls = self._calls_unreserved() if self._workers.remote else 1
        if calls < math.inf:
            calls = math.ceil(calls / self._workers.lanes)
        # On an executor that can't return to the same worker, only longer stints get any further.
        patience = 2**bundle.restarts
        resumes, bundle.bookmark = bundle.bookmark, next(self._bookmarks)
        bundle.calls_reserved = calls
        self._running[lane] = bundle
        self._workers.start(
            lane,
            Stint(
                self._scope,
                bundle.parts,
                self._counting,
                calls,
                _SECONDS_A_STINT * patience,
                _ROWS_A_STINT * patience,
                resumes=None if resumes is None else (self._scope.size, resumes),
                bookmark=(self._scope.size, bundle.bookmark),
            ),
        )

    def _next_result(self) -> tuple[int, Any]:
        try:
            return self._workers.next_result()
        except JobFailed as failure:
            if isinstance(failure.cause, Error):
                raise failure.cause from None
            raise OracleError(f"the oracle failed while listing: {failure}") from failure.cause
