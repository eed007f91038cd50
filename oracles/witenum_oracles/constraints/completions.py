"""`Model.completions` for any small model without helpers, by evaluating it on sets of elements.

With all but one element chosen, each constraint allows some set of last elements.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from operator import or_

from witenum_oracles.constraints.model import Model
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of

# Past this many constraints, or this many elements, evaluating costs more than the solves it saves.
_MOST_CONSTRAINTS = 2_000
_MOST_ELEMENTS = 2_000
# A sum costs about as much as this many clauses.
_CLAUSES_PER_SUM = 20


def evaluated_completions(model: Model) -> Callable[[Subset], Subset] | None:
    sums = len(model.sums) + len(model.weighted_sums)
    constraints = len(model.clauses) + _CLAUSES_PER_SUM * sums
    if model.helpers or model.elements > _MOST_ELEMENTS or constraints > _MOST_CONSTRAINTS:
        return None
    return _Evaluation(model)


class _Evaluation:
    def __init__(self, model: Model) -> None:
        self._everything = below(model.elements)
        self._clauses = [_signs(clause) for clause in model.clauses]
        self._bounds = [
            _Bound(
                model.elements, zip(each.literals, each.weights, strict=True), each.high, each.when
            )
            for each in model.weighted_sums
        ]
        for total in model.sums:
            for sign, high in ((1, total.high), (-1, -total.low)):
                terms = [(literal, sign) for literal in total.literals]
                self._bounds.append(_Bound(model.elements, terms, high, total.when))

    def __call__(self, core: Subset) -> Subset:
        allowed = outside = self._everything & ~core
        for positive, negative in self._clauses:
            if not positive & core:
                unchosen = negative & outside
                if not unchosen:
                    allowed &= positive
                elif unchosen.bit_count() == 1:
                    allowed &= positive | ~unchosen
        if self._bounds:
            chosen = members(core)
            for bound in self._bounds:
                allowed &= bound.allowed(core, chosen)
        return allowed


class _Bound:
    """The true literals weigh at most `high`, if `when` is true. Weights may have either sign."""

    def __init__(
        self, elements: int, terms: Iterable[tuple[int, int]], high: int, when: int | None
    ) -> None:
        self._weights: Counter[int] = Counter()
        for literal, weight in terms:
            self._weights[abs(literal) - 1] += weight if literal > 0 else -weight
            high -= 0 if literal > 0 else weight
        self._high = high
        self._when = when
        by_weight = {0: below(elements) & ~subset_of(self._weights)}
        for element, weight in self._weights.items():
            by_weight[weight] = by_weight.get(weight, EMPTY) | single(element)
        self._levels = sorted(by_weight)
        # At i, the elements on the i lightest levels.
        self._lightest = list(accumulate(map(by_weight.__getitem__, self._levels), or_, initial=0))

    def allowed(self, core: Subset, chosen: list[int]) -> Subset:
        room = self._high - sum([self._weights.get(element, 0) for element in chosen])
        fitting = self._lightest[bisect_right(self._levels, room)]
        if self._when is None:
            return fitting
        guard = single(abs(self._when) - 1)
        guard_chosen = ~EMPTY if guard & core else guard
        return fitting | (~guard_chosen if self._when > 0 else guard_chosen)


def _signs(clause: Sequence[int]) -> tuple[Subset, Subset]:
    positive = subset_of([literal - 1 for literal in clause if literal > 0])
    return positive, subset_of([-literal - 1 for literal in clause if literal < 0])
