"""Any kernel as an oracle."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from witenum_oracles.native.kernel import NEVER_ENOUGH, Flags, Kernel
from witenum_oracles.protocols import Batch, Checkpoint, Rows, Scope
from witenum_oracles.subsets import EMPTY, Subset, below, flags, is_inside, members, subset_of

# Larger batches cost less for each witness, until their tuples no longer fit the cache.
_ROWS_PER_BATCH = 4096
# For taking turns: a kernel's units in one of those, and what a row's cell and a call cost besides.
_STEPS_PER_WORK = 700
_STEPS_PER_CELL = 3
_WORK_PER_CALL = 20


class Searches(Protocol):
    """Sets up one kernel's searches for the witnesses of one scope."""

    @property
    def kernel(self) -> Kernel: ...

    def part_count(self) -> int:
        """Into how many parts to cut the whole search. The same in every process."""

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> object | None:
        """The kernel's space, or None if plainly there is no witness.

        The witnesses hold `held` and lie in `allowed`, which the search may change. `held` is
        allowed and no larger than the size, and that many elements are allowed.
        """


class KernelOracle:
    def __init__(
        self, searches: Searches, elements: int, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self._searches = searches
        self._elements = elements
        self._scope = scope
        self._checkpoint = checkpoint
        # For most shapes, no set but a single element is ever minimal.
        avoided = subset_of(members(each)[0] for each in scope.avoiding if each.bit_count() == 1)
        self._usable = below(elements) & ~avoided

    def contains(self, within: Subset) -> bool:
        return self.extends(EMPTY, within)

    def extends(self, holding: Subset, within: Subset) -> bool:
        for batch in self._search(holding, within, 0, 1, enough=1, counting=True):
            if batch.count:
                return True
            self._checkpoint()
        return False

    def parts(self) -> Sequence[int]:
        return range(self._part_count)

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        enough = NEVER_ENOUGH if counting else _ROWS_PER_BATCH
        return self._search(
            EMPTY, self._usable, part, self._part_count, enough=enough, counting=counting
        )

    def close(self) -> None:
        pass

    @cached_property
    def _part_count(self) -> int:
        possible = self._may_fit(self._scope.holding, self._usable)
        return self._searches.part_count() if possible else 1

    def _may_fit(self, holding: Subset, within: Subset) -> bool:
        size = self._scope.size
        return is_inside(holding, within) and holding.bit_count() <= size <= within.bit_count()

    def _search(
        self, holding: Subset, within: Subset, part: int, parts: int, *, enough: int, counting: bool
    ) -> Iterator[Batch]:
        holding, within = holding | self._scope.holding, within & self._usable
        space = None
        if self._may_fit(holding, within):
            allowed = np.frombuffer(flags(within).ljust(self._elements, b"\0"), np.bool_).copy()
            space = self._searches.start(members(holding), allowed, part, parts)
        if space is None:
            yield Batch(0, [], last=True, work=_WORK_PER_CALL)
            return
        ended = False
        while not ended:
            rows = np.empty((0 if counting else enough, self._scope.size), np.int32)
            found, work, ended = self._searches.kernel.run(space, rows, enough)
            # The empty witness goes as a tuple: an array without columns is awkward to format.
            listed: Rows = rows[:found] if self._scope.size else [()] * found
            work = (work + _STEPS_PER_CELL * rows[:found].size) // _STEPS_PER_WORK + _WORK_PER_CALL
            yield Batch(found, listed, ended, work=work)
