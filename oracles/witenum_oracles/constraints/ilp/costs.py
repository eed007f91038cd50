"""A linear objective that is minimized, and how far HiGHS's values for it can be trusted."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.protocols import Cost

if TYPE_CHECKING:
    from witenum_oracles.constraints.ilp.highs import Vector

# Costs that aren't whole count as equal if they differ by less than this share.
COST_TOLERANCE = 1e-9
# Rounding errors are far below this share of a cost, and `COST_TOLERANCE` is far above it.
NOISE = 1e-11
# A bound from HiGHS may be too high by this share of the largest coefficient, and by this for each.
_ERROR, _ERROR_EACH = 1e-6, 1e-9
# A sum of floats is off by less than this share of itself, or of its largest coefficient.
_FLOAT_ERROR = 1e-14


@dataclass(frozen=True)
class Costs:
    # For the first columns. The others cost nothing.
    coefficients: tuple[float, ...]
    offset: float = 0
    # Every solution costs the offset plus a whole number, so only equal costs are ties.
    is_whole: bool = True
    # A bound is taken to be too high by no more than this, apart from the errors of floats.
    most_error: float = math.inf

    @classmethod
    def of(cls, program: Program) -> Costs:
        """Its own objective, negated if that is maximized.

        Its bounds are believed to half a unit. Otherwise one large penalty among its coefficients
        would hold the best witness back until all that cost nearly as little had been found.
        """
        sign, columns = -1 if program.maximize else 1, program.columns
        coefficients = tuple(sign * column.cost for column in columns)
        is_whole = all(not each.cost or (each.integral and not each.cost % 1) for each in columns)
        return cls(coefficients, sign * program.offset, is_whole, most_error=0.5)

    def cost(self, values: Vector) -> float:
        """That of a solution whose integers are rounded. A whole one is exact."""
        used = values[: len(self.coefficients)].nonzero()[0].tolist()
        terms = zip(map(self.coefficients.__getitem__, used), values[used].tolist(), strict=True)
        if self.is_whole:
            return self._with_offset(sum(int(weight) * round(value) for weight, value in terms))
        return tidied(math.fsum(weight * value for weight, value in terms) + self.offset)

    def bound(self, value: float) -> float:
        """From HiGHS's bound on the sum. It is raised so that it proves the costs that it ties."""
        if self.is_whole:
            return self._with_offset(math.ceil(value - max(self._error, _FLOAT_ERROR * abs(value))))
        cost = tidied(value + self.offset)
        return cost + NOISE * max(1, abs(cost))

    def proving(self, cost: Cost) -> float:
        """About the lowest bound on the sum that proves this cost."""
        value = float(cost) - self.offset
        return value - 0.5 + max(self._error, _FLOAT_ERROR * abs(value)) if self.is_whole else value

    def _with_offset(self, total: int) -> float:
        if self.offset % 1:
            return float(total + Fraction(str(self.offset)))
        return total + int(self.offset)

    @cached_property
    def _error(self) -> float:
        largest = max(map(abs, self.coefficients), default=0)
        error = (_ERROR + _ERROR_EACH * len(self.coefficients)) * largest
        return max(min(error, self.most_error), _FLOAT_ERROR * largest)


def tidied(value: float) -> float:
    """Without the last digits, which are rounding errors; as an int, if it is whole."""
    rounded = value if value % 1 == 0 else round(float(f"{value:.13g}"), 12)
    return int(rounded) if rounded % 1 == 0 else rounded
