"""Making weighted sums propagate sooner, once the number of chosen elements is known.

Each chosen element weighs at least as much as the lightest one, so that much is spent from the
start. A solver without a linear relaxation would find this out only conflict by conflict.
"""

from dataclasses import replace

from witenum_oracles.constraints.model import MOST_WEIGHT, Model, WeightedSum


def tightened(model: Model, size: int) -> Model:
    """A model with the same solutions of `size` chosen elements."""
    sums = [_shifted(each, model.elements, size) for each in model.weighted_sums]
    return replace(model, weighted_sums=sums)


def _shifted(total: WeightedSum, elements: int, size: int) -> WeightedSum:
    terms = dict(total.terms)
    # Shifting gives every element a term, which pays only if most have one already.
    if not elements or 2 * sum(abs(literal) <= elements for literal in terms) < elements:
        return total
    chosen = range(1, elements + 1)
    high = total.high - sum(terms.get(-each, 0) for each in chosen)
    signed = {each: terms.pop(each, 0) - terms.pop(-each, 0) for each in chosen}
    lightest = min(signed.values())
    terms |= {each: weight - lightest for each, weight in signed.items() if weight > lightest}
    high -= size * lightest
    if high > total.high or sum(terms.values()) > MOST_WEIGHT:
        return total
    return WeightedSum(tuple(terms), tuple(terms.values()), max(high, -1), total.when)
