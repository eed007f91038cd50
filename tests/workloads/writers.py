"""Seeded programs, and the libraries that write them to files.

Some of the libraries can't share a process, so each runs in its own:
`python -m tests.workloads.writers WRITER FOLDER SEEDS` writes `SEED.lp` and `SEED.mps`, and in
`SEED.json` what that library calls the columns.
"""

import json
import random
import sys
from math import inf
from pathlib import Path

from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program

BOUNDS = [(0, 1), (0, inf), (-inf, inf), (-inf, -2), (-inf, 4), (-5, -1), (3, 3), (2, inf), (0, 9)]
NUMBERS = [1, 1, -1, 2, 0.125, -2.5, 12345, 7e8]
PLAIN = ["x{}", "e{}", "E{}x", "z({})", "ship[{},b]", "a_name_that_makes_the_row_long_{}", "y.{}"]
AWKWARD = ["20{}_stock", "{}rd", "make-0{}", "to(north-{})", "*s{}*", "v#{}", "d{}+", "is_==_{}"]
KEYWORDS = ["gen", "bin", "end", "st", "max", "min", "bound", "free", "integer", "semi", "RHS"]


def awkward_program(seed):
    """Each column is in some row, since some libraries leave out the others."""
    rng = random.Random(seed)
    n = rng.choice([2, 4, 8, 40])
    patterns = rng.sample(PLAIN + AWKWARD, 3)
    names = [rng.choice(patterns).format(i) for i in range(n)]
    if rng.random() < 0.5:
        names[:2] = rng.sample(KEYWORDS, 2)
    rng.shuffle(names)
    columns = [
        Column(name, *rng.choice(BOUNDS), rng.random() < 0.5, rng.choice([0, *NUMBERS]))
        for name in names
    ]
    columns[0] = columns[0]._replace(cost=3)
    rows, pattern = [], rng.choice(PLAIN + AWKWARD)
    for number in range(rng.randint(1, 5)):
        used = rng.sample(range(n), rng.randint(1, n) if number else n)
        side = rng.choice([0, 1, -2.5, 1e5])  # An LP file of OR-Tools has only six digits.
        sides = rng.choice([(side, side), (-inf, side), (side, inf), (side, side + 4)])
        terms = tuple(rng.choice(NUMBERS) for _ in used)
        rows.append(LinearRow(pattern.format(100 + number), *sides, tuple(used), terms))
    return Program(tuple(columns), tuple(rows), rng.choice([0, 7, -2.5]), rng.random() < 0.5)


def finite(*bounds):
    return [None if abs(bound) == inf else bound for bound in bounds]


def total(row, variables):
    return sum(c * variables[i] for i, c in zip(row.columns, row.coefficients, strict=True))


def objective(program, variables):
    return sum(c.cost * x for c, x in zip(program.columns, variables, strict=True) if c.cost)


def one_sided(program, variables):
    """Each constraint and its name, for a library that has no ranges."""
    for row in program.rows:
        if row.lower == row.upper:
            yield total(row, variables) == row.lower, row.name
            continue
        if row.lower > -inf:
            yield total(row, variables) >= row.lower, row.name + "_low"
        if row.upper < inf:
            yield total(row, variables) <= row.upper, row.name


def by_pulp(program, lp, mps):
    import pulp

    model = pulp.LpProblem("p", pulp.LpMaximize if program.maximize else pulp.LpMinimize)
    variables = [
        model.add_variable(name, *finite(lower, upper), "Integer" if integral else "Continuous")
        for name, lower, upper, integral, _ in program.columns
    ]
    model += objective(program, variables) + program.offset
    for constraint in one_sided(program, variables):
        model += constraint
    model.writeLP(lp)
    model.writeMPS(mps)
    return [each.name for each in variables]


