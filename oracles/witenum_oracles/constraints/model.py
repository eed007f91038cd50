"""The constraint language: clauses and sums over Boolean variables.

A literal is a variable's number, from 1, negated for its complement, as in DIMACS. Element i is
chosen when variable i + 1, its selector, is true. The other variables are helpers: a solution may
set them freely, and they never tell two witnesses apart.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat

from witenum_oracles.protocols import Scope
from witenum_oracles.subsets import Subset, members

# Near 64 bits CP-SAT may call a model infeasible that isn't. This is exact even as a float.
MOST_WEIGHT = 10**15
# What a SAT solver takes to encode a sum and to reach its first pause: for each weighted term, and
# for each counted term times the bound.
_WORK_PER_WEIGHT = 1_000
_WORK_PER_COUNT = 5


def selector(element: int) -> int:
    return element + 1


def selectors(subset: Subset) -> list[int]:
    return [element + 1 for element in members(subset)]


def linear_form(terms: Iterable[tuple[int, int]]) -> tuple[dict[int, int], int]:
    """The weight of the true literals, as coefficients by variable, from 0, and a constant.

    A complement is 1 less its variable. No coefficient is zero.
    """
    coefficients, constant = Counter[int](), 0
    for literal, weight in terms:
        coefficients[abs(literal) - 1] += weight if literal > 0 else -weight
        constant += 0 if literal > 0 else weight
    return {variable: each for variable, each in coefficients.items() if each}, constant


@dataclass(frozen=True)
class Sum:
    """`low` <= the number of true literals <= `high`; with `when`, only if that literal is true."""

    literals: tuple[int, ...]
    low: int
    high: int
    when: int | None

    @property
    def terms(self) -> Iterator[tuple[int, int]]:
        return zip(self.literals, repeat(1))


@dataclass(frozen=True)
class WeightedSum:
    """The true literals weigh at most `high`; with `when`, only if that literal is true.

    The weights are positive and add up to at most `MOST_WEIGHT`, and no variable occurs twice.
    """

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    high: int
    when: int | None
    low = 0

    @property
    def terms(self) -> Iterator[tuple[int, int]]:
        return zip(self.literals, self.weights, strict=True)


@dataclass
class Model:
    """Constraints on which of `elements` elements are chosen. The oracle adds the size itself.

    `completions` is an optional short cut for listing. Given a witness less one element, it
    returns every element that makes a witness of it again, which saves a solve for each.
    """

    elements: int
    completions: Callable[[Subset], Subset] | None = None
    helpers: int = 0
    clauses: list[Sequence[int]] = field(default_factory=list)
    sums: list[Sum] = field(default_factory=list)
    weighted_sums: list[WeightedSum] = field(default_factory=list)

    @property
    def variables(self) -> int:
        return self.elements + self.helpers

    @property
    def all_sums(self) -> list[Sum | WeightedSum]:
        return [*self.sums, *self.weighted_sums]

    @property
    def literals(self) -> int:
        """Building or loading a model takes about a unit of work for each."""
        in_sums = sum(len(each.literals) for each in self.all_sums)
        return self.variables + sum(map(len, self.clauses)) + in_sums

    def new_bool(self) -> int:
        self.helpers += 1
        return self.variables

    def add_sum(
        self,
        literals: Iterable[int],
        *,
        low: int = 0,
        high: int | None = None,
        when: int | None = None,
    ) -> None:
        literals = tuple(literals)
        self.sums.append(Sum(literals, low, len(literals) if high is None else high, when))


def restricted(model: Model, holding: Subset, excluded: Subset) -> Model:
    """A copy whose solutions hold all of `holding` and none of `excluded`."""
    units = [[each] for each in selectors(holding)] + [[-each] for each in selectors(excluded)]
    return replace(model, clauses=[*model.clauses, *units], completions=None)


def with_sizes(model: Model, scope: Scope) -> Model:
    """A copy with the bounds on the size that the scope's fixed elements don't imply."""
    low = scope.smallest if scope.smallest > scope.holding.bit_count() else 0
    high = scope.size if scope.size < model.elements - scope.excluded.bit_count() else None
    bounded = replace(model, sums=[*model.sums], completions=None)
    if low or high is not None:
        bounded.add_sum(range(1, model.elements + 1), low=low, high=high)
    return bounded


def encoding_work(model: Model, size: int | None) -> int:
    """Of turning the model's sums into clauses, and its size if that is fixed."""
    counts = [(len(each.literals), each.high) for each in model.sums]
    counts.append((model.elements, size or 0))
    counted = sum(terms * max(min(bound, terms - bound), 0) for terms, bound in counts)
    weighted = sum(len(each.literals) for each in model.weighted_sums)
    return _WORK_PER_COUNT * counted + _WORK_PER_WEIGHT * weighted
