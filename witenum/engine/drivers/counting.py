"""The driver of counters and rankers: their work passes the gate in slices that count as calls."""

from collections.abc import Generator, Iterator
from contextlib import closing
from functools import partial
from typing import Generic, TypeVar

from witenum.engine.gate import Callee
from witenum.engine.search import Search
from witenum.engine.workers.jobs import ListJob
from witenum_oracles.protocols import Ability, Backend, Batch, Checkpoint, Scope
from witenum_oracles.work import Result, Work

Slice = TypeVar("Slice")

# Longer slices make fewer calls, and overrun their turns by more.
WORK_PER_SLICE = 2_000


def in_slices(search: Search, work: Work[Result]) -> Work[Result]:
    return through_gate(search, "the counter", _joined(work))


def through_gate(
    search: Search, name: str, slices: Generator[Slice, None, Result]
) -> Generator[Slice, None, Result]:
    """The same generator, with each of its steps as one call."""
    oracle = _SliceOracle(slices)
    backend = Backend(name, Ability.LISTING, partial(_itself, oracle))
    gate = search.local_gate(Callee(backend, Scope(0), name))
    resumes = None
    while True:
        gate.submit_listing(ListJob(Scope(0), [0], True, 0, 0, resumes, name), 0)
        gate.collect_listing()
        resumes = name
        if oracle.result:
            return oracle.result[0]
        yield oracle.latest


def _joined(work: Work[Result]) -> Work[Result]:
    with closing(work):
        while True:
            done = 0
            try:
                while 0 <= done < WORK_PER_SLICE:
                    done += next(work)
            except StopIteration as ended:
                result: Result = ended.value
                return result
            yield done


class _SliceOracle(Generic[Slice, Result]):
    """A generator as a listing oracle, with one part and an empty batch for each slice."""

    latest: Slice

    def __init__(self, slices: Generator[Slice, None, Result]) -> None:
        # It gets one item.
        self.result: list[Result] = []
        self._slices = slices

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        while not self.result:
            try:
                self.latest = next(self._slices)
            except StopIteration as ended:
                self.result.append(ended.value)
            yield Batch(0, [], last=bool(self.result))

    def close(self) -> None:
        self._slices.close()


def _itself(
    oracle: _SliceOracle[Slice, Result], scope: Scope, checkpoint: Checkpoint
) -> _SliceOracle[Slice, Result]:
    return oracle
