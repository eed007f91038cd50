"""The counting driver: it runs a counter's work through the gate, in slices that count as calls."""

from collections.abc import Iterator
from functools import partial
from typing import Generic

from witenum.engine.gate import Callee
from witenum.engine.search import Search
from witenum.engine.workers.jobs import ListJob
from witenum_oracles.protocols import Ability, Backend, Batch, Checkpoint, Scope
from witenum_oracles.work import Result, Work

# Longer slices make fewer calls, and overrun their turns by more.
WORK_PER_SLICE = 2_000


def in_slices(search: Search, work: Work[Result]) -> Work[Result]:
    slices = _Slices(work)
    backend = Backend("counter", Ability.LISTING, partial(_itself, slices))
    gate = search.local_gate(Callee(backend, Scope(0), "the counter"))
    resumes = None
    while not slices.result:
        gate.submit_listing(ListJob(Scope(0), [0], True, 0, 0, resumes, "counter"), 0)
        gate.collect_listing()
        resumes = "counter"
        if not slices.result:
            yield slices.latest_work
    return slices.result[0]


class _Slices(Generic[Result]):
    """Some work as a listing oracle, with one part and an empty batch for each slice."""

    def __init__(self, work: Work[Result]) -> None:
        self.latest_work = 0
        # It gets one item.
        self.result: list[Result] = []
        self._work = work

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        while not self.result:
            self.latest_work = 0
            try:
                while 0 <= self.latest_work < WORK_PER_SLICE:
                    self.latest_work += next(self._work)
            except StopIteration as ended:
                self.result.append(ended.value)
            yield Batch(0, [], last=bool(self.result))

    def close(self) -> None:
        self._work.close()


def _itself(slices: _Slices[Result], scope: Scope, checkpoint: Checkpoint) -> _Slices[Result]:
    return slices
