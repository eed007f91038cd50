"""Finding a node's witnesses by arithmetic on the rows alone, which is far cheaper than a solve."""

import numpy as np

from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.nodes import Mask
from witenum_oracles.constraints.ilp.solver import ROUNDING, ProgramSolver
from witenum_oracles.protocols import Row

# The most numbers that are held at once. More makes an attempt succeed more often, and fail later.
_MOST_CELLS = 2**19
_MOST_FREE = 2_000
# The work of a step in NumPy, and of each number in it.
_STEP_WORK, _CELL_WORK = 30, 0.01


class Enumeration:
    def __init__(self, solver: ProgramSolver, elements: int) -> None:
        self.work = 0.0
        self._solver = solver
        self._elements = elements
        lower, upper = solver.lower[elements:], solver.upper[elements:]
        is_allowed = ~solver.integral[elements:] | (np.rint(lower) == lower)
        # All other variables are fixed, so the selectors alone decide.
        self.is_complete = bool(((lower == upper) & is_allowed).all())

    def switchable(self, values: Vector) -> Mask:
        """For each selector: is this solution still one with only that selector changed?"""
        solver, (rows, columns, entries) = self._solver, self._solver.matrix
        self.work += 2 * (_STEP_WORK + _CELL_WORK * len(entries))
        changed = solver.row_values(values)[rows] + entries * (1 - 2 * values[columns])
        low, high = solver.tolerated_bounds()
        blocked = np.zeros(len(values), np.bool_)
        blocked[columns[(changed < low[rows]) | (changed > high[rows])]] = True
        return ~blocked[: self._elements]

    def witnesses(self, lower: Mask, upper: Mask) -> list[Row] | None:
        """All within these bounds, or None if that takes too much memory. It needs `is_complete`.

        It decides one selector after another, for all partial choices at once, and drops a choice
        when the remaining selectors can't bring some row within its bounds.
        """
        solver, (rows, columns, entries) = self._solver, self._solver.matrix
        free = np.flatnonzero(lower < upper)
        self.work += 5 * (_STEP_WORK + _CELL_WORK * len(entries))
        start = np.concatenate([lower, solver.lower[self._elements :]])
        low, high = solver.tolerated_bounds() - solver.row_values(start)
        is_free = np.zeros(len(start), np.bool_)
        is_free[free] = True
        kept = is_free[columns]
        rows, columns, entries = rows[kept], columns[kept], entries[kept]
        least = np.bincount(rows, np.minimum(entries, 0), len(low))
        most = np.bincount(rows, np.maximum(entries, 0), len(low))
        low, high = low - ROUNDING * (most - least), high + ROUNDING * (most - least)
        if (least > high).any() or (most < low).any():
            return []
        live = np.flatnonzero((least < low) | (most > high))
        if len(free) > _MOST_FREE or len(free) * len(live) > _MOST_CELLS:
            return None
        kept = np.isin(rows, live)
        table = np.zeros((len(free), len(live)))
        table[free.searchsorted(columns[kept]), live.searchsorted(rows[kept])] = entries[kept]
        if (choices := self._choices(table, low[live], high[live])) is None:
            return None
        chosen = np.tile(lower, (len(choices), 1))
        chosen[:, free] = choices
        self.work += len(chosen) + _CELL_WORK * chosen.size
        elements, ends = chosen.nonzero()[1].tolist(), chosen.sum(axis=1).cumsum().tolist()
        return [tuple(elements[first:end]) for first, end in zip([0, *ends], ends, strict=False)]

    def _choices(self, table: Vector, low: Vector, high: Vector) -> Mask | None:
        """The sets of the table's lines whose sums lie within the bounds."""
        gains, losses = np.maximum(table, 0), np.minimum(table, 0)
        lows = low - (gains.sum(axis=0) - gains.cumsum(axis=0))
        highs = high - (losses.sum(axis=0) - losses.cumsum(axis=0))
        sums, steps = np.zeros((1, len(low))), []
        for line, low, high in zip(table, lows, highs, strict=True):
            cells = len(sums) * (len(line) + 1 + self._elements // 8)
            self.work += _STEP_WORK + _CELL_WORK * 2 * sums.size
            if cells > _MOST_CELLS:
                return None
            both = np.concatenate([sums, sums + line])
            survivors = ((both >= low) & (both <= high)).all(axis=1).nonzero()[0]
            if not len(survivors):
                return np.empty((0, len(table)), np.bool_)
            steps.append((survivors, len(sums)))
            sums = both[survivors]
        choices, places = np.empty((len(sums), len(table)), np.bool_), np.arange(len(sums))
        for column, (survivors, before) in reversed(list(enumerate(steps))):
            choices[:, column], places = np.divmod(survivors[places], before)
        return choices
