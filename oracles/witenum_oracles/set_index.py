"""Two indexes over known sets: which lie inside a given set, and which hold it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from witenum_oracles.subsets import EMPTY, Subset, below, highest, is_inside, members, subset_of

# For each bit of a byte: a table from the byte to that bit, as a binary digit.
_DIGITS = [bytes(b"01"[byte >> bit & 1] for byte in range(256)) for bit in range(8)]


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
        self._columns: dict[int, Subset] = {}
        for each in sets:
            self.add(each)

    def add(self, new: Subset) -> None:
        place, elements = len(self.sets), members(new)
        for element in elements:
            self._places[element].append(place)
        self.sets.append(new)
        self.by_size[len(elements)].append(new)
        self._by_highest[highest(new)].append(new)
        self._columns.clear()
        self.involved |= new
        if len(elements) == 1:
            self._singletons |= new

    def holding(self, element: int) -> Iterator[Subset]:
        return map(self.sets.__getitem__, self._places.get(element, ()))

    def inside(self, outer: Subset) -> Iterator[Subset]:
        return (each for some in self._buckets(outer) for each in some if is_inside(each, outer))

    def one_inside(self, outer: Subset) -> Subset | None:
        return next(self.inside(outer), None)

    def any_inside(self, outer: Subset) -> bool:
        """Quicker than `one_inside` for many look-ups between two additions."""
        if sum(map(len, self._buckets(outer))) <= len(self._places):
            return self.one_inside(outer) is not None
        # A set lies inside unless it has one of the other elements.
        outside = EMPTY
        for element in members(self.involved & ~outer):
            if element not in self._columns:
                self._columns[element] = subset_of(self._places[element])
            outside |= self._columns[element]
        return outside != below(len(self.sets))

    def completing(self, subset: Subset, added: Subset) -> Subset:
        """Each element that is all that `subset` lacks of a set that meets `added`, or is one."""
        found, outside = self._singletons, ~subset
        for element in members(added & self.involved):
            for each in self.holding(element):
                if (lacking := each & outside).bit_count() == 1:
                    found |= lacking
        return found

    def _buckets(self, outer: Subset) -> Iterator[list[Subset]]:
        """The sets whose highest element is in `outer`, and the empty one."""
        tops = highest(EMPTY), *members(outer & self.involved)
        return filter(None, map(self._by_highest.get, tops))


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
        self._width = elements // 8 + 1
        self._matrix = bytearray()
        self._columns: dict[int, tuple[int, Subset]] = {}

    @property
    def sets(self) -> list[Subset]:
        return [*self._sets, *self._small_sets]

    def add(self, new: Subset) -> None:
        if new.bit_count() > self._small:
            self._sets.append(new)
            self._matrix += new.to_bytes(self._width, "little")
        else:
            self._small_sets.add(new)

    def cover(self, subset: Subset) -> bool:
        """Does one of the sets hold all of `subset`?"""
        if subset in self._small_sets:
            return True
        rows = below(len(self._sets))
        while rows:
            lacking = subset & ~self._sets[highest(rows)]
            if not lacking:
                return True
            rows &= self._column(highest(lacking))
        return False

    def around(self, subset: Subset) -> list[Subset]:
        """The sets that hold all of a small `subset`."""
        rows = below(len(self._sets))
        for element in members(subset):
            rows &= self._column(element)
        return [self._sets[row] for row in members(rows)]

    def _column(self, element: int) -> Subset:
        rows_read, column = self._columns.get(element, (0, EMPTY))
        if rows_read < len(self._sets):
            unread = self._matrix[rows_read * self._width + element // 8 :: self._width]
            column |= int(unread.translate(_DIGITS[element % 8])[::-1], 2) << rows_read
            self._columns[element] = len(self._sets), column
        return column
