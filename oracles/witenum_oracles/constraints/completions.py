"""`Model.completions` for any small model without helpers, by evaluating it on sets of elements.

With all but one element chosen, each constraint allows some set of last elements.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from operator import or_

from witenum_oracles.constraints.model import Model, linear_form
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of

# Past this many constraints, or this many elements, evaluating costs more than the solves it saves.
_MOST_CONSTRAINTS = 2_000
_MOST_ELEMENTS = 2_000
# A sum costs about as much as this many clauses.
_CLAUSES_PER_SUM = 20


def evaluated_completions(model: Model) -> Callable[[Subset], Subset] | None:
    constraints = len(model.clauses) + _CLAUSES_PER_SUM * len(model.all_sums)
    if model.helpers or model.elements > _MOST_ELEMENTS or constraints > _MOST_CONSTRAINTS:
        return None
    return _Evaluation(model)


class _Evaluation:
    def __init__(self, model: Model) -> None:
        self._everything = below(model.elements)
        self._clauses = [_signs(clause) for clause in model.clauses]
        self._bounds = []
        for total in model.all_sums:
            self._bounds.append(_Bound(model.elements, total.terms, total.high, total.when))
            if total.low > 0:
                negated = [(literal, -weight) for literal, weight in total.terms]
                self._bounds.append(_Bound(model.elements, negated, -total.low, total.when))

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
        self._weights, constant = linear_form(terms)
        self._high = high - constant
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
