"""Dropping, from a kernel's array of witnesses, nearly all that cost too much to matter."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from witenum.engine.best.cost_order import CostOrder
from witenum_oracles.graph import Vertices
from witenum_oracles.protocols import Cost

# Up to here the pairs' weights are kept in a matrix, which is quicker to read than a sorted list.
_MOST_CELLS = 2**25


class Filtered(NamedTuple):
    rows: Vertices
    # Of each, in coarse weights.
    sums: NDArray[np.int64]
    # If there was no room for all, the others' keys are at least this.
    cutoff: int | None


class CostFilter:
    """It has coarse weights: each is its true one divided by `grain`, and rounded down."""

    def __init__(
        self, weights: Sequence[int], pairs: Mapping[tuple[int, int], int], grain: int
    ) -> None:
        self._weights = np.array(weights, np.int64)
        self._has_weights = any(weights)
        self._pairs = _PairWeights(len(weights), pairs) if pairs else None
        self._grain = grain

    def filtered(self, rows: Vertices, order: CostOrder, *, all_count: bool) -> Filtered:
        """Unless `all_count`, some rows may yet prove to be no witnesses, and take up no room."""
        highest = order.ceiling
        if order.cutoff is not None:
            highest = min(highest, order.cutoff - 1)
        rows, sums = self._up_to(rows, highest if highest == math.inf else highest // self._grain)
        # A true key is at least `grain * sum`, and less than `grain * (sum + error + 1)`.
        size, room = rows.shape[1], order.room
        error = 0 if self._grain == 1 else size + (math.comb(size, 2) if self._pairs else 0)
        if order.floor > -math.inf:
            floor = order.floor // self._grain
            above = sums >= floor - error
            rows, sums = rows[above], sums[above]
            # Those that may still be below the floor take up no room either.
            room += int((sums <= floor).sum()) if error else 0
        if order.restrictions.rules:
            likely = order.restrictions.likely(rows)
            rows, sums = rows[likely], sums[likely]
        if not all_count or len(sums) <= room:
            return Filtered(rows, sums, None)
        places = sums.argpartition(int(room))
        last = int(sums[places[int(room)]])
        kept = np.flatnonzero(sums <= last + error) if error else places[: int(room)]
        return Filtered(rows[kept], sums[kept], (last + error + 1) * self._grain if error else last)

    def _up_to(self, rows: Vertices, highest: Cost) -> tuple[Vertices, NDArray[np.int64]]:
        """A row is dropped as soon as the lightest possible pairs couldn't save it."""
        sums = np.zeros(len(rows), np.int64)
        for column in rows.T if self._has_weights else ():
            sums += self._weights.take(column)
        pairs = list(combinations(range(rows.shape[1]), 2)) if self._pairs else []
        while True:
            lightest = len(pairs) * self._pairs.lightest if self._pairs else 0
            if highest < math.inf and not (kept := sums <= int(highest) - lightest).all():
                rows, sums = rows.compress(kept, axis=0), sums[kept]
            if not (self._pairs and pairs and len(rows)):
                return rows, sums
            one, other = pairs.pop()
            sums += self._pairs.of(rows[:, one], rows[:, other])


class _PairWeights:
    def __init__(self, elements: int, pairs: Mapping[tuple[int, int], int]) -> None:
        self.lightest = min(0, *pairs.values())
        self._elements = elements
        ends = np.array(list(pairs), np.int64)
        cells, values = ends[:, 0] * elements + ends[:, 1], np.array(list(pairs.values()), np.int64)
        self._cells: NDArray[np.int64] | None = None
        if elements**2 <= _MOST_CELLS:
            self._values = np.zeros(elements**2, np.min_scalar_type(-abs(values).max() - 1))
            self._values[cells] = values
        else:
            order = cells.argsort()
            self._cells = np.append(cells[order], elements**2)
            self._values = np.append(values[order], 0)

    def of(self, lower: Vertices, upper: Vertices) -> NDArray[np.int64]:
        cells = lower.astype(np.int64) * self._elements + upper
        if self._cells is None:
            return self._values.take(cells)
        places = self._cells.searchsorted(cells)
        return np.where(self._cells.take(places) == cells, self._values.take(places), 0)
