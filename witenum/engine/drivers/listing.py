"""The listing driver: it serves `direct`, and the limits act between batches."""

import pickle
from collections.abc import Generator, Hashable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from tempfile import SpooledTemporaryFile

from witenum.engine.journal import cut_of
from witenum.engine.journal.size_record import SizeRecord
from witenum.engine.search import Search
from witenum.engine.workers.jobs import Listed, ListJob, parts_of
from witenum_oracles.protocols import Batch, Scope

# Parts are handed out and journaled in bundles, since one tiny part isn't worth a round trip.
_MOST_BUNDLES = 1024
# What a worker does between two reports. More saves round trips, and delays the output.
_SECONDS_PER_JOB = 0.1
_ROWS_PER_JOB = 200_000
_BYTES_BEFORE_SPILLING = 2**20
# A solver doesn't tell its work. A solve costs about this, and this for each element and pick.
_WORK_PER_SOLVE = 100
_WORK_PER_CELL = 0.05
# A later stage does this for each row, which can take much longer than finding it did.
_WORK_TO_TELL_MINIMAL = 10


class _Bundle:
    """Parts in progress. If their worker is lost they start over, and repeats must be dropped."""

    def __init__(self, number: int, parts: Sequence[int], *, can_be_lost: bool) -> None:
        self.number = number
        self.parts = parts
        self.token: Hashable = None
        self.restarts = 0
        self._given = SpooledTemporaryFile(_BYTES_BEFORE_SPILLING) if can_be_lost else None  # noqa: SIM115
        self._batches_given = self._count_given = self._count_repeated = 0
        self._repeats: set[tuple[int, ...]] = set()

    def start_over(self) -> None:
        assert self._given
        self.token = None
        self.restarts += 1
        self._count_repeated = self._count_given
        self._given.seek(0)
        for _ in range(self._batches_given):
            self._repeats.update(pickle.load(self._given).tuples())

    def fresh(self, batch: Batch, *, counting: bool, done: bool) -> Batch:
        if counting:
            repeated = min(batch.count, self._count_repeated)
            self._count_repeated -= repeated
            self._count_given += batch.count - repeated
            return replace(batch, count=batch.count - repeated, rows=[])
        batch = batch.without(self._repeats)
        if self._given and not done:
            pickle.dump(batch, self._given)
            self._batches_given += 1
        return batch

    def close(self) -> None:
        if self._given:
            self._given.close()


class ListingDriver:
    def __init__(self, search: Search, scope: Scope, record: SizeRecord | None) -> None:
        self._state = search.state
        self._scope = scope
        self._counting = search.plan.counts_only
        self._gate = search.gate(scope)
        self._tokens = count()
        plan = search.plan
        cells = len(plan.definition.universe) * (1 if plan.one_pass else scope.size)
        self._work_per_solve = _WORK_PER_SOLVE + int(_WORK_PER_CELL * cells)
        filtered = plan.definition.selection.minimal and not plan.one_pass
        self._work_per_row = _WORK_TO_TELL_MINIMAL * filtered
        self._parts: Sequence[int] = self._gate.prepare(partial(parts_of, scope))
        self._bundles = min(len(self._parts), _MOST_BUNDLES)
        self._finished = {}
        if record:
            self._finished = record.resume(cut_of(plan, scope, self._parts))
        self.counted_earlier = sum(self._finished.values()) if self._counting else 0

    def batches(self) -> Generator[Batch, None, None]:
        unstarted = (number for number in range(self._bundles) if number not in self._finished)
        finished = len(self._finished)
        # By worker, since a listing lives in the worker that began it.
        bundles: dict[int, _Bundle] = {}
        running: set[int] = set()
        try:
            while True:
                for worker in range(self._gate.jobs):
                    if worker not in bundles and (number := next(unstarted, None)) is not None:
                        bundles[worker] = self._bundle(number)
                    if (
                        worker in bundles
                        and worker not in running
                        and self._start(worker, bundles[worker])
                    ):
                        running.add(worker)
                if not bundles:
                    return
                worker, listed = self._gate.collect_listing()
                running.remove(worker)
                bundle = bundles[worker]
                if listed is None:
                    bundle.start_over()
                    continue
                self._state.work += self._work_of(listed)
                for place, batch in enumerate(listed.batches, 1):
                    fresh = bundle.fresh(batch, counting=self._counting, done=listed.done)
                    self._state.undecided.update(batch.undecided)
                    # A later run tries an unknown again.
                    last = (
                        listed.done and place == len(listed.batches) and not self._state.undecided
                    )
                    yield Batch(fresh.count, fresh.rows, last, batch.settled, bundle.number)
                if listed.done:
                    bundles.pop(worker).close()
                    finished += 1
                self._state.share = finished / self._bundles
        finally:
            for bundle in bundles.values():
                bundle.close()

    def _work_of(self, listed: Listed) -> int:
        measured = [batch.work for batch in listed.batches if batch.work is not None]
        filtering = self._work_per_row * sum(len(batch.rows) for batch in listed.batches)
        return filtering + (sum(measured) if measured else listed.calls * self._work_per_solve)

    def _bundle(self, number: int) -> _Bundle:
        first, stop = (len(self._parts) * end // self._bundles for end in (number, number + 1))
        return _Bundle(number, self._parts[first:stop], can_be_lost=self._gate.may_lose_work)

    def _start(self, worker: int, bundle: _Bundle) -> bool:
        # On an executor that can't return to the same worker, only longer jobs get any further.
        scale = 2**bundle.restarts
        token = self._scope.size, next(self._tokens)
        bounds = _SECONDS_PER_JOB * scale, _ROWS_PER_JOB * scale
        job = ListJob(self._scope, bundle.parts, self._counting, *bounds, bundle.token, token)
        if started := self._gate.submit_listing(job, worker):
            bundle.token = token
        return started
