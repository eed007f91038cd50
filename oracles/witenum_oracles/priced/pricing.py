"""Prices from one linear program. Any prices give a true bound, so they are rounded, and all that
follows from them is exact, whatever HiGHS's tolerances.
"""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from witenum_oracles.constraints.ilp.highs import Highs, Vector
from witenum_oracles.constraints.model import selector
from witenum_oracles.native.kernel import Flags, Numbers
from witenum_oracles.priced.rows import LinearRows, span
from witenum_oracles.protocols import Checkpoint, GaveUp
from witenum_oracles.subsets import Subset, members

# The most that the magnitudes in a sum may add up to. A few such sums still fit 64 bits.
_LARGEST = 2**58
# A listing tries so many rows as its cost, the longest weighted ones. Each takes a linear program.
_ROWS_TRIED = 4
# Of reading a term, of a linear program, and of each term in each of its pivots.
_WORK_PER_TERM, _WORK_PER_PROGRAM, _WORK_PER_PIVOT = 1, 500, 0.01


@dataclass(frozen=True)
class Pricing:
    """A witness's cost, times `scale`, is at least `bound`, plus `flips` for each element in which
    it differs from `base`, plus each row's price times its distance from the limit that is priced.
    """

    weights: Numbers
    scale: int
    bound: int
    base: Flags
    flips: Numbers
    # Positive on a row's low limit, and negative on its high one.
    prices: Numbers

    @property
    def least_cost(self) -> int:
        return -(-self.bound // self.scale)

    def gap(self, ceiling: int) -> int:
        """What a witness that costs at most `ceiling` can spend on flips and slack."""
        return max(-1, ceiling * self.scale - self.bound)

    def tightness(self, ceiling: int) -> float:
        """The shares of the gap that the flips take, added up. More means a smaller search."""
        return float(np.minimum(self.flips / (self.gap(ceiling) + 1), 1).sum())


class Relaxation:
    """Some rows and one for the size, as arrays with an entry for each term."""

    def __init__(
        self,
        rows: LinearRows,
        sizes: range,
        holding: Subset,
        excluded: Subset,
        checkpoint: Checkpoint,
    ) -> None:
        self.elements, self.sizes = rows.elements, sizes
        if not self.elements:
            raise GaveUp
        rows.add([(selector(each), 1) for each in range(self.elements)], sizes[0], sizes[-1])
        spans = list(map(span, rows.limits))
        if any(most - least > _LARGEST for least, most in spans):
            raise GaveUp
        self.least, self.most = np.array(spans, np.int64).reshape(-1, 2).T
        self.low, self.high = np.array([*rows.limits.values()], np.int64).reshape(-1, 2).T
        terms = np.array([*chain.from_iterable(rows.limits)], np.int64).reshape(-1, 2)
        self.columns, self.coefficients = terms.T
        self.rows = np.repeat(np.arange(len(spans)), list(map(len, rows.limits)))
        self.held, self.allowed = np.zeros(self.elements, bool), np.ones(self.elements, bool)
        self.held[members(holding)], self.allowed[members(excluded)] = True, False
        # Each row's largest coefficient, by which it is divided for HiGHS.
        self.units = np.ones(len(spans), np.int64)
        np.maximum.at(self.units, self.rows, np.abs(self.coefficients))
        # So far, in the unit of `work.py`.
        self.work = _WORK_PER_TERM * (len(terms) + self.elements)
        self._highs = Highs(self.elements, np.empty(0, np.intp), checkpoint)
        self._highs.set_option("presolve", "off")
        self._highs.set_column_bounds(np.arange(self.elements), self.held * 1.0, self.allowed * 1.0)
        starts = np.searchsorted(self.rows, np.arange(len(spans)))
        self._highs.add_rows(starts, self.columns, self.coefficients / self.units[self.rows])

    def tightest(self) -> tuple[Pricing, int] | None:
        """A row as the cost, and its limit as the ceiling: the one that bars the most flips."""
        lengths = np.bincount(self.rows, minlength=len(self.low))
        choices = []
        for row in np.lexsort((lengths, self.units > 1))[-_ROWS_TRIED:]:
            weights, own = np.zeros(self.elements, np.int64), self.rows == row
            weights[self.columns[own]] = self.coefficients[own]
            if self.high[row] < self.most[row]:
                choices.append((weights, row, int(self.high[row])))
            if self.low[row] > self.least[row]:
                choices.append((-weights, row, -int(self.low[row])))
        priced = []
        for weights, row, ceiling in choices or [(np.zeros(self.elements, np.int64), None, 0)]:
            pricing = self.priced(weights, row)
            if pricing is None or pricing.least_cost > ceiling:
                return None
            priced.append((pricing, ceiling))
        return max(priced, key=lambda each: each[0].tightness(each[1]))

    def priced(self, weights: Numbers, without_row: int | None = None) -> Pricing | None:
        """None if it is proven that no set meets the rows."""
        if (self.low > self.high).any():
            return None
        rows, unit = np.arange(len(self.low)), max(1, int(np.abs(weights).max()))
        has_low = (self.low > self.least) & (rows != without_row)
        has_high = (self.high < self.most) & (rows != without_row)
        low = np.where(has_low, self.low / self.units, -np.inf)
        self._highs.set_row_bounds(rows, low, np.where(has_high, self.high / self.units, np.inf))
        self._highs.set_costs(weights / unit)
        verdict = self._highs.run()
        self.work += int(
            _WORK_PER_PROGRAM + _WORK_PER_PIVOT * self._highs.pivots() * len(self.rows)
        )
        if verdict == "optimal":
            duals = self._highs.duals() * unit / self.units
            return self._rounded(weights, duals, self._highs.values() > 0.5)
        ray = self._highs.dual_ray() if verdict == "infeasible" else None
        # Under a Farkas ray's prices, a cost of zero has a bound above zero.
        if ray is not None and self._rounded(0 * weights, ray / self.units, self.held).bound > 0:
            return None
        raise GaveUp

    def _rounded(self, weights: Numbers, duals: Vector, point: Flags) -> Pricing:
        magnitude = np.abs(weights).sum() + np.abs(duals) @ (self.most - self.least + 1)
        if not magnitude < _LARGEST:
            raise GaveUp
        scale = max(1, int(_LARGEST / (magnitude + 1)))
        # Rounding toward zero keeps within the magnitude.
        prices = (duals * scale).astype(np.int64)
        reduced = weights * scale
        np.subtract.at(reduced, self.columns, prices[self.rows] * self.coefficients)
        cheapest = self.held | self.allowed & (reduced < 0)
        bound = reduced[cheapest].sum() + prices @ np.where(prices > 0, self.low, self.high)
        # Where reduced costs are about zero, the LP's own solution breaks fewer rows.
        base = self.held | self.allowed & point
        flips = np.maximum(0, np.where(base, -reduced, reduced))
        return Pricing(weights, scale, int(bound), base, flips, prices)
