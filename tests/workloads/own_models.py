"""Made-up models in the libraries that users write them in."""

import random

from tests.workloads.writers import finite, one_sided, total


def in_pyomo(program):
    """Its variables are `x[name]`, and its constraints `row[name]`."""
    import pyomo.environ as pyo

    model, columns = pyo.ConcreteModel(), {each.name: each for each in program.columns}
    model.x = pyo.Var(
        list(columns),
        domain=lambda _, name: pyo.Integers if columns[name].integral else pyo.Reals,
        bounds=lambda _, name: columns[name][1:3],
    )
    variables = list(model.x.values())
    model.row = pyo.Constraint([row.name for row in program.rows])
    for row in program.rows:
        model.row[row.name] = (row.lower, total(row, variables), row.upper)
    cost = sum(each.cost * model.x[each.name] for each in program.columns) + program.offset
    model.cost = pyo.Objective(expr=cost, sense=pyo.maximize if program.maximize else pyo.minimize)
    return model, variables


def in_pulp(program):
    import pulp

    model = pulp.LpProblem("p", pulp.LpMaximize if program.maximize else pulp.LpMinimize)
    variables = [
        model.add_variable(name, *finite(lower, upper), "Integer" if integral else "Continuous")
        for name, lower, upper, integral, _ in program.columns
    ]
    objective = pulp.lpSum([program.offset])
    for variable, column in zip(variables, program.columns, strict=True):
        objective.addterm(variable, column.cost)  # A product with 0 would lose the variable.
    model += objective
    for constraint in one_sided(program, variables):
        model += constraint
    return model, variables


def roster(seed, nurses=6, days=7, wishes=14, days_off=1):
    """Two shifts a day, and more wishes for a day off than can be granted.

    Each rule is a name and some sums: the cells (nurse, day, shift), and the least and the most of
    them that are worked. A rule without a name always holds.
    """
    rng = random.Random(seed)
    staff, week, shifts = range(nurses), range(days), range(2)
    rules = [("", [([(n, d, s) for s in shifts], 0, 1) for n in staff for d in week])]
    for d in week:
        rules.append((f"cover {d}", [([(n, d, s) for n in staff], 2, nurses) for s in shifts]))
    for n in staff:
        rules.append((f"rest {n}", [([(n, d, 1), (n, d + 1, 0)], 0, 1) for d in week[:-1]]))
        rules.append(
            (f"load {n}", [([(n, d, s) for d in week for s in shifts], 0, days - days_off)])
        )
    for n, d in rng.sample([(n, d) for n in staff for d in week], wishes):
        rules.append((f"off {n} {d}", [([(n, d, s) for s in shifts], 0, 0)]))
    return rules


def roster_in_cpsat(rules):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    works = {cell: model.new_bool_var(str(cell)) for cell in _cells(rules)}
    for name, sums in rules:
        for cells, low, high in sums:
            model.add_linear_constraint(sum(map(works.get, cells)), low, high).with_name(name)
    return model


def roster_in_cpmpy(rules):
    """A constraint for each rule, by name."""
    import cpmpy

    works = {cell: cpmpy.boolvar(name=str(cell)) for cell in _cells(rules)}
    constraints = {}
    for name, sums in rules:
        parts = []
        for cells, low, high in sums:
            total = cpmpy.sum([works[cell] for cell in cells])
            parts += [total >= low] * (low > 0) + [total <= high] * (high < len(cells))
        constraints[name] = cpmpy.all(parts)
        constraints[name].set_description(name or "one shift a day")
    return constraints


def _cells(rules):
    return sorted({cell for _, sums in rules for cells, _, _ in sums for cell in cells})
