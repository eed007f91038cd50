"""How much each candidate is like the known witnesses.

In real tests elements stand in for each other, as parts in series do. Call a witness less one
element a core. Where core + a is a witness, count whether core + b is one too, or lies in a no. The
more often it is one, the likelier b completes the next core that a completes.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from witenum.strategies.candidates import Array
from witenum.strategies.split.learning.table import Status, Table

# Before any evidence, b is taken to have stood in for a so many times, in so many trials.
_PRIOR_AGREEMENTS, _PRIOR_TRIALS = 0.1, 0.3
# The numbers that one update may work through. Beyond that it looks at some of the cores only.
_MOST_WORK = 8_000_000


class Likeness(NamedTuple):
    """An entry for each core, and each element b that makes an open candidate of it."""

    numbers: Array
    # The chance that b stands in for an element that completes the core: the best, and the mean.
    best: Array
    mean: Array
    # How many of the core's elements b has never been in a witness with.
    strangers: Array


_NONE = Likeness(*[np.empty(0, np.intp)] * 4)


class Analogies:
    def __init__(self, table: Table, smaller: "Analogies | None") -> None:
        self._table = table
        # Agreements and trials, for each a and b. Those of the smaller sizes still count.
        self._inherited: Array = np.zeros((2, table.elements, table.elements))
        if smaller and smaller._table.among == table.among:
            self._inherited = smaller.counts
        self.counts: Array = self._inherited
        # For each core and each element, the number of the candidate that they make together.
        self._cores: dict[tuple[int, ...], Array] = {}
        # Which elements have been in one witness together.
        self._partners = np.zeros((table.elements, table.elements), bool)
        self.work = 0

    def add(self, witness: list[int]) -> None:
        table = self._table
        self._partners[np.ix_(witness, witness)] = True
        for core in combinations(witness, table.width - 1):
            if core not in self._cores:
                rows = np.empty((table.elements, table.width), np.intp)
                rows[:, :-1], rows[:, -1] = core, np.arange(table.elements)
                numbers = self._cores[core] = table.number_of(np.sort(rows).T).astype(np.int32)
                numbers[list(core)] = table.total

    def likeness(self, random: np.random.Generator) -> Likeness:
        if not self._cores:
            return _NONE
        numbers = np.array(list(self._cores.values()))
        status = self._table.status[numbers]
        members = np.array(list(self._cores), np.intp)
        work = np.count_nonzero(status == Status.WITNESS) * self._table.elements
        if work > _MOST_WORK:
            chosen = random.random(len(numbers)) < _MOST_WORK / work
            numbers, status, members = numbers[chosen], status[chosen], members[chosen]
        self.work = min(int(work), _MOST_WORK)
        completes = status == Status.WITNESS
        evidence = np.stack([completes, status >= Status.NO], 1)
        self.counts = self._inherited.copy()
        for element in np.flatnonzero(completes.any(0)):
            self.counts[:, element] += evidence[completes[:, element]].sum(0, dtype=np.int32)
        agreements, trials = self.counts
        replaces = ((agreements + _PRIOR_AGREEMENTS) / (trials + _PRIOR_TRIALS)).astype(np.float32)
        useful = (status == Status.OPEN).any(1)
        if not useful.any():
            return _NONE
        cores, elements = np.nonzero(completes[useful])
        _, starts, known = np.unique(cores, return_index=True, return_counts=True)
        chances, wanted = replaces[elements], status[useful] == Status.OPEN
        best = np.maximum.reduceat(chances, starts)
        mean = np.add.reduceat(chances, starts) / known[:, None]
        strangers = (~self._partners[members[useful]]).sum(1)
        return Likeness(*(each[wanted] for each in (numbers[useful], best, mean, strangers)))
