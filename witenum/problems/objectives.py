"""From what a user gives as a cost to an objective."""

import math
import numbers
import reprlib
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from typing import Any, TypeAlias, cast

from witenum.core.objective import ComputedObjective, Exact, Objective, WeightedObjective
from witenum.core.universe import Universe, Witness, is_boolean
from witenum.errors import InputError
from witenum.problems.graphs.attributes import attribute_objective
from witenum.problems.problem import Problem, definition_of
from witenum.problems.spec import Weights
from witenum.problems.spec.sums import sum_objective
from witenum.problems.spec.terms import Term
from witenum.problems.spec.weights import exact, weights_by_index
from witenum_oracles.protocols import Checkpoint, Cost
from witenum_oracles.subsets import Subset

AnyCost: TypeAlias = Weights | Term | str | Callable[[Witness], Any]
Costs: TypeAlias = AnyCost | Sequence[AnyCost]

# What a user's function takes is unknown, so all cost alike.
_WORK_PER_CALL = 5


def objective_of(problem: Problem, minimize: AnyCost | None, maximize: AnyCost | None) -> Objective:
    definition = definition_of(problem)
    if minimize is not None and maximize is not None:
        raise InputError("give minimize= or maximize=, not both")
    is_maximized = maximize is not None
    cost = maximize if is_maximized else minimize
    if cost is None:
        if definition.objective is None:
            raise InputError(f"{definition.why_no_objective}; give minimize= or maximize=")
        return definition.objective
    if isinstance(cost, str):
        return attribute_objective(definition, cost, is_maximized)
    if isinstance(cost, Term):
        return sum_objective(problem, cost, is_maximized)
    if hasattr(cost, "items"):
        weights = weights_by_index(definition.universe, cost)
        every = tuple(weights.get(index, 0) for index in range(len(definition.universe)))
        return WeightedObjective(every, maximize=is_maximized)
    if callable(cost):
        cost_of = partial(_called, cost, definition.universe)
        return ComputedObjective(
            cost_of, None, is_maximized, work=_WORK_PER_CALL, runs_user_code=True
        )
    raise InputError(
        f"a cost is a mapping from elements to weights, a Spec's sum, an attribute's name or a "
        f"function, not {reprlib.repr(cost)}; for a list, write dict(zip(elements, weights))"
    )


def objective_pair(
    problem: Problem, minimize: Costs | None, maximize: Costs | None
) -> tuple[Objective, Objective]:
    """The minimized ones first. One alone comes second, after the model's own."""
    objectives = [objective_of(problem, each, None) for each in _as_list(minimize)]
    objectives += [objective_of(problem, None, each) for each in _as_list(maximize)]
    if len(objectives) == 1 and (own := definition_of(problem).objective):
        objectives.insert(0, own)
    if len(objectives) != 2:
        raise InputError(
            f"pareto weighs two costs against each other, but it got {len(objectives)}; give "
            f"minimize= and maximize= one each, or one of them two, or just one if the model has "
            f"an objective of its own"
        )
    return objectives[0], objectives[1]


def _as_list(costs: Costs | None) -> list[AnyCost]:
    if isinstance(costs, list | tuple) and not any(isinstance(e, numbers.Number) for e in costs):
        return [each for each in costs if each is not None]
    return [] if costs is None else [cast(AnyCost, costs)]


def share(name: str, value: Any) -> Exact:
    """A number from 0 up."""
    if is_boolean(value) or not _is_finite(value) or value < 0:
        raise InputError(f"{name} must be 0 or more, such as 0.02 for 2%, not {value!r}")
    return exact(name, value)


def _is_finite(value: Any) -> bool:
    if isinstance(value, numbers.Rational):
        return True
    return isinstance(value, numbers.Real | Decimal) and math.isfinite(value)


def _called(
    function: Callable[[Witness], Any], universe: Universe, chosen: Subset, checkpoint: Checkpoint
) -> Cost:
    checkpoint()
    try:
        cost = function(universe.witness(chosen))
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        message = f"the cost failed on {universe.describe(chosen)}: {cause}"
        raise universe.oracle_error(message, chosen) from error
    if type(cost) is int or (isinstance(cost, float) and math.isfinite(cost)):
        return cost if type(cost) is int else float(cost)
    if not (is_boolean(cost) or _is_finite(cost)):
        raise InputError(
            f"the cost of {universe.describe(chosen)} is {reprlib.repr(cost)}; "
            f"the function must return a finite number"
        )
    return exact("a cost", cost)
