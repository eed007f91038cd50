"""A Spec's sum as an objective."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import compress

from witenum.core.objective import ComputedObjective, Exact, Objective, WeightedObjective
from witenum.errors import InputError
from witenum.problems.linear_costs import computed_objective
from witenum.problems.problem import Problem
from witenum.problems.spec import Spec
from witenum.problems.spec.circuit import Circuit, Free
from witenum.problems.spec.lowering import CircuitEncoding
from witenum.problems.spec.terms import Term, linear_form
from witenum_oracles.constraints.cpsat.costs import LinearCost, LinearTerm
from witenum_oracles.constraints.cpsat.ranking import RankedModel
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
    # Its methods know only the circuit, and not the problem that a `Spec.of` starts from.
    return replace(objective, methods=()) if spec._base else objective


def _computed(
    circuit: Circuit, weights: Mapping[int, Exact], constant: Exact, maximize: bool
) -> ComputedObjective:
    """A condition's weight goes on a helper that implies its better outcome."""
    sign = -1 if maximize else 1
    terms: list[LinearTerm] = []
    exposed: list[int] = []
    offset = sign * constant
    for variable, weight in weights.items():
        gate, literal, cost = circuit.gate(variable), variable, sign * weight
        if gate and cost > 0 and not isinstance(gate, Free):
            literal, cost, offset = -variable, -cost, offset + cost
        terms.append(LinearTerm(circuit.elements + len(exposed) if gate else variable - 1, cost))
        exposed += [literal] if gate else []
    encoding = CircuitEncoding(circuit, exposed=tuple(exposed))
    objective = computed_objective(
        RankedModel(encoding, cost=LinearCost(tuple(terms), offset)), maximize
    )
    objective = replace(objective, identity=(objective.identity, exposed))
    if circuit.has_helpers:
        return objective
    evaluated = partial(_evaluated, circuit, weights, constant)
    return replace(objective, cost_of=evaluated, work=int(circuit.step_work))


def _evaluated(
    circuit: Circuit,
    weights: Mapping[int, Exact],
    constant: Exact,
    chosen: Subset,
    checkpoint: Checkpoint,
) -> Exact:
    outcomes = circuit.outcomes(chosen, [[variable] for variable in weights])
    return constant + sum(compress(weights.values(), outcomes))
