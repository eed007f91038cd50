"""The sets that are known to hold no witness."""

from witenum_oracles.subsets import EMPTY, Subset, below, highest, members

# For each bit of a byte: a table from the byte to that bit, as a binary digit.
_DIGITS = [bytes(b"01"[byte >> bit & 1] for byte in range(256)) for bit in range(8)]


class Nos:
    """The nos are the rows of a bit matrix, so an element's column names those that hold it.

    Columns are read on demand: most elements of a large universe are never looked up.
    """

    def __init__(self, elements: int, size: int) -> None:
        self._size = size
        self._nos: list[Subset] = []
        self._width = elements // 8 + 1
        self._matrix = bytearray()
        self._columns: dict[int, tuple[int, Subset]] = {}
        # A refuted candidate says nothing of any other, so it stays out of the matrix.
        self._candidates: set[Subset] = set()

    def add(self, no: Subset) -> None:
        if no.bit_count() > self._size:
            self._nos.append(no)
            self._matrix += no.to_bytes(self._width, "little")
        else:
            self._candidates.add(no)

    def cover(self, subset: Subset) -> bool:
        """Does a known no hold all of `subset`?"""
        if subset in self._candidates:
            return True
        rows = below(len(self._nos))
        while rows:
            lacking = subset & ~self._nos[highest(rows)]
            if not lacking:
                return True
            rows &= self._column(highest(lacking))
        return False

    def around(self, subset: Subset) -> list[Subset]:
        """The known nos that hold all of a small `subset`."""
        rows = below(len(self._nos))
        for element in members(subset):
            rows &= self._column(element)
        return [self._nos[row] for row in members(rows)]

    def _column(self, element: int) -> Subset:
        rows_read, column = self._columns.get(element, (0, EMPTY))
        if rows_read < len(self._nos):
            unread = self._matrix[rows_read * self._width + element // 8 :: self._width]
            column |= int(unread.translate(_DIGITS[element % 8])[::-1], 2) << rows_read
            self._columns[element] = len(self._nos), column
        return column
