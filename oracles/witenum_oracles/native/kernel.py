"""What a kernel is, and how it runs: as plain Python at first, and compiled once that pays.

A kernel is a function `advance(space, rows, found, enough, work)`. All of its state is in `space`,
a named tuple of arrays and numbers. It searches on until `found` reaches `enough`, or it has spent
`work`, and returns `found`, the work left, and whether the search has ended. That pause is where
limits and Ctrl-C act. It writes witness number `found` to that row of `rows`, unless there are no
rows, which means to count. A unit of work is a few nanoseconds, compiled.

A kernel that `mixes_sizes` has one long row. It writes its witnesses there one after another, each
followed by `END`, and its `found` and `enough` count cells. A witness that is counted takes one.

A kernel changes only arrays that are fields of the space itself, which is how a journal can save
its place. It and its helpers allocate nothing, and must mean the same to Python as to Numba. Hot
indices are cast to unsigned, which spares Numba's test for a negative one.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Vertices

Flags: TypeAlias = NDArray[np.bool_]
Numbers: TypeAlias = NDArray[np.int64]
Progress: TypeAlias = tuple[int, int, bool]
Advance: TypeAlias = Callable[[Any, Vertices, int, int, int], Progress]

# An array's entry as a kernel's usual integer. Numba compiles a helper anew for each other width.
widened = cast(Callable[[Any], int], np.int64)

NEVER_ENOUGH = 2**62
END = -1
_GRAPH_FIELDS = "starts", "targets", "kinds"
# Some tens of milliseconds.
_WORK_PER_CALL = 10_000_000
# About a fifth of the time that it takes to load Numba, which a larger search then pays on top.
_PLAIN_WORK = 150_000


class Lists(NamedTuple):
    """List i is `items[starts[i]:starts[i + 1]]`."""

    starts: Numbers
    items: Vertices


class Kernel:
    """Neither the witnesses nor their batches depend on when the switch is made."""

    def __init__(self, advance: Advance, *, mixes_sizes: bool = False) -> None:
        self._plain = advance
        self.mixes_sizes = mixes_sizes
        self.plain_work_left = _PLAIN_WORK

    def run(self, space: Any, rows: Vertices, enough: int, work: int = 0) -> Progress:
        """One call: how many witnesses it found, its work, and whether the search has ended."""
        found, ended = 0, False
        work = budget = work or _WORK_PER_CALL
        # One step may pass over the whole space, which must not take seconds.
        if self.plain_work_left > 0 and entries(space) > _PLAIN_WORK:
            self.plain_work_left = 0
        if self.plain_work_left > 0:
            granted = min(work, self.plain_work_left)
            with np.errstate(over="ignore"):  # Words are meant to wrap around.
                found, left, ended = self._plain(space, rows, found, enough, granted)
            found, spent = int(found), granted - int(left)
            self.plain_work_left -= spent
            work -= spent
        if not ended and found < enough and work > 0:
            found, work, ended = self._compiled(space, rows, found, enough, work)
        return found, budget - work, ended

    def count(self, space: Any, enough: int = NEVER_ENOUGH, work: int = 0) -> Progress:
        """Like `run`, without writing the witnesses."""
        return self.run(space, np.empty((0, 0), np.int32), enough, work)

    @cached_property
    def _compiled(self) -> Advance:
        from witenum_oracles.native.jit import compiled

        advance: Advance = compiled(self._plain)
        return advance


def entries(space: Any) -> int:
    return sum(map(entries, space)) if isinstance(space, tuple) else int(np.size(space))


def saved(space: Any) -> bytes:
    """All that a kernel has changed in its space, from which `restore` lets a new one go on."""
    return b"".join(array.tobytes() for array in _changeable(space))


def restore(space: Any, state: bytes) -> None:
    offset = 0
    for array in _changeable(space):
        values = np.frombuffer(state, array.dtype, array.size, offset).reshape(array.shape)
        offset += array.nbytes
        if not np.array_equal(array, values):  # The others may be shared, or read-only.
            array[...] = values


def _changeable(space: Any) -> list[NDArray[Any]]:
    """Nested tuples and the graph's arrays are the problem itself, which may be large."""
    fields = (value for name, value in space._asdict().items() if name not in _GRAPH_FIELDS)
    return [value for value in fields if isinstance(value, np.ndarray)]


def first_from(ascending: Vertices, first: int, stop: int, lowest: int) -> int:
    """Where in the range the numbers reach `lowest`, or `stop`."""
    while first < stop:
        middle = (first + stop) >> 1
        is_below = ascending[np.uint64(middle)] < lowest
        first, stop = middle + 1 if is_below else first, stop if is_below else middle
    return first


def write_row(rows: Vertices, row: int, picks: Numbers) -> None:
    """Write the picks in ascending order, unless the kernel is counting."""
    if len(rows):
        for column in range(rows.shape[1]):
            element, place = picks[column], column
            while place and rows[np.uint64(row), np.uint64(place - 1)] > element:
                rows[np.uint64(row), np.uint64(place)] = rows[np.uint64(row), np.uint64(place - 1)]
                place -= 1
            rows[np.uint64(row), np.uint64(place)] = element


def append_witness(rows: Vertices, found: int, picks: Numbers, size: int) -> int:
    """For witnesses that differ in size: write the first `size` picks, and return `found`."""
    if len(rows):
        for place in range(size):
            rows[0, np.uint64(found + place)] = picks[place]
        found += size
        rows[0, np.uint64(found)] = END
    return found + 1
