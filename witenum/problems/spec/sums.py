"""A Spec's sum as an objective."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial

from witenum.core.objective import ComputedObjective, Exact, Objective, WeightedObjective
from witenum.errors import InputError
from witenum.problems.problem import Problem
from witenum.problems.spec import Spec
from witenum.problems.spec.circuit import Circuit
from witenum.problems.spec.terms import Term, linear_form
from witenum.problems.spec.weights import at_most
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset


def sum_objective(spec: Problem, term: Term, maximize: bool) -> Objective:
    if not isinstance(spec, Spec):
        raise InputError("a Spec's sum ranks only that Spec's witnesses; give a mapping of weights")
    weights, constant = linear_form(spec._circuit, term)
    elements = spec._circuit.elements
    if all(variable <= elements for variable in weights):
        every = tuple(weights.get(variable, 0) for variable in range(1, elements + 1))
        return WeightedObjective(every, constant, maximize)
    objective = _computed(spec._circuit.copy(), weights, constant, maximize)
    # Its rankers know only the circuit, and not the problem that a `Spec.of` starts from.
    return replace(objective, rankers=()) if spec._base else objective


def _computed(
    circuit: Circuit, weights: Mapping[int, Exact], constant: Exact, maximize: bool
) -> ComputedObjective:
    cost_of = partial(_cost, circuit, weights, constant, -1 if maximize else 1)
    return ComputedObjective(cost_of, None, maximize)


def _cost(
    circuit: Circuit,
    weights: Mapping[int, Exact],
    constant: Exact,
    sign: int,
    chosen: Subset,
    checkpoint: Checkpoint,
) -> Exact:
    """By bisection, with the plain check."""
    scale = sign * math.lcm(*(weight.denominator for weight in weights.values()))
    whole = {variable: int(weight * scale) for variable, weight in weights.items()}
    low, high = sum(min(w, 0) for w in whole.values()), sum(max(w, 0) for w in whole.values())
    while low < high:
        middle, bounded = (low + high) // 2, circuit.copy()
        bounded.required.append(bounded.add(at_most(whole, middle, strictly=False)))
        low, high = (low, middle) if bounded.check(chosen, checkpoint) else (middle + 1, high)
    return constant + Fraction(low, scale)
