"""A linear objective that is minimized, and how far HiGHS's values for it can be trusted."""

import math
from dataclasses import dataclass
from functools import cached_property

from witenum_oracles.constraints.ilp.program import Program

# Costs that aren't whole count as equal if they differ by less than this share.
COST_TOLERANCE = 1e-9
# Rounding errors are far below this share of a cost, and `COST_TOLERANCE` is far above it.
_NOISE = 1e-11
# A bound from HiGHS may be too high by this share of the largest coefficient, and by this for each.
_ERROR, _ERROR_EACH = 1e-6, 1e-9


@dataclass(frozen=True)
class Costs:
    # For the first columns. The others cost nothing.
    coefficients: tuple[float, ...]
    offset: float = 0
    # Every solution costs the offset plus a whole number, so witnesses are ranked exactly.
    is_whole: bool = True

    @classmethod
    def of(cls, program: Program) -> "Costs":
        """Its own objective, negated if that is maximized."""
        sign, columns = -1 if program.maximize else 1, program.columns
        coefficients = tuple(sign * column.cost for column in columns)
        is_whole = all(not each.cost or (each.integral and not each.cost % 1) for each in columns)
        return cls(coefficients, sign * program.offset, is_whole and _error(coefficients) < 0.5)

    def cost(self, value: float) -> float:
        """From the sum of a solution's terms."""
        return tidied((round(value) if self.is_whole else value) + self.offset)

    def bound(self, value: float) -> float:
        """From HiGHS's bound on the sum. It is raised so that it proves the costs that it ties."""
        if self.is_whole:
            return self.cost(math.ceil(value - self._error))
        cost = self.cost(value)
        return cost + _NOISE * max(1, abs(cost))

    @cached_property
    def _error(self) -> float:
        return _error(self.coefficients)


def tidied(value: float) -> float:
    """Without the last digits, which are rounding errors; as an int, if it is whole."""
    rounded = value if value % 1 == 0 else round(float(f"{value:.13g}"), 12)
    return int(rounded) if rounded % 1 == 0 else rounded


def _error(coefficients: tuple[float, ...]) -> float:
    return (_ERROR + _ERROR_EACH * len(coefficients)) * max(map(abs, coefficients), default=0)
