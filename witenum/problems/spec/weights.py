"""From users' numbers to exact fractions, and from those to a gate with whole weights."""

import math
import numbers
import reprlib
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from witenum.core.objective import Exact
from witenum.core.universe import Universe, is_boolean, is_table
from witenum.errors import InputError
from witenum.problems.spec.circuit import AtMost
from witenum_oracles.constraints.model import MOST_WEIGHT


def exact(what: str, value: Any) -> Exact:
    """A float means what it prints as, so 0.1 is one tenth."""
    if isinstance(value, float) and math.isfinite(value):  # Twice as quick as what follows.
        return Fraction(*Decimal(str(value)).as_integer_ratio())
    if is_boolean(value) or isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{what} must be a number, not {reprlib.repr(value)}")
    if math.isnan(value):
        raise InputError(f"{what} is NaN; give it a number, as with weights.fillna(0)")
    if math.isinf(value):
        raise InputError(f"{what} is {value}; give a finite number, or leave it out")
    return Fraction(str(value))


def weights_by_index(universe: Universe, weights: Any) -> dict[int, Exact]:
    """From a dict or a pandas Series."""
    if is_table(weights):
        raise InputError('the weights are a whole DataFrame; pick a column, as in df["cost"]')
    by_index: dict[int, Exact] = {}
    for element, weight in weights.items():
        if (index := universe.index(element)) in by_index:
            raise InputError(f"{element!r} has more than one weight; give it only one")
        plain = type(weight) is int
        by_index[index] = weight if plain else exact(f"the weight of {element!r}", weight)
    return by_index


def at_most(weights: Mapping[int, Exact], bound: Exact, *, strictly: bool) -> AtMost:
    """The gate that says that the true variables weigh at most `bound`, or less."""
    weights = {variable: weight for variable, weight in sorted(weights.items()) if weight}
    scale = math.lcm(*(weight.denominator for weight in weights.values()))
    whole = [abs(int(weight * scale)) for weight in weights.values()]
    unit = math.gcd(*whole) or 1
    if scale > MOST_WEIGHT or sum(whole) // unit > MOST_WEIGHT:
        raise _overflow(list(weights.values()))
    # A negative weight is a positive one on the complement.
    literals = tuple(variable if weight > 0 else -variable for variable, weight in weights.items())
    room = Fraction(
        (bound - sum(weight for weight in weights.values() if weight < 0)) * scale, unit
    )
    most = math.ceil(room) - 1 if strictly else math.floor(room)
    reduced = tuple(weight // unit for weight in whole)
    return AtMost(literals, reduced, max(-1, min(most, sum(reduced))))


def _overflow(weights: list[Exact]) -> InputError:
    finest = max(weights, key=lambda weight: weight.denominator)
    if finest.denominator == 1:
        return InputError(
            f"the weights of a sum overflow: they may add up to {MOST_WEIGHT:.0e}; "
            f"round them to a coarser unit"
        )
    return InputError(
        f"the weights of a sum overflow when {abs(float(finest))} is scaled to a whole number; "
        f"write Fraction(1, 3) for 1/3, or round them, as in round(weight, 6)"
    )
