"""Every candidate of one size, with a number and a status."""

from collections.abc import Iterable
from enum import IntEnum
from math import comb

import numpy as np

from witenum.strategies.candidates import Array, candidate_arrays
from witenum.strategies.tasks import Goal, Pause, Task
from witenum_oracles.black_box.matrices import matrix_of
from witenum_oracles.subsets import EMPTY, Subset, below, is_inside, members, subset_of


class Status(IntEnum):
    NEITHER = 0  # It holds a smaller yes, or is no candidate at all.
    OPEN = 1
    NO = 2
    WITNESS = 3


class Table:
    """The candidates that have only elements of `among`, besides those of `goal.holding`.

    A row holds the places of those elements in `free`, rising.
    """

    def __init__(self, goal: Goal, size: int, among: Subset) -> None:
        self._goal = goal
        self._size = size
        self.among = among
        self.free = members(among)
        self.elements = len(self.free)
        self._place = {element: place for place, element in enumerate(self.free)}
        self.width = size - goal.holding.bit_count()
        self.total = comb(self.elements, self.width)
        # A candidate's number is its rank in colexicographic order: a term for each element.
        self._terms = np.zeros((self.width, self.elements), np.intp)
        for column in range(self.width):
            terms = (comb(place, column + 1) for place in range(self.elements))
            self._terms[column] = [min(term, self.total) for term in terms]
        # The last entry stands for every set that is no candidate.
        self.status = np.zeros(self.total + 1, np.int8)
        # The candidates that were open at the last `compact`: their numbers, and their rows as
        # columns. `places` leads back from a number to its place in these.
        self.places = np.zeros(self.total, np.intp)
        self.numbers = np.empty(0, np.intp)
        self.columns = np.empty((self.width, 0), np.intp)

    def fill(self, yeses: list[Subset], nos: list[Subset]) -> Task:
        goal, arrays = self._goal, []
        smaller = [subset_of(row) for row in map(self.row, yeses) if len(row) < self.width]
        for rows in candidate_arrays(EMPTY, below(self.elements), self.width, smaller, 1 << 16):
            arrays.append(rows.T)
            yield Pause()
        self.columns = np.concatenate([self.columns, *arrays], 1)
        self.numbers = self.number_of(self.columns)
        self.status[self.numbers] = Status.OPEN
        nos = sorted(
            (no for no in nos if is_inside(goal.holding, no)), key=int.bit_count, reverse=True
        )
        for start in range(0, len(nos), 64):
            # For each element, a bit for each of 64 nos that holds it.
            some = self.flags(nos[start : start + 64])
            bits = (some.T << np.arange(len(some), dtype=np.uint64)).sum(1, dtype=np.uint64)
            self.status[self.numbers[np.bitwise_and.reduce(bits[self.columns]) != 0]] = Status.NO
            self.compact()
            yield Pause()
        self.compact()

    def number_of(self, columns: Array | list[int]) -> Array:
        return np.asarray(sum(self._terms[at, columns[at]] for at in range(self.width)))

    def flags(self, subsets: list[Subset]) -> Array:
        """A row for each set, which is true at the places of its elements."""
        return matrix_of(subsets, self._goal.elements).take(self.free, 1)

    def holds(self, subset: Subset) -> bool:
        return is_inside(subset, self.among | self._goal.holding)

    def subset(self, row: Iterable[int]) -> Subset:
        return self._goal.holding | subset_of(map(self.free.__getitem__, row))

    def row(self, subset: Subset) -> list[int]:
        return [self._place[element] for element in members(subset & ~self._goal.holding)]

    def open_inside(self, subset: Subset) -> Array:
        """The places in `numbers` of the candidates in `subset` that are still open."""
        subset &= self.among | self._goal.holding
        if subset.bit_count() == self._size and is_inside(self._goal.holding, subset):
            number = int(self.number_of(self.row(subset)))
            is_open = self.status[number] == Status.OPEN
            return self.places[number : number + int(is_open)]
        [present] = self.flags([subset])
        places = np.flatnonzero(present[self.columns[0]])
        for column in self.columns[1:]:
            places = places[present[column[places]]]
        return np.compress(self.status[self.numbers[places]] == Status.OPEN, places)

    def compact(self) -> None:
        still_open = self.status[self.numbers] == Status.OPEN
        self.numbers, self.columns = self.numbers[still_open], self.columns.compress(still_open, 1)
        self.places[self.numbers] = np.arange(len(self.numbers))
