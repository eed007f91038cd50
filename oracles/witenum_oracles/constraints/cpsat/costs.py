"""A cost that is linear in a CP-SAT model's variables, and the whole numbers that CP-SAT gets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from witenum_oracles.protocols import Unsuitable

# CP-SAT refuses a sum that could be larger.
_MOST_WHOLE_COST = 2**62 - 1
# Rounded weights leave room for what rounding adds.
_MOST_ROUNDED_COST = 2**60


class LinearTerm(NamedTuple):
    """A weight on the variable with this index, which lies from `low` to `high`."""

    variable: int
    weight: int | Fraction
    low: int = 0
    high: int = 1


@dataclass(frozen=True)
class LinearCost:
    """CP-SAT sees levels: sums of whole coefficients, which are the weights in a common unit.

    If that unit is too fine, as for a third written as a float, they are rounded down to a coarser
    one. A level then only bounds the cost, to about 18 digits of its range.
    """

    terms: tuple[LinearTerm, ...]
    constant: int | Fraction = 0

    @cached_property
    def unit(self) -> Fraction:
        weights = [term.weight for term in self.terms]
        scale = math.lcm(*(weight.denominator for weight in weights))
        finest = Fraction(math.gcd(*(int(weight * scale) for weight in weights)) or 1, scale)
        total = sum(max(weight, -weight) * max(-low, high) for _, weight, low, high in self.terms)
        if total <= finest * _MOST_WHOLE_COST:
            return finest
        # It is a multiple, so that what rounding leaves needs no finer unit than the weights do.
        return finest * math.ceil(total / finest / _MOST_ROUNDED_COST)

    @cached_property
    def coefficients(self) -> list[int]:
        return [term.weight // self.unit for term in self.terms]

    @cached_property
    def is_rounded(self) -> bool:
        return any(term.weight % self.unit for term in self.terms)

    @cached_property
    def levels(self) -> range:
        """Those that a solution could have."""
        pairs = zip(self.coefficients, self.terms, strict=True)
        ends = [(factor * term.low, factor * term.high) for factor, term in pairs]
        return range(sum(map(min, ends)), sum(map(max, ends)) + 1)

    def of(self, values: Sequence[int]) -> int | Fraction:
        if not self.is_rounded:  # Fractions are slow.
            return self.constant + self.unit * self.level_of(values)
        return self.constant + sum(term.weight * values[term.variable] for term in self.terms)

    def level_of(self, values: Sequence[int]) -> int:
        pairs = zip(self.coefficients, self.terms, strict=True)
        return sum(factor * values[term.variable] for factor, term in pairs)

    def least_at(self, level: int) -> Fraction:
        """No solution at this level, or above it, is cheaper."""
        return self._offsets[0] + level * self.unit

    def level_below(self, cost: float | Fraction) -> int:
        """Solutions at lower levels are all cheaper than this."""
        if cost == -math.inf:
            return self.levels[0]
        return max(math.ceil((Fraction(cost) - self._offsets[1]) / self.unit), self.levels[0])

    def refined(self, level: int, most: int | Fraction, variable: int) -> "LinearCost":
        """The same cost in a finer unit, for solutions from `level` up that cost at most `most`.

        Its last term is on a new `variable`, which says by how much a solution exceeds that level.
        """
        rests = [term._replace(weight=term.weight % self.unit) for term in self.terms]
        excess = LinearTerm(variable, self.unit, 0, (most - self.least_at(level)) // self.unit)
        finer = LinearCost((*rests, excess), self.constant + level * self.unit)
        if finer.is_rounded and 2 * finer.unit > self.unit:
            raise Unsuitable(
                "the objective's variables are too wide for CP-SAT to tell costs apart; "
                "give them narrower domains, or whole weights"
            )
        return finer

    @cached_property
    def _offsets(self) -> tuple[Fraction, Fraction]:
        """The least and the most by which a cost exceeds its level's worth."""
        low = sum((term.weight % self.unit * term.low for term in self.terms), Fraction())
        high = sum((term.weight % self.unit * term.high for term in self.terms), Fraction())
        return self.constant + low, self.constant + high
