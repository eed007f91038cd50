"""A formula's minimal solutions from decision diagrams. It gives up if those grow large."""

import math
from collections.abc import Container, Generator, Sequence
from contextlib import suppress
from threading import Event
from typing import NamedTuple, Protocol

from witenum_oracles.diagrams import USUAL_WORK
from witenum_oracles.diagrams.families import NO_SETS, Families
from witenum_oracles.diagrams.functions import MOST_LEVELS, Function, Functions
from witenum_oracles.diagrams.minimal import minimal_solutions
from witenum_oracles.diagrams.rows import RowReader
from witenum_oracles.methods import Request, Totals
from witenum_oracles.protocols import Checkpoint, GaveUp, Rows, Step, Steps
from witenum_oracles.subsets import members
from witenum_oracles.threads import Background
from witenum_oracles.work import Work

# In nodes, tried in turn: a large table takes long to set up. The last takes about 300 MB.
_CAPACITIES = 2**15, 2**17, 2**20, 2**22
# Some tens of seconds. More suits few formulas, and keeps the others from their solver.
_MOST_WORK = 30_000_000
# Where only the first witnesses are wanted, in any order, a solver needs about this much for each.
_WORK_PER_WANTED = 1000
_WORK_PER_SLICE = 10_000
_NODES_SET_UP_PER_WORK = 20
_CELLS_PER_WORK = 20


class Formula(Protocol):
    @property
    def elements(self) -> Sequence[int | None]:
        """The element of each level, or None for a helper."""

    @property
    def monotone(self) -> Container[int]:
        """Levels whose variable never makes the formula false by becoming true."""

    def function(self, functions: Functions) -> Work[Function]:
        """It depends on no helper."""


class _Solutions(NamedTuple):
    families: Families
    family: int
    # By size.
    counts: Sequence[int] = ()


def listed(formula: Formula, request: Request, checkpoint: Checkpoint) -> Steps:
    families, family, counts = yield from _in_slices(formula, request, checkpoint)
    reader = RowReader(families, formula.elements, checkpoint)
    for size, count in enumerate(counts):
        if count and size in request.sizes:
            only_empty: list[Rows] = [[()]]
            for rows in reader.rows(family, size) if size else only_empty:
                count -= len(rows)
                yield Step(len(rows) * size // _CELLS_PER_WORK, rows, bound=size + (not count))


def counted(
    formula: Formula, request: Request, checkpoint: Checkpoint
) -> Generator[Step, None, Totals]:
    counts = (yield from _in_slices(formula, request, checkpoint)).counts
    return Totals({size: n for size, n in enumerate(counts) if n and size in request.sizes})


def _in_slices(
    formula: Formula, request: Request, checkpoint: Checkpoint
) -> Generator[Step, None, _Solutions]:
    """One operation on large diagrams can take a second, which a time-out must not wait for."""
    limit = request.limit if request.limit is not None and request.order == "any" else math.inf
    most_work = min(_MOST_WORK, USUAL_WORK + _WORK_PER_WANTED * limit)
    task, stopped, spent = _solutions(formula, request), Event(), 0

    def take_slice() -> tuple[int, _Solutions | None]:
        work = 0
        try:
            while work < _WORK_PER_SLICE and not stopped.is_set():
                work += next(task)
        except StopIteration as ended:
            return work, ended.value
        except MemoryError:
            raise GaveUp("the decision diagram is too large") from None
        return work, None

    while True:
        work, solutions = Background(take_slice, stopped.set).run(checkpoint)
        if (spent := spent + work) > most_work:
            raise GaveUp("the decision diagram takes too long")
        yield Step(work)
        if solutions:
            return solutions


def _solutions(formula: Formula, request: Request) -> Work[_Solutions]:
    elements, held = formula.elements, set(members(request.holding))
    if len(elements) > MOST_LEVELS:
        raise GaveUp(f"the formula has more than {MOST_LEVELS} variables")
    families, most = Families(len(elements)), min(request.sizes[-1], len(elements))
    # An element that the formula doesn't read is in no minimal solution.
    if not held.issubset(elements):
        return _Solutions(families, NO_SETS)
    function = yield from _function(formula)
    family = yield from minimal_solutions(families, function, most, formula.monotone)
    if held:
        family = yield from families.holding(family, map(elements.index, held))
    return _Solutions(families, family, (yield from families.counts(family)))


def _function(formula: Formula) -> Work[Function]:
    for capacity in _CAPACITIES:
        yield capacity // _NODES_SET_UP_PER_WORK
        with suppress(MemoryError):
            return (yield from formula.function(Functions(len(formula.elements), capacity)))
    raise MemoryError
