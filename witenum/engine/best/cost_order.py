"""The cheapest witnesses that have been met, and which of them are proven to come next.

Here a lower cost is always better. A cost in that form is called a key.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable
from heapq import heappop, heappush, nsmallest
from operator import itemgetter
from typing import TypeAlias

from witenum.engine.best.restrictions import Restrictions, RowTest
from witenum_oracles.protocols import Cost, Row

Entry: TypeAlias = tuple[Cost, Row]


class CostOrder:
    """Any method may add any witness, any number of times. Each is released once, cheapest first.

    No more than about `capacity` of them wait. If the list is to go on past those, `reopen` makes
    room, and the methods have to start again.

    With `any_order`, all that are within the ceiling count as tied with the best.
    """

    def __init__(
        self,
        limit: float,
        capacity: float,
        ceiling_of: Callable[[Cost], Cost] | None,
        restrictions: Restrictions,
        *,
        ceiling_only_falls: bool,
        exact: bool,
        any_order: bool,
    ) -> None:
        # How many more may be released.
        self.left = limit
        # No witness that hasn't been added is cheaper.
        self.bound: Cost = -math.inf
        # The key of the last that was released, and the highest that is wanted.
        self.floor: Cost = -math.inf
        self.ceiling: Cost = math.inf
        # The lowest key of a witness for which there was no room.
        self.cutoff: Cost | None = None
        self.restrictions = restrictions
        self._through: Cost = -math.inf
        self._capacity = capacity
        # From the best key to the ceiling. It is None once the best is known.
        self._ceiling_of = ceiling_of
        self._ceiling_only_falls = ceiling_only_falls
        self._exact = exact
        self._any_order = any_order
        # What an earlier run released, in its order, and then all others that wait.
        self._earlier: deque[Entry] = deque()
        self._heap: list[Entry] = []
        self._waiting: set[Row] = set()
        # With exact keys, only those at the floor: the others are told by their keys.
        self._released: set[Row] = set()

    @property
    def room(self) -> float:
        """Of the witnesses at or above the floor, only so many of the cheapest can matter."""
        return min(self.left, self._capacity) + len(self._released)

    @property
    def proven(self) -> Cost:
        """Every witness that is cheaper than this is waiting, or was released."""
        return self.bound if self.cutoff is None else min(self.bound, self.cutoff)

    @property
    def enough(self) -> Cost:
        """With whole keys: once the bound reaches this, all that is wanted and waits is proven."""
        return min(self.ceiling + 1, math.inf if self.cutoff is None else self.cutoff)

    @property
    def is_complete(self) -> bool:
        if self.restrictions.admit_nothing:
            return True
        exhausted = self.bound == math.inf and self.cutoff is None
        passed = self.proven > self.ceiling or self._through >= self.ceiling > -math.inf
        return (exhausted or passed) and not self.has_proven

    @property
    def has_proven(self) -> bool:
        waiting = self._earlier or self._heap
        proven = math.inf if self._all_tie else self.proven
        return bool(waiting) and waiting[0][0] <= min(proven, self.ceiling)

    @property
    def needs_room(self) -> bool:
        return self.cutoff is not None and self.cutoff <= self.bound

    @property
    def _all_tie(self) -> bool:
        return self._any_order and self.floor > -math.inf

    def add(self, entries: Iterable[Entry], passes: RowTest | None = None) -> None:
        # With the cheapest first, the fewest need the test.
        admit = self.restrictions.admit if self.restrictions.tests else None
        for key, row in sorted(entries) if passes else entries:
            if self._wants(key, row) and (not admit or admit(row)) and (not passes or passes(row)):
                heappush(self._heap, (key, row))
                self._waiting.add(row)
                if len(self._heap) > 2 * min(self.left, self._capacity):
                    self._trim()
        if self._heap and self._ceiling_of and self._ceiling_only_falls:
            self.ceiling = self._ceiling_of(self._heap[0][0])

    def admitted(self, rows: list[Row]) -> list[Row]:
        """Those that are worth working a cost out for."""
        return list(filter(self.restrictions.admit, rows)) if self.restrictions.tests else rows

    def pass_over(self, key: Cost) -> None:
        """For lack of room, witnesses were left out that cost this or more."""
        self.cutoff = key if self.cutoff is None else min(key, self.cutoff)

    def restore(self, entries: list[Entry], through: Cost) -> None:
        """An earlier run's start of the list, with every witness up to the key `through`."""
        self._earlier, self._through = deque(sorted(entries, key=itemgetter(0))), through
        self.bound = max([through, *(key for key, _ in entries)])
        self._waiting = {row for _, row in entries}

    def next_proven(self, most: int) -> list[Entry]:
        cheapest = nsmallest(int(min(most, self.left)), self._earlier or self._heap)
        return [each for each in cheapest if each[0] <= min(self.proven, self.ceiling)]

    def release(self, most: int) -> list[Entry]:
        released: list[Entry] = []
        while self.left and len(released) < most and self.has_proven:
            key, row = self._earlier.popleft() if self._earlier else heappop(self._heap)
            key = self.floor if self._all_tie else key
            if self._ceiling_of:
                self.ceiling, self._ceiling_of = self._ceiling_of(key), None
            if self._exact and key > self.floor:
                self._released.clear()
            # Rounding must not make the list's costs go back.
            self.floor = max(self.floor, key)
            self._waiting.remove(row)
            self._released.add(row)
            self.left -= 1
            released.append((self.floor, row))
        return released

    def reopen(self, growth: int) -> None:
        self.bound, self.cutoff = self.proven, None
        self._capacity *= growth

    def unproven(self) -> list[Entry]:
        waiting = [*self._earlier, *sorted(self._heap)]
        cheapest = waiting[: int(min(self.left, len(waiting)))]
        ceiling = self._ceiling_of(cheapest[0][0]) if cheapest and self._ceiling_of else None
        return [
            each for each in cheapest if each[0] <= (self.ceiling if ceiling is None else ceiling)
        ]

    def _wants(self, key: Cost, row: Row) -> bool:
        if key > self.ceiling or (self._exact and key < self.floor):
            return False
        if self.cutoff is not None and key >= self.cutoff:
            return False
        return row not in self._waiting and row not in self._released

    def _trim(self) -> None:
        kept = int(min(self.left, self._capacity))
        self._heap.sort()
        self.pass_over(self._heap[kept][0])
        self._waiting.difference_update(row for _, row in self._heap[kept:])
        del self._heap[kept:]
