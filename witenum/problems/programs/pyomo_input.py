"""From a Pyomo model to a program. Only what is active counts."""

from typing import Any

from pyomo import environ as pyomo
from pyomo.common.gc_manager import PauseGC
from pyomo.core.base.component import ActiveComponent
from pyomo.repn import generate_standard_repn

from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program, as_bounds

# Any other active component, such as a disjunct or a special ordered set, is a constraint too.
_UNDERSTOOD = pyomo.Block, pyomo.Constraint, pyomo.Objective, pyomo.Suffix


def copy_of(model: Any) -> Program:
    """Raises ValueError for what isn't linear."""
    if not model.is_constructed():
        raise ValueError("the Pyomo model is abstract; give it data, with create_instance")
    for part in model.component_objects(active=True):
        if isinstance(part, ActiveComponent) and part.ctype not in _UNDERSTOOD and len(part):
            raise ValueError(
                f"{part.name!r} is a {part.ctype.__name__}, and only linear constraints are "
                f"supported; transform the model first, or deactivate it"
            )
    objectives = list(model.component_data_objects(pyomo.Objective, active=True))
    if objectives[1:]:
        names = " and ".join(repr(each.name) for each in objectives[:2])
        raise ValueError(f"the objectives {names} are both active; deactivate all but one")
    with PauseGC():
        variables = _Variables(model)
        constraints = model.component_data_objects(pyomo.Constraint, active=True)
        rows = tuple(map(variables.row, constraints))
        places, weights, offset = (
            variables.terms(objectives[0].expr, objectives[0]) if objectives else ((), (), 0.0)
        )
        costs = dict(zip(places, weights, strict=True))
        columns = tuple(_column(each, costs.get(at, 0.0)) for at, each in enumerate(variables.met))
    maximize = any(each.sense == pyomo.maximize for each in objectives)
    constants = frozenset(each.name for each in variables.met if each.fixed)
    return Program(columns, rows, offset, maximize, constants)


class _Variables:
    """Those that the model declares, and then any others that its expressions use."""

    def __init__(self, model: Any) -> None:
        self.met: list[Any] = []
        self._places: dict[int, int] = {}
        for variable in model.component_data_objects(pyomo.Var, active=True):
            self._place(variable)

    def row(self, constraint: Any) -> LinearRow:
        lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
        places, weights, constant = self.terms(body, constraint)
        return LinearRow(constraint.name, *as_bounds(lower, upper, constant), places, weights)

    def terms(
        self, expression: Any, owner: Any
    ) -> tuple[tuple[int, ...], tuple[float, ...], float]:
        """Its variables' places, their coefficients, and its constant."""
        try:
            form = generate_standard_repn(expression, quadratic=False)
        except (TypeError, ValueError) as error:
            raise ValueError(
                f"{owner.name!r} can't be evaluated; does a parameter or a fixed variable lack "
                f"its value? ({error})"
            ) from None
        if form.nonlinear_expr is not None:
            raise ValueError(f"{owner.name!r} is nonlinear, and only linear programs are supported")
        places = tuple(map(self._place, form.linear_vars))
        return places, tuple(map(float, form.linear_coefs)), float(form.constant)

    def _place(self, variable: Any) -> int:
        if (place := self._places.get(id(variable))) is None:
            place = self._places[id(variable)] = len(self.met)
            self.met.append(variable)
        return place


def _column(variable: Any, cost: float) -> Column:
    if variable.fixed and (value := variable.value) is not None:
        is_binary = variable.is_integer() and {*variable.bounds, value} <= {0, 1}
        return Column(variable.name, float(value), float(value), is_binary)
    integral = variable.is_integer()
    if not (integral or variable.is_continuous()):
        raise ValueError(
            f"the domain of {variable.name!r} has gaps; model it with binary variables"
        )
    return Column(variable.name, *as_bounds(*variable.bounds), integral, cost)
