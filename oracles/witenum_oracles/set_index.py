"""Two indexes over known sets: which lie inside a given set, and which hold it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import chain
from operator import or_

from witenum_oracles.subsets import (
    EMPTY,
    Subset,
    below,
    highest,
    is_inside,
    members,
    single,
    subset_of,
)

# For each bit of a byte: a table from the byte to that bit, as a binary digit.
_DIGITS = [bytes(b"01"[byte >> bit & 1] for byte in range(256)) for bit in range(8)]
# In steps that each look at one set: what it takes to begin on columns, and to read their bits.
_STEPS_TO_BEGIN, _BITS_PER_STEP = 30, 4000
# A set that lacks no more elements takes the place of those inside it. Each costs a column.
_FEW_LACKING = 24


class SubsetIndex:
    """Small sets, such as witnesses, indexed to tell which of them lie inside another set."""

    def __init__(self, sets: Iterable[Subset] = ()) -> None:
        self.sets: list[Subset] = []
        self.by_size: defaultdict[int, list[Subset]] = defaultdict(list)
        # The elements that occur in any of the sets, and those that are one by themselves.
        self.involved = self._singletons = EMPTY
        self._by_highest: defaultdict[int, list[Subset]] = defaultdict(list)
        # For an element, the places in `sets` of those that hold it: as a list, and as a set.
        self._places: defaultdict[int, list[int]] = defaultdict(list)
        self._columns: dict[int, tuple[int, Subset]] = {}
        for each in sets:
            self.add(each)

    def add(self, new: Subset) -> None:
        place, elements = len(self.sets), members(new)
        for element in elements:
            self._places[element].append(place)
        self.sets.append(new)
        self.by_size[len(elements)].append(new)
        self._by_highest[highest(new)].append(new)
        self.involved |= new
        if len(elements) == 1:
            self._singletons |= new

    def count(self, element: int) -> int:
        return len(self._places.get(element, ()))

    def holding(self, element: int) -> Iterator[Subset]:
        return map(self.sets.__getitem__, self._places.get(element, ()))

    def inside(self, outer: Subset) -> Iterator[Subset]:
        buckets = self._buckets(outer)
        if not self._columns_beat(sum(map(len, buckets)), outer):
            yield from (each for some in buckets for each in some if is_inside(each, outer))
            return
        # A set lies inside unless it has one of the other elements.
        outside = reduce(or_, map(self._column, members(self.involved & ~outer)), EMPTY)
        if places := below(len(self.sets)) ^ outside:
            yield self.sets[highest(places)]  # Often no more is wanted, and listing takes long.
            yield from map(self.sets.__getitem__, members(places)[:-1])

    def one_inside(self, outer: Subset) -> Subset | None:
        return next(self.inside(outer), None)

    def any_inside(self, outer: Subset) -> bool:
        return self.one_inside(outer) is not None

    def completing(self, subset: Subset, added: Subset) -> Subset:
        """Each element that is all that `subset` lacks of a set that meets `added`, or is one.

        It may also name those that complete another set.
        """
        found, outside = self._singletons, ~subset
        places = [self._places[element] for element in members(added & self.involved)]
        if self._columns_beat(sum(map(len, places)) // 2, subset):
            columns = {each: self._column(each) for each in members(self.involved & outside)}
            return found | _sole_holders(columns)
        for each in map(self.sets.__getitem__, chain.from_iterable(places)):
            if (lacking := each & outside).bit_count() == 1:
                found |= lacking
        return found

    def _columns_beat(self, sets: int, subset: Subset) -> bool:
        """Is reading the columns of the elements outside `subset` quicker than so many sets?"""
        if sets <= _STEPS_TO_BEGIN:
            return False
        steps_per_column = 2 + len(self.sets) // _BITS_PER_STEP
        return sets > _STEPS_TO_BEGIN + (self.involved & ~subset).bit_count() * steps_per_column

    def _column(self, element: int) -> Subset:
        places = self._places[element]
        read, column = self._columns.get(element, (0, EMPTY))
        if read < len(places):
            column |= subset_of(places[read:])
            self._columns[element] = len(places), column
        return column

    def _buckets(self, outer: Subset) -> list[list[Subset]]:
        """The sets whose highest element is in `outer`, and the empty one."""
        tops = highest(EMPTY), *members(outer & self.involved)
        return list(filter(None, map(self._by_highest.get, tops)))


class SupersetIndex:
    """Large sets, such as those that said no, indexed to tell which of them hold another set.

    They are the rows of a bit matrix, so an element's column names those that hold it. Columns are
    read on demand: most elements of a large universe are never looked up. A set of at most `small`
    elements is found only by itself, and stays out of the matrix.
    """

    def __init__(self, elements: int, small: int = 0) -> None:
        self._small = small
        self._small_sets: set[Subset] = set()
        self._sets: list[Subset] = []
        # The rows that aren't known to lie inside a later one.
        self._live = EMPTY
        self._everything = below(elements)
        self._width = elements // 8 + 1
        self._matrix = bytearray()
        self._columns: dict[int, tuple[int, Subset]] = {}

    @property
    def sets(self) -> list[Subset]:
        return [*map(self._sets.__getitem__, members(self._live)), *self._small_sets]

    def add(self, new: Subset) -> None:
        if new.bit_count() > self._small:
            if (lacking := self._everything & ~new).bit_count() <= _FEW_LACKING:
                self._live &= reduce(or_, map(self._column, members(lacking)), EMPTY)
            self._live |= single(len(self._sets))
            self._sets.append(new)
            self._matrix += new.to_bytes(self._width, "little")
        else:
            self._small_sets.add(new)

    def cover(self, subset: Subset) -> bool:
        """Does one of the sets hold all of `subset`?"""
        if subset in self._small_sets:
            return True
        rows = self._live
        while rows:
            lacking = subset & ~self._sets[highest(rows)]
            if not lacking:
                return True
            rows &= self._column(highest(lacking))
        return False

    def around(self, subset: Subset) -> list[Subset]:
        """The sets that hold all of a small `subset`."""
        rows = self._live
        for element in members(subset):
            rows &= self._column(element)
        return [self._sets[row] for row in members(rows)]

    def largest_around(self, subset: Subset) -> Subset:
        """For a set that they cover."""
        return max(self.around(subset), key=int.bit_count, default=subset)

    def needed(self, subset: Subset) -> Subset:
        """Each element without which one of the sets holds `subset`."""
        lacking = {each: self._live & ~self._column(each) for each in members(subset)}
        return _sole_holders(lacking)

    def _column(self, element: int) -> Subset:
        rows_read, column = self._columns.get(element, (0, EMPTY))
        if rows_read < len(self._sets):
            unread = self._matrix[rows_read * self._width + element // 8 :: self._width]
            column |= int(unread.translate(_DIGITS[element % 8])[::-1], 2) << rows_read
            self._columns[element] = len(self._sets), column
        return column


def _sole_holders(columns: dict[int, Subset]) -> Subset:
    """The elements whose column has a row that no other has."""
    once = again = EMPTY
    for column in columns.values():
        again |= once & column
        once |= column
    once ^= again
    return subset_of(element for element, column in columns.items() if column & once)
