"""Sampling candidates uniformly, many at a time."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from random import Random

import numpy as np
from numpy.typing import NDArray

from witenum.core.definition import Definition
from witenum_oracles.graph import Vertices
from witenum_oracles.subsets import Subset, below, members, subset_of

# Floyd's method is quadratic in the size, and takes a call for each pick. So larger sets are drawn
# one by one, as are fewer sets than picks.
_MOST_PICKS_AT_ONCE = 100
_DRAWS_AHEAD = 256


class Candidates:
    """Sets among which each witness occurs exactly once. There are `total` of them.

    A candidate is the held elements and some of the others or, where the problem has regions, an
    anchor and some of its region. A stratum has the candidates of one size from equally wide pools.
    """

    def __init__(self, definition: Definition, seed: int) -> None:
        self._random = Random(f"witenum sampling {seed}")
        self._generator = np.random.default_rng(self._random.getrandbits(128))
        holding = definition.selection.holding
        decided = holding | definition.selection.excluded
        self._regions = definition.regions() if definition.regions and not decided else None
        self._held = np.array(members(holding), np.int32)
        if self._regions:
            self._pool, widths, fixed = self._regions.targets, self._regions.degrees, 1
        else:
            self._pool = np.array(members(below(len(definition.universe)) & ~decided), np.int32)
            widths, fixed = np.array([len(self._pool)]), len(self._held)
        self._by_width = np.argsort(widths, kind="stable")
        groups = np.unique(widths[self._by_width], return_index=True, return_counts=True)
        strata = [
            (size - fixed, width, first, pools)
            for width, first, pools in np.transpose(groups).tolist()
            for size in definition.possible_sizes
            if 0 <= size - fixed <= width
        ]
        self._strata = np.array(strata, np.int64)
        self._ends = list(accumulate(pools * math.comb(n, k) for k, n, _, pools in strata))
        self.total = self._ends[-1] if strata else 0

    def draw(self, count: int) -> Iterator[Vertices]:
        """So many, independently: an array for each size, with a candidate in each row."""
        strata = self._strata[self._choose_strata(count)]
        for picks in np.unique(strata[:, 0]).tolist():
            _, widths, firsts, pools = strata[strata[:, 0] == picks].T
            places = self._distinct(picks, widths)
            if self._regions:
                fixed = self._by_width[firsts + self._generator.integers(pools), None]
                places += self._regions.starts[fixed]
            else:
                fixed = np.tile(self._held, (len(places), 1))
            yield np.sort(np.hstack([fixed, self._pool[places]], dtype=np.int32))

    def one_by_one(self) -> Iterator[Subset]:
        while True:
            rows = [row for rows in self.draw(_DRAWS_AHEAD) for row in rows.tolist()]
            self._random.shuffle(rows)
            yield from map(subset_of, rows)

    def _choose_strata(self, count: int) -> NDArray[np.intp]:
        """In whole numbers, so that no rounding favors a stratum."""
        if len(self._ends) == 1:
            return np.zeros(count, np.intp)
        if self.total < 2**63:
            ranks = self._generator.integers(self.total, size=count)
            return np.searchsorted(self._ends, ranks, side="right")
        ends, rank = self._ends, self._random.randrange
        return np.array([bisect_right(ends, rank(self.total)) for _ in range(count)], np.intp)

    def _distinct(self, picks: int, widths: NDArray[np.int64]) -> NDArray[np.int64]:
        """For each width, so many different numbers below it."""
        if picks > min(_MOST_PICKS_AT_ONCE, len(widths)):
            return np.array([self._generator.choice(each, picks, replace=False) for each in widths])
        columns = np.empty((picks, len(widths)), np.int64)
        for column in range(picks):
            highest = widths - picks + column
            drawn = self._generator.integers(highest + 1)
            columns[column] = np.where((columns[:column] == drawn).any(axis=0), highest, drawn)
        return columns.T
