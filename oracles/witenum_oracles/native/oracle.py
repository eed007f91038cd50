"""Any kernel as an oracle."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Protocol

import numpy as np

from witenum_oracles.graph import Vertices
from witenum_oracles.native.kernel import END, NEVER_ENOUGH, Flags, Kernel, entries, restore, saved
from witenum_oracles.protocols import Checkpoint, Rows, Scope, Step
from witenum_oracles.subsets import EMPTY, Subset, below, flags, is_inside, members, subset_of

# Larger batches cost less for each witness, until their tuples no longer fit the cache.
_ROWS_PER_BATCH = 4096
# Where sizes differ, a call's cells are shared among a batch for each size, so it needs more. The
# first calls do less, since a few witnesses may be all that is wanted.
_FIRST_CELLS = 2**10
_FIRST_STEPS = 200_000
_MOST_CELLS = 2**18
# For taking turns: a kernel's units in one of those, and what a row's cell and a call cost besides.
_STEPS_PER_WORK = 700
_STEPS_PER_CELL = 3
_WORK_PER_CALL = 20
# And what it costs to set up an entry of a space.
_STEPS_PER_ENTRY = 40


class Searches(Protocol):
    """Sets up one kernel's searches for the witnesses of one scope."""

    @property
    def kernel(self) -> Kernel: ...

    def part_count(self) -> int:
        """Into how many parts to cut the whole search. The same in every process."""

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> object | None:
        """The kernel's space, or None if plainly there is no witness.

        The witnesses hold `held` and lie in `allowed`, which the search may change. `held` is
        allowed and no larger than the size, and enough elements for a witness are allowed.
        """


class KernelOracle:
    """If its kernel mixes sizes, it has the witnesses of `scope.smallest` to `scope.size`."""

    def __init__(
        self, searches: Searches, elements: int, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self._searches = searches
        self._elements = elements
        self._scope = scope
        self._smallest = scope.smallest if searches.kernel.mixes_sizes else scope.size
        self._checkpoint = checkpoint
        # The work of building it, which its first step tells.
        self.set_up = 0
        # For a kernel that mixes sizes: the room that its next call gets.
        self._cells = _FIRST_CELLS
        # For most shapes, no set but a single element is ever minimal.
        avoided = subset_of(members(each)[0] for each in scope.avoiding if each.bit_count() == 1)
        self._usable = below(elements) & ~(avoided | scope.excluded)

    def contains(self, within: Subset) -> bool:
        return self.extends(EMPTY, within)

    def extends(self, holding: Subset, within: Subset) -> bool:
        for step in self._counted(self._start(holding, within, 0, 1), enough=1):
            if step.count:
                return True
            self._checkpoint()
        return False

    def parts(self) -> Sequence[int]:
        return range(self._part_count)

    def steps(self, part: int, *, counting: bool, position: bytes = b"") -> Iterator[Step]:
        space = self._start(EMPTY, self._usable, part, self._part_count)
        if position:
            restore(space, position)
            self._cells = _MOST_CELLS
        listed = self._listed_by_size if self._searches.kernel.mixes_sizes else self._listed
        steps = self._counted(space) if counting or space is None else listed(space)
        first, set_up, self.set_up = next(steps), self.set_up, 0
        yield first._replace(work=first.work + set_up)
        yield from steps

    def close(self) -> None:
        pass

    @cached_property
    def _part_count(self) -> int:
        possible = self._may_fit(self._scope.holding, self._usable)
        return self._searches.part_count() if possible else 1

    def _may_fit(self, holding: Subset, within: Subset) -> bool:
        fewest = max(holding.bit_count(), self._smallest)
        return is_inside(holding, within) and fewest <= min(self._scope.size, within.bit_count())

    def _start(self, holding: Subset, within: Subset, part: int, parts: int) -> object | None:
        holding, within = holding | self._scope.holding, within & self._usable
        if not self._may_fit(holding, within):
            return None
        return self._searches.start(members(holding), as_flags(within, self._elements), part, parts)

    def _counted(self, space: object | None, enough: int = NEVER_ENOUGH) -> Iterator[Step]:
        ended = space is None
        if ended:
            yield Step(_WORK_PER_CALL, last=True)
        while not ended:
            found, steps, ended = self._searches.kernel.count(space, enough)
            work, position = work_of(steps, cells=0), partial(saved, space)
            yield Step(work, counted=found, last=ended, position=position)

    def _listed(self, space: object) -> Iterator[Step]:
        ended = False
        while not ended:
            rows = np.empty((_ROWS_PER_BATCH, self._scope.size), np.int32)
            found, steps, ended = self._searches.kernel.run(space, rows, _ROWS_PER_BATCH)
            work, position = work_of(steps, found * self._scope.size), partial(saved, space)
            yield Step(work, _listable(rows[:found]), last=ended, position=position)

    def _listed_by_size(self, space: object) -> Iterator[Step]:
        # A search size by size may spend more on setting up than on its steps.
        steps = entries(space) * _STEPS_PER_ENTRY if self._cells == _FIRST_CELLS else 0
        ended = False
        while not ended:
            work = _FIRST_STEPS if self._cells == _FIRST_CELLS else 0
            row = np.empty((1, self._cells + min(self._scope.size, self._elements)), np.int32)
            found, searched, ended = self._searches.kernel.run(space, row, self._cells, work)
            steps += searched
            *earlier, final = _by_size(row[0, :found]) if found else [row[:0]]
            # They are one call, so only the final step tells the work and the position.
            yield from (Step(rows=_listable(rows)) for rows in earlier)
            position = partial(saved, space)
            yield Step(work_of(steps, found), _listable(final), last=ended, position=position)
            steps, self._cells = 0, min(4 * self._cells, _MOST_CELLS)


def as_flags(subset: Subset, elements: int) -> Flags:
    return np.frombuffer(flags(subset).ljust(elements, b"\0"), np.bool_).copy()


def _by_size(cells: Vertices) -> list[Vertices]:
    """The witnesses in a kernel's long row, as an array for each size."""
    ends = np.flatnonzero(cells == END)
    sizes = np.diff(ends, prepend=-1) - 1
    groups = []
    for size in np.flatnonzero(np.bincount(sizes)).tolist():
        windows = np.ndarray((len(cells) - size, size), np.int32, cells, strides=cells.strides * 2)
        rows = windows[ends[sizes == size] - size]
        rows.sort()
        groups.append(rows)
    return groups


def _listable(rows: Vertices) -> Rows:
    """The empty witness goes as a tuple, since an array without columns is awkward to format."""
    return rows if rows.shape[1] else [()] * len(rows)


def work_of(steps: int, cells: int) -> int:
    return int(steps + _STEPS_PER_CELL * cells) // _STEPS_PER_WORK + _WORK_PER_CALL
