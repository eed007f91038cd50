"""From a problem of PuLP 3 or 4 to a program."""

import warnings
from collections import Counter
from typing import Any

import pulp

from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program, as_bounds

# A solve leaves this variable, which is always 0, in the expressions that had none.
_DUMMY = "__dummy"


def copy_of(problem: Any) -> Program:
    """Raises ValueError for what isn't linear."""
    if hasattr(problem, "has_sos"):  # PuLP 4
        has_sos, named = problem.has_sos(), [(each.name, each) for each in problem.constraints()]
    else:
        # PuLP 3.3 prefers the list too, but there it lacks the default names, such as _C1.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)
            has_sos, named = problem.sos1 or problem.sos2, list(problem.constraints.items())
    if has_sos:
        raise ValueError("the problem has a special ordered set; model it with binary variables")
    objective = pulp.lpSum([] if problem.objective is None else [problem.objective])
    costs = {variable.name: float(cost) for variable, cost in objective.items()}
    columns = tuple(
        Column(name, *as_bounds(v.lowBound, v.upBound), v.cat == "Integer", costs.get(name, 0.0))
        for v in problem.variables()
        if (name := v.name) != _DUMMY
    )
    places = {column.name: place for place, column in enumerate(columns)}
    if len(places) < len(columns):
        [(name, _)] = Counter(column.name for column in columns).most_common(1)
        raise ValueError(f"two variables are called {name!r}; give each a name of its own")

    def row(name: str, constraint: Any) -> LinearRow:
        terms = {places[at]: float(w) for v, w in constraint.items() if (at := v.name) != _DUMMY}
        bounds = as_bounds(constraint.getLb(), constraint.getUb())
        return LinearRow(name, *bounds, tuple(terms), tuple(terms.values()))

    rows = tuple(row(*each) for each in named)
    return Program(columns, rows, float(objective.constant), problem.sense == pulp.LpMaximize)
