"""A model as linear rows over its selectors, with whole numbers of any size."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import TypeAlias

from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model, linear_form
from witenum_oracles.protocols import Checkpoint, GaveUp

# Each element of a row, ascending, with its coefficient.
Terms: TypeAlias = tuple[tuple[int, int], ...]

# A step of the search looks at every row, so with more terms than this a solver is the quicker.
_MOST_TERMS = 200_000


class LinearRows:
    """Rows with the same terms are merged, so that an equality is one row."""

    def __init__(self, elements: int) -> None:
        self.elements = elements
        # The least and the most that each sum may be. Neither is beyond its range by more than 1.
        self.limits: dict[Terms, tuple[int, int]] = {}
        self.terms = 0

    def add(
        self, weighted: Iterable[tuple[int, int]], low: float, high: float, when: Sequence[int] = ()
    ) -> None:
        """`low` <= the weight of the true literals <= `high`, if all of `when` are true."""
        weighted = list(weighted)
        coefficients, constant = linear_form(weighted)
        terms = tuple(sorted(coefficients.items()))
        least, most = span(terms)
        low = int(min(max(low - constant, least), most + 1))
        high = int(max(min(high - constant, most), least - 1))
        if when:
            # A false condition makes up for as much as the sum can be out by.
            self.add(weighted + [(-each, low - least) for each in when], low + constant, math.inf)
            self.add(weighted + [(-each, high - most) for each in when], -math.inf, high + constant)
        elif low > least or high < most:
            self._merge(terms, low, high)

    def _merge(self, terms: Terms, low: int, high: int) -> None:
        unit = math.gcd(*(coefficient for _, coefficient in terms)) or 1
        low, high = -(-low // unit), high // unit
        if terms and terms[0][1] < 0:
            unit, low, high = -unit, -high, -low
        terms = tuple([(element, coefficient // unit) for element, coefficient in terms])
        self.terms += 0 if terms in self.limits else len(terms)
        if self.terms > _MOST_TERMS:
            raise GaveUp
        old_low, old_high = self.limits.get(terms, (low, high))
        self.limits[terms] = max(low, old_low), min(high, old_high)


# For a size. It raises `GaveUp` if the model has more than selectors and linear rows.
ReadRows: TypeAlias = Callable[[int, Checkpoint], LinearRows]


def rows_of(encoding: Encoding, size: int, checkpoint: Checkpoint) -> LinearRows:
    """For `partial`, as a `ReadRows`."""
    model = encoding.model(size, checkpoint)
    add_model(rows := LinearRows(model.elements), model, checkpoint)
    return rows


def add_model(rows: LinearRows, model: Model, checkpoint: Checkpoint) -> None:
    if model.helpers:
        raise GaveUp
    for clause in model.clauses:
        checkpoint()
        rows.add(zip(clause, repeat(1)), 1, math.inf)
    for total in model.all_sums:
        checkpoint()
        rows.add(total.terms, total.low, total.high, [] if total.when is None else [total.when])


def span(terms: Terms) -> tuple[int, int]:
    """The least and the most that a sum can be."""
    least = sum([coefficient for _, coefficient in terms if coefficient < 0])
    return least, sum([coefficient for _, coefficient in terms if coefficient > 0])
