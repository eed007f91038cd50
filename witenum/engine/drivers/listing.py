"""The listing driver: it has an oracle list by itself, and the limits act between steps."""

import math
import pickle
from collections import deque
from collections.abc import Hashable, Sequence
from functools import partial
from itertools import count
from tempfile import SpooledTemporaryFile

from witenum.engine.journal import cut_of
from witenum.engine.journal.size_record import SizeRecord
from witenum.engine.search import Search
from witenum.engine.workers.jobs import Listed, ListJob, parts_of
from witenum_oracles.protocols import Row, Scope, Step, Steps

# Parts are handed out and journaled in bundles, since one tiny part isn't worth a round trip.
_MOST_BUNDLES = 1024
# What a worker does between two reports. More saves round trips, and delays the output.
_SECONDS_PER_JOB = 0.1
_ROWS_PER_JOB = 200_000
# In this thread, a job does this share of the work so far, up to a most. So little is done past a
# limit, and a solver's tiny steps don't each pass through the whole engine.
_SHARE_PER_JOB, _MOST_WORK_PER_JOB = 0.02, 5_000
_ROWS_IN_THIS_THREAD = 1_000
_BYTES_BEFORE_SPILLING = 2**20
# The least that it takes to set a search up.
_WORK_TO_BEGIN = 300


class _Bundle:
    """Parts in progress. If their worker is lost they start over, and repeats must be dropped."""

    def __init__(self, number: int, parts: Sequence[int], *, can_be_lost: bool) -> None:
        self.number = number
        self.parts = parts
        self.token: Hashable = None
        self.restarts = 0
        self._given = SpooledTemporaryFile(_BYTES_BEFORE_SPILLING) if can_be_lost else None  # noqa: SIM115
        self._steps_given = self._count_given = self._count_repeated = 0
        self._repeats: set[Row] = set()

    def start_over(self) -> None:
        assert self._given
        self.token = None
        self.restarts += 1
        self._count_repeated = self._count_given
        self._given.seek(0)
        for _ in range(self._steps_given):
            self._repeats.update(pickle.load(self._given).tuples())

    def fresh(self, step: Step, *, counting: bool, done: bool) -> Step:
        if counting:
            repeated = min(step.count, self._count_repeated)
            self._count_repeated -= repeated
            self._count_given += step.count - repeated
            return step._replace(counted=step.count - repeated, rows=[])
        if self._repeats:
            step = step.keeping(lambda row: row not in self._repeats)
        if self._given and not done:
            pickle.dump(step, self._given)
            self._steps_given += 1
        return step

    def close(self) -> None:
        if self._given:
            self._given.close()


def listed(search: Search, scope: Scope, record: SizeRecord | None) -> Steps:
    gate, counting, tokens = search.gate(scope), search.plan.counts_only, count()
    parts: Sequence[int] = gate.prepare(partial(parts_of, scope))
    total, finished = min(len(parts), _MOST_BUNDLES), set()
    if record:
        finished = record.resume(cut_of(search.plan, scope, parts))
        yield Step()  # So that what earlier runs counted is shown, even if no call is left.

    def start(worker: int, bundle: _Bundle) -> bool:
        # On an executor that can't return to the same worker, only longer jobs get any further.
        scale, token = 2**bundle.restarts, (scope.size, next(tokens))
        bounds = _SECONDS_PER_JOB * scale, _ROWS_PER_JOB * scale, math.inf
        if not gate.is_concurrent:  # The clock would make a run unrepeatable.
            bounds = math.inf, _ROWS_IN_THIS_THREAD, min(_SHARE_PER_JOB * work, _MOST_WORK_PER_JOB)
        position = record.first_position(bundle.number) if record else None
        job = ListJob(
            scope, bundle.parts, counting, *bounds, bundle.token, token, position=position
        )
        if started := gate.submit_listing(job, worker):
            bundle.token = token
        return started

    unstarted = deque(number for number in range(total) if number not in finished)
    # By worker, since a listing lives in the worker that began it.
    bundles: dict[int, _Bundle] = {}
    running: set[int] = set()
    set_up, work = _WORK_TO_BEGIN, 0
    try:
        while bundles or unstarted:
            for worker in range(gate.jobs):
                if worker not in bundles and unstarted:
                    number = unstarted.popleft()
                    own = parts[len(parts) * number // total : len(parts) * (number + 1) // total]
                    bundles[worker] = _Bundle(number, own, can_be_lost=gate.is_concurrent)
                if worker in bundles and worker not in running and start(worker, bundles[worker]):
                    running.add(worker)
            worker, report = gate.collect_listing()
            running.remove(worker)
            if report is None:
                bundles[worker].start_over()
                continue
            yield from _steps(bundles[worker], report, set_up, counting=counting)
            work += sum(step.work for step in report.steps)
            if report.done:
                bundles.pop(worker).close()
            set_up, search.state.share = 0, 1 - (len(unstarted) + len(bundles)) / total
    finally:
        for bundle in bundles.values():
            bundle.close()


def _steps(bundle: _Bundle, report: Listed, set_up: int, *, counting: bool) -> Steps:
    for place, step in enumerate(report.steps, 1):
        step = bundle.fresh(step, counting=counting, done=report.done)
        is_final = place == len(report.steps)
        # After a restart, a position may lie before witnesses that were given already.
        has_position = is_final and report.position and not bundle.restarts
        yield Step(
            step.work + set_up * is_final,
            step.rows,
            step.counted,
            step.bound,
            undecided=step.undecided,
            credit=step.credit,
            last=is_final and report.done,
            bundle=bundle.number,
            position=partial(bytes, report.position) if has_position else None,
        )
