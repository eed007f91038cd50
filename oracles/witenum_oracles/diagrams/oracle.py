"""A formula's minimal solutions as a listing oracle, which gives up if the diagrams grow large."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from threading import Event, Thread
from typing import Protocol

from witenum_oracles.diagrams.families import NO_SETS, Families
from witenum_oracles.diagrams.functions import MOST_LEVELS, Function, Functions
from witenum_oracles.diagrams.minimal import minimal_solutions
from witenum_oracles.diagrams.rows import RowReader
from witenum_oracles.protocols import Batch, Checkpoint, GaveUp, Scope
from witenum_oracles.subsets import members
from witenum_oracles.work import Work

# In nodes, tried in turn: a large table takes long to set up. The last takes about 300 MB.
_CAPACITIES = 2**15, 2**17, 2**20, 2**22
# Some tens of seconds. More suits few formulas, and keeps the others from their solver.
_MOST_WORK = 30_000_000
# Most diagrams that fit at all take less than this, so it needn't wait for its turns.
_HEAD_START = 100_000
# Where only the first witnesses are wanted, in any order, a solver needs about this much for each.
_WORK_PER_WANTED = 1000
_WORK_PER_SLICE = 10_000
_NODES_SET_UP_PER_WORK = 20
_CELLS_PER_WORK = 20
_POLL_SECONDS = 0.05


class Formula(Protocol):
    @property
    def elements(self) -> Sequence[int | None]:
        """The element of each level, or None for a helper."""

    def function(self, functions: Functions) -> Work[Function]:
        """It depends on no helper."""


class DiagramOracle:
    def __init__(self, formula: Formula, scope: Scope, checkpoint: Checkpoint) -> None:
        self._formula = formula
        self._scope = scope
        self._checkpoint = checkpoint
        self._levels = len(formula.elements)
        self._families = Families(self._levels)
        # The witnesses, and how many there are of each size.
        self._witnesses = NO_SETS
        self._counts: list[int] = []

    def parts(self) -> Sequence[int]:
        return range(1)

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        limit = math.inf if self._scope.limit is None else self._scope.limit
        most_work = min(_MOST_WORK, _HEAD_START + _WORK_PER_WANTED * limit)
        yield Batch(0, [], last=False, work=-_HEAD_START)
        for work in _in_slices(self._prepare(), most_work, self._checkpoint):
            yield Batch(0, [], last=False, work=work)
        reader = RowReader(self._families, self._formula.elements, self._checkpoint)
        for size, count in enumerate(self._counts):
            if size < self._scope.smallest or not count:
                continue
            if counting or not size:
                yield Batch(count, [] if counting else [()], last=False, settled=size, work=1)
                continue
            for rows in reader.rows(self._witnesses, size):
                count -= len(rows)
                settled = size - 1 if count else size
                yield Batch(len(rows), rows, False, settled, work=rows.size // _CELLS_PER_WORK)
        yield Batch(0, [], last=True, settled=self._scope.size, work=1)

    def close(self) -> None:
        pass

    def _prepare(self) -> Work[None]:
        if self._levels > MOST_LEVELS:
            raise GaveUp(f"the formula has more than {MOST_LEVELS} variables")
        elements, held = self._formula.elements, set(members(self._scope.holding))
        # An element that the formula doesn't read is in no minimal solution.
        if not held.issubset(elements):
            return
        families, most = self._families, min(self._scope.size, self._levels)
        witnesses = yield from minimal_solutions(families, (yield from self._function()), most)
        if held:
            witnesses = yield from families.holding(witnesses, map(elements.index, held))
        self._witnesses, self._counts = witnesses, (yield from families.counts(witnesses))

    def _function(self) -> Work[Function]:
        for capacity in _CAPACITIES:
            yield capacity // _NODES_SET_UP_PER_WORK
            with suppress(MemoryError):
                return (yield from self._formula.function(Functions(self._levels, capacity)))
        raise MemoryError


def _in_slices(task: Work[None], most_work: float, checkpoint: Checkpoint) -> Iterator[int]:
    """Carry the task out, and yield the work of each slice."""
    spent = 0
    while work := _Slice(task).finish(checkpoint):
        spent += work
        if spent > most_work:
            raise GaveUp("the decision diagram takes too long")
        yield work


class _Slice(Thread):
    """One operation on large diagrams can take a second, which a time-out must not wait for."""

    def __init__(self, task: Work[None]) -> None:
        super().__init__(name="witenum diagram")
        self._task = task
        self._work = 0
        self._error: BaseException | None = None
        self._abandoned = False
        self._ended = Event()

    def finish(self, checkpoint: Checkpoint) -> int:
        """Run it, and return its work. That is 0 if the task had none left."""
        try:
            self.start()
            while not self._ended.wait(_POLL_SECONDS):
                checkpoint()
        finally:
            self._abandoned = True
        if isinstance(self._error, MemoryError):
            raise GaveUp("the decision diagram is too large")
        if self._error:
            raise self._error
        return self._work

    def run(self) -> None:
        try:
            for work in self._task:
                self._work += work
                if self._work >= _WORK_PER_SLICE or self._abandoned:
                    break
        except BaseException as error:
            self._error = error
        self._ended.set()
