"""Models from Pyomo, PuLP, CPMpy and CP-SAT: taking them in, and their conflicts.

The row on groups reads `programs/` under the directory that WITENUM_CORPUS names.
"""

import gzip
import math
import os
import random
import tempfile
from functools import partial
from itertools import product
from pathlib import Path

import cpmpy
import highspy
import numpy as np
from cpmpy.tools.explain import marco
from cpmpy.tools.io import write

import witenum
from benchmarks.measure import Headline, best_of, print_table
from tests.workloads.own_models import in_pulp, in_pyomo, roster, roster_in_cpmpy, roster_in_cpsat
from witenum import problems
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program

REPEATS = 3
ENTRIES = 100_000
# Rows, and columns.
SHAPES = {"long rows": (1_000, 5_000), "short rows": (25_000, 20_000)}
# A seed, and the numbers of nurses, days, wishes and days off.
ROSTERS = (1, 6, 7, 14, 1), (12, 5, 7, 4, 2)
UNITS = ("dem", "lg", "maint", "res", "crew", "hi", "lo", "md", "mu")


def packing(rows, columns):
    rng = random.Random(1)
    binaries = (Column(f"take{i}", 0, 1, True, rng.randint(1, 9)) for i in range(columns))

    def row(number):
        used = rng.sample(range(columns), ENTRIES // rows)
        return LinearRow(f"room{number}", -math.inf, 9, used, [rng.randint(2, 9) for _ in used])

    return Program(tuple(binaries), tuple(map(row, range(rows))), maximize=True)


def in_cpmpy(program):
    take = cpmpy.boolvar(shape=len(program.columns), name="take")
    rows = [cpmpy.sum(take[row.columns] * row.coefficients) <= row.upper for row in program.rows]
    costs = [each.cost for each in program.columns]
    return cpmpy.Model(rows, maximize=cpmpy.sum(take * costs)), take


def intakes(path):
    for shape, sizes in SHAPES.items():
        program = packing(*sizes)
        model, _ = in_pyomo(program)
        save = partial(model.write, path, io_options={"symbolic_solver_labels": True})
        yield f"Pyomo, {shape}", partial(problems.from_mip, model), save
        model, _ = in_pulp(program)
        yield f"PuLP, {shape}", partial(problems.from_mip, model), partial(model.writeLP, path)
        model, take = in_cpmpy(program)
        yield (
            f"CPMpy, {shape}",
            partial(problems.from_cpmpy, model, take),
            partial(write, model, path),
        )


def intake_rows():
    with tempfile.TemporaryDirectory() as folder:
        for name, *both in intakes(f"{folder}/model.lp"):
            ours, theirs = (best_of(REPEATS, work)[0] for work in both)
            yield name, f"{ours:.2f}", f"{theirs:.2f}", f"{theirs / ours:.1f}"


def by_marco(hard, soft):
    """Its map is on PySAT, the quicker choice."""
    found = marco(soft, [hard], map_solver="pysat")
    return {frozenset(map(str, constraints)) for kind, constraints in found if kind == "MUS"}


def roster_rows():
    for arguments in ROSTERS:
        rules = roster(*arguments)
        ours, found = best_of(REPEATS, partial(conflicts_of, roster_in_cpsat(rules)))
        soft = roster_in_cpmpy(rules)
        theirs, known = best_of(REPEATS, partial(by_marco, soft.pop(""), list(soft.values())))
        assert known == found
        job = f"List the {len(found)} conflicts of a CP-SAT roster"
        yield Headline(job, "CPMpy's `marco`", ours, theirs)


def conflicts_of(model, **keywords):
    return set(map(frozenset, witenum.witnesses(problems.mus(model, **keywords))))


def by_every_subset(path):
    """The minimal sets of groups that one warm HiGHS finds infeasible."""
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    lp = highs.getLp()
    highs.changeColsCost(lp.num_col_, np.arange(lp.num_col_), np.zeros(lp.num_col_))
    group_of = [name[4:].partition("(")[0].rstrip("_") for name in lp.row_names_]
    infeasible = set()
    for chosen in product(*([(), (name,)] for name in UNITS)):
        kept = np.isin(group_of, groups := sum(chosen, ()))
        bounds = np.where(kept, lp.row_lower_, -np.inf), np.where(kept, lp.row_upper_, np.inf)
        highs.changeRowsBounds(lp.num_row_, np.arange(lp.num_row_), *bounds)
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            infeasible.add(frozenset(groups))
    return {each for each in infeasible if not any(other < each for other in infeasible)}


def group_rows():
    packed = Path(os.environ["WITENUM_CORPUS"], "programs", "units-infeasible.lp.gz")
    groups = {name: f"c_?_{name}{'_' if name == 'crew' else '(*'}" for name in UNITS}
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "units.lp")).write_bytes(gzip.decompress(packed.read_bytes()))
        ours, found = best_of(1, partial(conflicts_of, path, groups=groups, among=UNITS))
        theirs, known = best_of(1, partial(by_every_subset, path))
    assert found == known
    job = "List the conflicts of units-infeasible, by nine groups"
    yield Headline(job, "HiGHS on all 512 subsets", ours, theirs)


def headlines():
    yield from roster_rows()
    if "WITENUM_CORPUS" in os.environ:
        yield from group_rows()


def main():
    print_table(["Model", "Taken in, s", "Written as LP, s", "Times faster"], intake_rows())
