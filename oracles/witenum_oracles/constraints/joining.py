"""A solver's back end, with further constraints beside those of its own encoding."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from witenum_oracles.constraints.encoding import Encoding, LocalEncoding
from witenum_oracles.constraints.model import Model, Sum, WeightedSum, selector
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.protocols import Backend, Checkpoint


def joined(backend: Backend, further: Model) -> Backend | None:
    """None unless it is a solver's."""
    if not isinstance(recipe := backend.model_recipe, ModelRecipe):
        return None
    own = recipe.encoding
    both = _JoinedLocally(own, further) if isinstance(own, LocalEncoding) else _Joined(own, further)
    joined = replace(recipe, encoding=both).backend(backend.name)
    return replace(joined, only_under_auto=backend.only_under_auto)


@dataclass(frozen=True)
class _Joined:
    own: Encoding
    further: Model

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        own = self.own.model(size, checkpoint)
        return _both(own, self.further, range(own.elements), checkpoint)


@dataclass(frozen=True)
class _JoinedLocally(_Joined):
    own: LocalEncoding

    def anchors(self, size: int) -> Sequence[int]:
        return self.own.anchors(size)

    def region(self, anchor: int, size: int) -> list[int]:
        return self.own.region(anchor, size)

    def local_model(self, region: list[int], size: int, checkpoint: Checkpoint) -> Model:
        own = self.own.local_model(region, size, checkpoint)
        return _both(own, self.further, region, checkpoint)


def _both(own: Model, further: Model, region: Sequence[int], checkpoint: Checkpoint) -> Model:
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
    totals: list[Sum | WeightedSum] = [*further.sums, *further.weighted_sums]
    for total in totals:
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
            terms = list(zip(total.literals, total.weights, strict=True))
            weights = tuple(weight for each, weight in terms if each in numbers)
            high = total.high - sum(weight for each, weight in terms if is_true(each))
            if high < 0:
                both.clauses.append([-when] if when else [])
            elif high < sum(weights):
                both.weighted_sums.append(WeightedSum(literals, weights, high, when))
    return both
