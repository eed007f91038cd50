"""Costs that are sums of weights, on elements and on pairs of them.

Keys are whole numbers of one unit, so they are exact. Long floats make them too wide for NumPy and
for solvers. Those get coarse weights, which are rounded down, so that their bounds still hold.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, combinations
from typing import TYPE_CHECKING, cast

from witenum.core.definition import Selection
from witenum.core.objective import Exact, WeightedObjective
from witenum.engine.best.cost_order import CostOrder
from witenum.engine.best.restrictions import RowTest
from witenum_oracles.methods import MOST_TOTAL_WEIGHT, Request
from witenum_oracles.protocols import Cost, Row, Rows, Step
from witenum_oracles.rules import Rule
from witenum_oracles.subsets import members
from witenum_oracles.work import Work

if TYPE_CHECKING:
    from witenum.engine.best.cost_filter import CostFilter

# Fewer rows are quicker without NumPy.
_FEWEST_TO_FILTER = 64
# It is below any capacity of a `CostOrder` but that of a limit.
_MOST_EQUALS = 8_192
# The work of one term of a sum, in Python and in NumPy.
_WORK_PER_TERM = 0.1
_WORK_PER_FILTERED_TERM = 0.002
# Sums of logarithms that are this close stand for equal products.
_LOG_NOISE = 1e-12


class WeightedKeys:
    def __init__(self, objective: WeightedObjective, selection: Selection) -> None:
        every = [*objective.weights, *objective.pairs.values()]
        scale, whole = 1, cast(list[int], every)
        if set(map(type, every)) != {int}:
            scale = math.lcm(*{weight.denominator for weight in every})
            whole = [weight.numerator * (scale // weight.denominator) for weight in every]
        divisor = (math.gcd(*whole) or 1) * (-1 if objective.maximize else 1)
        keys = whole if divisor == 1 else [weight // divisor for weight in whole]
        # A witness costs `constant + unit * key`.
        self._unit: Exact = divisor if scale == 1 else Fraction(divisor, scale)
        self._constant = objective.constant
        self._weights = keys[: len(objective.weights)]
        self._pairs = dict(zip(objective.pairs, keys[len(objective.weights) :], strict=True))
        total = sum(map(abs, keys))
        # A coarse weight is so many units. Rounding down may add one to each.
        self._grain = 1 if total <= MOST_TOTAL_WEIGHT else 1 + 2 * total // MOST_TOTAL_WEIGHT
        self._selection = selection
        self._logarithmic, self._total = objective.logarithmic, total

    @property
    def identity(self) -> object:
        return self._weights, [(*pair, key) for pair, key in sorted(self._pairs.items())]

    @cached_property
    def free(self) -> list[int]:
        """The elements that a witness may hold or lack, the lightest first."""
        fixed = set(members(self._selection.holding | self._selection.excluded))
        free = (element for element in range(len(self._weights)) if element not in fixed)
        return sorted(free, key=self._weights.__getitem__)

    def key(self, row: Sequence[int]) -> int:
        if self.are_all_equal:
            return 0
        key = sum([self._weights[element] for element in row])
        if self._pairs:
            key += sum([self._pairs.get(pair, 0) for pair in combinations(row, 2)])
        return key

    def cost(self, key: Cost) -> Cost:
        cost = self._constant + self._unit * key
        return float(f"{math.exp(cost):.12g}") if self._logarithmic else cost

    def margin(self, key: Cost) -> float:
        return 0

    def rule(self, highest: Cost, subject: str) -> Rule | None:
        return None if self._pairs else Rule.coarse(self._weights, int(highest), subject)

    @cached_property
    def are_all_equal(self) -> bool:
        return not (self._pairs or any(self._weights))

    def ceiling(self, within: Exact, best: Cost) -> Cost:
        if self._logarithmic:
            if within >= 1 or not self.cost(best):
                return self._total
            return best + Fraction(_LOG_NOISE - math.log(1 - within)) // -self._unit
        slack = within * abs(Fraction(self.cost(best)) / self._unit)
        return best + math.floor(slack)

    def enter(self, rows: Rows, order: CostOrder) -> Work[None]:
        """Where no key tells witnesses apart, each must be judged before the next take up room."""
        at_once = _MOST_EQUALS if self.are_all_equal else len(rows) or 1
        for start in range(0, len(rows), at_once):
            yield self._enter(rows[start : start + at_once], order, None)

    def enter_ranked(self, step: Step, order: CostOrder, passes: RowTest | None) -> int:
        return self._enter(step.rows, order, passes)

    def least_of_size(self, smallest: int) -> Cost:
        least = self._least_from_size
        return least[smallest] if smallest < len(least) else math.inf

    def least_holding(self, element: int) -> Cost:
        """No witness that holds this free element has a lower key."""
        others = self._least_but_one
        return others if others == math.inf else others + self._weights[element]

    def least_of_undecided(self, row: Row, *, with_supersets: bool) -> Cost:
        if not with_supersets:
            return self.key(row)
        gains = sum(min(self._weights[element], 0) for element in row)
        return self.key(row) - gains + self._all_gains

    def request(self, request: Request) -> Request:
        """From keys to coarse weights."""
        grain, ceiling, floor = self._grain, request.ceiling, request.floor
        if floor > -math.inf and grain > 1:
            floor = floor // grain - self._terms(self._selection.sizes[-1])
        return replace(
            request,
            weights=tuple(self._weights if grain == 1 else [w // grain for w in self._weights]),
            pairs={pair: weight // grain for pair, weight in self._pairs.items()},
            floor=floor,
            ceiling=ceiling and (lambda best: ceiling(math.ceil(best) * grain) // grain),
        )

    def bound(self, coarse: Cost) -> Cost:
        return coarse if abs(coarse) == math.inf else math.ceil(coarse) * self._grain

    def _enter(self, rows: Rows, order: CostOrder, passes: RowTest | None) -> int:
        terms = self._terms(len(rows[0])) if len(rows) else 0
        keys, cutoff, work = None, None, 0.0
        if not isinstance(rows, list):
            if len(rows) >= _FEWEST_TO_FILTER:
                work = len(rows) * terms * _WORK_PER_FILTERED_TERM
                rows, sums, cutoff = self._filter.filtered(rows, order, all_count=not passes)
                keys = sums.tolist() if self._grain == 1 else None
            rows = list(map(tuple, rows.tolist()))
        order.add(zip(keys or map(self.key, rows), rows, strict=True), passes)
        if cutoff is not None:
            order.pass_over(cutoff)
        return int(work + len(rows) * (1 + _WORK_PER_TERM * terms))

    def _terms(self, size: int) -> int:
        return size + (math.comb(size, 2) if self._pairs else 0)

    @cached_property
    def _all_gains(self) -> int:
        return sum(min(weight, 0) for weight in (*self._weights, *self._pairs.values()))

    @cached_property
    def _least_from_size(self) -> list[Cost]:
        return list(accumulate(reversed(self._least_by_size(0)), min))[::-1]

    @cached_property
    def _least_but_one(self) -> Cost:
        return min(self._least_by_size(1), default=math.inf)

    def _least_by_size(self, unweighed: int) -> list[Cost]:
        """From the lightest elements and pairs, without the weights of so many free elements."""
        holding, sizes = members(self._selection.holding), self._selection.sizes
        gains = list(accumulate(sorted(w for w in self._pairs.values() if w < 0), initial=0))
        held = sum(self._weights[element] for element in holding)
        keys = accumulate(map(self._weights.__getitem__, self.free), initial=held)
        least: list[Cost] = [math.inf] * (len(holding) + unweighed)
        for size, key in zip(range(len(least), sizes.stop), keys, strict=False):
            pairs = gains[min(size * (size - 1) // 2, len(gains) - 1)]
            least.append(key + pairs if size in sizes else math.inf)
        return least

    @cached_property
    def _filter(self) -> "CostFilter":
        from witenum.engine.best.cost_filter import CostFilter  # It needs NumPy.

        coarse = self.request(Request(self._selection.sizes))
        return CostFilter(coarse.weights or (), coarse.pairs, self._grain)
