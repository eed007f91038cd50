"""From a PuLP problem to a program."""

import warnings
from collections import Counter
from typing import Any

import pulp

from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program, as_bounds


def copy_of(problem: Any) -> Program:
    """Raises ValueError for what isn't linear."""
    if ordered_sets := [*problem.sos1, *problem.sos2]:
        raise ValueError(
            f"{ordered_sets[0]!r} is a special ordered set; model it with binary variables"
        )
    # A solve leaves this variable, which is always 0, in the expressions that had none.
    dummy = problem.dummyVar
    variables = [each for each in problem.variables() if each is not dummy]
    places = {id(each): place for place, each in enumerate(variables)}

    def row(name: str, constraint: Any) -> LinearRow:
        terms = constraint.items()
        if dummy is not None:
            terms = [term for term in terms if term[0] is not dummy]
        used, weights = zip(*terms, strict=True) if terms else ((), ())
        columns = tuple(map(places.__getitem__, map(id, used)))
        bounds = as_bounds(constraint.getLb(), constraint.getUb())
        return LinearRow(name, *bounds, columns, tuple(map(float, weights)))

    with warnings.catch_warnings():
        # PuLP 3.3 prefers a list, which earlier releases lack, and which omits names such as _C1.
        warnings.simplefilter("ignore", DeprecationWarning)
        rows = tuple(row(*each) for each in problem.constraints.items())
    objective = pulp.LpAffineExpression(problem.objective)
    columns = tuple(_column(each, objective.get(each, 0)) for each in variables)
    for name, uses in Counter(each.name for each in columns).most_common(1):
        if uses > 1:
            raise ValueError(f"two variables are called {name!r}; give each a name of its own")
    return Program(columns, rows, float(objective.constant), problem.sense == pulp.LpMaximize)


def _column(variable: Any, cost: float) -> Column:
    bounds = as_bounds(variable.lowBound, variable.upBound)
    return Column(variable.name, *bounds, variable.cat == pulp.LpInteger, float(cost))
