"""Restating the constraints of a user's model that OR-Tools 9.15 gets wrong.

Each fault was found by comparing with brute force, and no parameter mends it. A restated model has
more variables, and the same solutions on the old ones.
"""

import math
from typing import Any

from ortools.sat.python.cp_model import CpModel, Domain

from witenum_oracles.constraints.cpsat.compiler import add_linear


def restate(model: CpModel) -> None:
    """Raises ValueError for what CP-SAT says that it doesn't support."""
    for constraint in list(model.proto.constraints):
        if constraint.has_int_div():
            _division(model, constraint)
        elif constraint.has_int_prod():
            _product(model, constraint)
        elif constraint.has_table():
            _table(model, constraint)
        elif constraint.has_interval():
            _interval(model, constraint)
        elif constraint.has_no_overlap_2d():
            _boxes(model, constraint.no_overlap_2d)
        elif constraint.has_reservoir():
            _reservoir(model, constraint.reservoir)


def _division(model: CpModel, constraint: Any) -> None:
    """Without presolve, a conditional one loses solutions, and a domain's gaps admit false ones."""
    numerator, quotient = constraint.int_div.exprs[0], constraint.int_div.target
    most = max(map(abs, _ends(model, numerator)))
    for expression in (numerator, quotient):
        _replace(model, expression, Domain(-most, most), constraint)
    constraint.enforcement_literal.clear()


def _product(model: CpModel, constraint: Any) -> None:
    """Presolve may never end on a conditional one, and can't be stopped."""
    if len(constraint.enforcement_literal):
        most = math.prod(max(map(abs, _ends(model, each))) for each in constraint.int_prod.exprs)
        _replace(model, constraint.int_prod.target, Domain(-most, most), constraint)
        constraint.enforcement_literal.clear()


def _table(model: CpModel, constraint: Any) -> None:
    """A conditional table of allowed rows loses solutions where domains are wide."""
    values, columns = list(constraint.table.values), list(constraint.table.exprs)
    if len(constraint.enforcement_literal) and values and columns and not constraint.table.negated:
        for place, column in enumerate(columns):
            _replace(model, column, Domain.from_values(values[place :: len(columns)]), constraint)
        constraint.enforcement_literal.clear()


def _interval(model: CpModel, constraint: Any) -> None:
    """An optional one whose size could be negative may end the process."""
    least, most = _ends(model, constraint.interval.size)
    if least < 0:
        _replace(model, constraint.interval.size, Domain(0, max(most, 0)), constraint)


def _boxes(model: CpModel, boxes: Any) -> None:
    """Solutions are lost if a box's two intervals are present under different conditions."""
    constraints = model.proto.constraints
    for box in range(len(boxes.x_intervals)):
        sides = [constraints[boxes.x_intervals[box]], constraints[boxes.y_intervals[box]]]
        across, up = (list(side.enforcement_literal) for side in sides)
        if across != up:
            present = _all_of(model, across + up)
            for intervals, side in zip((boxes.x_intervals, boxes.y_intervals), sides, strict=True):
                intervals[box] = len(constraints)
                copy = constraints.add()
                copy.interval.copy_from(side.interval)
                copy.enforcement_literal.append(present)


def _reservoir(model: CpModel, reservoir: Any) -> None:
    """CP-SAT's check of its own solution misreads a negated literal, and ends the process."""
    if any(len(set(_ends(model, change))) > 1 for change in reservoir.level_changes):
        raise ValueError(
            "a reservoir has a variable level change, which CP-SAT doesn't support; "
            "give it an optional event for each amount, with add_reservoir_constraint_with_active"
        )
    for event, literal in enumerate(list(reservoir.active_literals)):
        if literal < 0:
            reservoir.active_literals[event] = _all_of(model, [literal])


def _ends(model: CpModel, expression: Any) -> tuple[int, int]:
    """The least and the most that the variables' domains allow an expression to be."""
    terms = [
        [factor * end for end in model.proto.variables[index].domain]
        for index, factor in zip(expression.vars, expression.coeffs, strict=True)
    ]
    return expression.offset + sum(map(min, terms)), expression.offset + sum(map(max, terms))


def _replace(model: CpModel, expression: Any, domain: Domain, constraint: Any) -> None:
    """Put a new variable in the expression's place, equal to it where the constraint applies."""
    index = model.new_int_var_from_domain(domain, "").index
    terms = [*zip(expression.vars, expression.coeffs, strict=True), (index, -1)]
    add_linear(model, terms, [-expression.offset] * 2, constraint.enforcement_literal)
    expression.parse_text_format(f"vars: {index} coeffs: 1")


def _all_of(model: CpModel, literals: list[int]) -> int:
    """A new Boolean that is true just when all of these are."""
    index = model.new_bool_var("").index
    model.proto.constraints.add().bool_or.literals.extend([index, *(~each for each in literals)])
    for each in literals:
        model.proto.constraints.add().bool_or.literals.extend([~index, each])
    return index