def by_pyomo(program, lp, mps):
    import pyomo.environ as pyo
    from pyomo.core.base.label import TextLabeler

    model, variables = pyo.ConcreteModel(), []
    for name, lower, upper, integral, _ in program.columns:
        domain = pyo.Integers if integral else pyo.Reals
        variables.append(pyo.Var(domain=domain, bounds=tuple(finite(lower, upper))))
        model.add_component(name, variables[-1])
    sense = pyo.maximize if program.maximize else pyo.minimize
    model.goal = pyo.Objective(expr=objective(program, variables) + program.offset, sense=sense)
    for row in program.rows:
        lower, upper = finite(row.lower, row.upper)
        model.add_component(row.name, pyo.Constraint(expr=(lower, total(row, variables), upper)))
    for path in (lp, mps):
        model.write(path, io_options={"symbolic_solver_labels": True})
    return [TextLabeler()(each) for each in variables]


def by_mip(program, lp, mps):
    import mip

    model = mip.Model(sense=mip.MAXIMIZE if program.maximize else mip.MINIMIZE, solver_name="CBC")
    variables = [
        model.add_var(name, lower, upper, var_type=mip.INTEGER if integral else mip.CONTINUOUS)
        for name, lower, upper, integral, _ in program.columns
    ]
    model.objective = objective(program, variables) + program.offset
    for constraint in one_sided(program, variables):
        model.add_constr(*constraint)
    model.write(lp)
    model.write(mps)
    for packed in Path(mps).parent.glob("*.gz"):  # CBC adds a suffix of its own.
        packed.replace(mps)
    return [each.name for each in variables]


def by_linopy(program, lp, mps):
    import linopy
    from linopy.io import clean_name

    model = linopy.Model()
    variables = [
        model.add_variables(lower, upper, name=name, integer=integral)
        for name, lower, upper, integral, _ in program.columns
    ]
    # It refuses a constant here.
    model.add_objective(objective(program, variables), sense="max" if program.maximize else "min")
    for constraint, name in one_sided(program, variables):
        model.add_constraints(constraint, name=name)
    for path in (lp, mps):
        model.to_file(path, explicit_coordinate_names=True)
    return [f"{clean_name(each.name)}#{i}" for i, each in enumerate(variables)]


def by_highspy(program, lp, mps):
    from tests.workloads.programs import in_highs

    for path in (lp, mps):
        in_highs(program).writeModel(path)
    return [each.name for each in program.columns]


def by_pyscipopt(program, lp, mps):
    import pyscipopt

    model = pyscipopt.Model()
    variables = [
        model.addVar(name, "I" if integral else "C", *finite(lower, upper))
        for name, lower, upper, integral, _ in program.columns
    ]
    sense = "maximize" if program.maximize else "minimize"
    model.setObjective(objective(program, variables) + program.offset, sense)
    for row in program.rows:
        sides = finite(row.lower, row.upper)
        model.addCons(pyscipopt.ExprCons(total(row, variables), *sides), row.name)
    for path in (lp, mps):
        model.writeProblem(path)
    return [each.name for each in variables]


def by_ortools(program, lp, mps):
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("SAT")
    variables = [solver.Var(*each[1:4], each.name) for each in program.columns]
    for name, lower, upper, columns, coefficients in program.rows:
        row = solver.RowConstraint(lower, upper, name)
        for column, coefficient in zip(columns, coefficients, strict=True):
            row.SetCoefficient(variables[column], coefficient)
    for variable, column in zip(variables, program.columns, strict=True):
        solver.Objective().SetCoefficient(variable, column.cost)
    solver.Objective().SetOffset(program.offset)
    solver.Objective().SetOptimizationDirection(program.maximize)
    Path(lp).write_text(solver.ExportModelAsLpFormat(False))
    Path(mps).write_text(solver.ExportModelAsMpsFormat(False, False))
    return [each.name() for each in variables]


# By the name under which each library is imported.
WRITERS = {
    write.__name__.removeprefix("by_"): write
    for write in (by_pulp, by_pyomo, by_mip, by_linopy, by_highspy, by_pyscipopt, by_ortools)
}

if __name__ == "__main__":
    writer, folder, seeds = sys.argv[1:]
    for seed in range(int(seeds)):
        stem = Path(folder, str(seed))
        names = WRITERS[writer](awkward_program(seed), f"{stem}.lp", f"{stem}.mps")
        stem.with_suffix(".json").write_text(json.dumps(names))
