"""The loops that a planner would write: solve, add a row, and solve again."""

from collections import Counter

import highspy
import numpy as np
from ortools.sat.python import cp_model
from pysat.solvers import Cadical195

from tests.workloads.programs import in_highs


def _loaded(program, prefix):
    highs = in_highs(program)
    for name, value in {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "threads": 1}.items():
        highs.setOptionValue(name, value)
    named = [at for at in program.binaries if program.columns[at].name.startswith(prefix)]
    return highs, np.array(named)


def _solved(highs, columns):
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return np.rint(highs.getSolution().col_value)[columns]


def _differ(highs, columns, chosen, least):
    highs.addRow(least - chosen.sum(), np.inf, len(columns), columns, 1 - 2 * chosen)


def differing(program, prefix, apart, max_uses=None):
    (highs, columns), uses = _loaded(program, prefix), Counter()
    while (chosen := _solved(highs, columns)) is not None:
        yield highs.getObjectiveValue()
        _differ(highs, columns, chosen, apart)
        for column in columns[chosen > 0].tolist():
            uses[column] += 1
            if uses[column] == max_uses:
                highs.changeColBounds(column, 0, 0)


def best_with_at_most(program, names, most):
    highs, _ = _loaded(program, "")
    columns = [at for at, column in enumerate(program.columns) if column.name in names]
    highs.addRow(-np.inf, most, len(columns), columns, np.ones(len(columns)))
    _solved(highs, columns)
    return [highs.getObjectiveValue()]


def program_backbone(program, prefix, within):
    """Of a program that minimizes. Each solve asks for a plan that differs in an open column."""
    highs, columns = _loaded(program, prefix)
    chosen, costs = _solved(highs, columns), [each.cost for each in program.columns]
    highest = highs.getObjectiveValue() * (1 + within) - program.offset
    highs.addRow(-np.inf, highest, len(costs), np.arange(len(costs)), costs)
    other = chosen
    while other is not None:
        columns, chosen = columns[other == chosen], chosen[other == chosen]
        _differ(highs, columns, chosen, 1)
        other = _solved(highs, columns)
    return tuple({program.columns[at].name for at in columns[chosen == value]} for value in (1, 0))


def formula_backbone(formula):
    with Cadical195(bootstrap_with=formula.clauses) as solver:
        solver.solve()
        fixed, unsure = set(), set(solver.get_model())
        while unsure:
            if solver.solve([-(literal := unsure.pop())]):
                unsure.intersection_update(solver.get_model())
            else:
                fixed.add(literal)
    return {each for each in fixed if each > 0}, {-each for each in fixed if each < 0}


def front(rows, size, low, high):
    """For costs with two decimals. The second cost breaks ties."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    chosen = {name: model.new_bool_var(name) for name in low}
    for weights, least, most in [*rows, (dict.fromkeys(chosen, 1), size, size)]:
        model.add_linear_constraint(sum(w * chosen[e] for e, w in weights.items()), least, most)
    first, second = (sum(round(100 * w[e]) * chosen[e] for e in chosen) for w in (low, high))
    model.minimize(100_000 * first - second)
    while solver.solve(model) == cp_model.OPTIMAL:
        yield solver.value(first) / 100, solver.value(second) / 100
        model.add(second >= solver.value(second) + 1)
