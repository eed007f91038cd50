"""A model with further constraints: those of a `Spec.of`, and a ranking's rules."""

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import TypeVar, cast

from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model, Sum, WeightedSum, selector
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, Step
from witenum_oracles.rules import Rule, tightest

T = TypeVar("T")


def requested_model(encoding: Encoding, request: Request, checkpoint: Checkpoint) -> Model:
    """For a ranking: with the request's further constraints, but without its rules."""
    model = encoding.model(request.sizes[-1], checkpoint)
    if not request.further:
        return model
    return both_models(model, request.further, range(model.elements), checkpoint)


class RuleReader:
    """Gives each of a request's rules once."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._read = 0

    @property
    def has_new(self) -> bool:
        return self._read < len(self._request.rules)

    def unread(self) -> Sequence[Rule]:
        """Those that were added since it was last asked."""
        rules = self._request.rules[self._read :]
        self._read += len(rules)
        return rules

    def new(self) -> Model:
        return model_of(self.unread(), self._request.elements)

    def until_new(self, solve: Generator[Step, None, T]) -> Generator[Step, None, T | None]:
        """None if a rule is added first, which most likely forbids what the solve would find."""
        with closing(solve):
            while not self.has_new:
                try:
                    yield next(solve)
                except StopIteration as ended:
                    return cast(T, ended.value)
        return None


def model_of(rules: Sequence[Rule], elements: int) -> Model:
    """It has no helpers."""
    model = Model(elements)
    for rule in tightest(rules):
        terms = rule.terms(elements)
        literals = tuple(selector(each) if sign > 0 else -selector(each) for each, sign in terms)
        weights = tuple(abs(weight) for _, weight in terms)
        high = rule.most - sum(weight for _, weight in terms if weight < 0)
        if high < 0:
            model.clauses.append([])
        elif sum(weights) - min(weights, default=0) <= high < sum(weights):
            model.clauses.append([-each for each in literals])
        elif high < sum(weights) == len(weights):
            model.add_sum(literals, high=high)
        elif high < sum(weights):
            model.weighted_sums.append(WeightedSum(literals, weights, high, None))
    return model


def both_models(own: Model, further: Model, region: Sequence[int], checkpoint: Checkpoint) -> Model:
    """Element i of `own` is element `region[i]` of `further`, whose others are not chosen."""
    numbers = {selector(element): selector(place) for place, element in enumerate(region)}
    numbers |= {further.elements + i: own.variables + i for i in range(1, further.helpers + 1)}
    numbers |= {-variable: -number for variable, number in numbers.items()}
    # It has no `completions`, which know only their own constraints.
    both = Model(own.elements, None, own.helpers + further.helpers, [*own.clauses], [*own.sums])
    both.weighted_sums += own.weighted_sums

    def is_true(literal: int) -> bool:
        return literal < 0 and literal not in numbers

    for clause in further.clauses:
        if not any(map(is_true, clause)):
            both.clauses.append([numbers[each] for each in clause if each in numbers])
    for total in further.all_sums:
        checkpoint()
        if total.when is not None and is_true(-total.when):
            continue
        when = numbers.get(total.when) if total.when else None
        literals = tuple(numbers[each] for each in total.literals if each in numbers)
        if isinstance(total, Sum):
            spent = sum(map(is_true, total.literals))
            low, high = max(total.low - spent, 0), min(total.high - spent, len(literals))
            if low > high:
                both.clauses.append([-when] if when else [])
            elif low or high < len(literals):
                both.sums.append(replace(total, literals=literals, low=low, high=high, when=when))
        else:
            terms = list(total.terms)
            weights = tuple(weight for each, weight in terms if each in numbers)
            high = total.high - sum(weight for each, weight in terms if is_true(each))
            if high < 0:
                both.clauses.append([-when] if when else [])
            elif high < sum(weights):
                both.weighted_sums.append(WeightedSum(literals, weights, high, when))
    return both
