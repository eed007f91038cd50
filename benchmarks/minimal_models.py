"""Minimal models of formulas, beside clingo, and the smallest model beside RC2."""

import os
import random

import witenum
from benchmarks.measure import Headline, best_of
from tests.workloads.corpus import jobs
from witenum import problems

# clingo decides shown atoms first, as false, and blocks the supersets of each model.
_DOM_REC = ["--heuristic=Domain", "--enum-mode=domRec", "--dom-mod=false,show"]


def headlines():
    yield random_row(100, 300, 40)
    if "WITENUM_CORPUS" not in os.environ:
        return
    job = jobs()["feature-models/financial.dimacs"]
    formula = witenum.read_cnf(job["file"])
    ours, listed = best_of(2, lambda: count_listed(problems.from_cnf(formula, minimal=True), "any"))
    theirs, counted = best_of(2, lambda: by_clingo(formula.clauses, formula.variables))
    assert listed == counted == job["minimal_models"]
    yield Headline(f"List the {listed:,} minimal models of financial", "clingo", ours, theirs)

    job = jobs()["feature-models/automotive01.dimacs"]
    formula = witenum.read_cnf(job["file"])
    ours, found = best_of(3, lambda: witenum.find(problems.from_cnf(formula, minimal=True)))
    theirs, cost = best_of(3, lambda: by_rc2(formula))
    assert len(found) == cost == job["smallest_model"]
    yield Headline(f"Find a smallest model of automotive01 ({cost} variables)", "RC2", ours, theirs)


def random_row(variables, length, shown):
    rng = random.Random(0)
    triples = (rng.sample(range(1, variables + 1), 3) for _ in range(length))
    clauses = [[rng.choice([each, -each]) for each in triple] for triple in triples]
    problem = problems.from_cnf(clauses, range(1, shown + 1), minimal=True)
    ours, listed = best_of(1, lambda: count_listed(problem, "any"))
    theirs, counted = best_of(1, lambda: by_clingo(clauses, variables, shown))
    assert listed == counted
    job = f"List the {listed:,} minimal models of 3-CNF ({variables}, {length}), over {shown}"
    return Headline(job, "clingo", ours, theirs)


def count_listed(problem, order):
    return sum(1 for _ in witenum.witnesses(problem, order=order))


def by_clingo(clauses, variables, shown=None):
    """It only counts the models, where witenum hands each one to Python."""
    import clingo

    control = clingo.Control(["0", *_DOM_REC])
    with control.backend() as program:
        names = [clingo.Function(f"x{v}") for v in range(shown or variables)]
        atoms = [program.add_atom(name) for name in names + [None] * (variables - len(names))]
        program.add_rule(atoms, choice=True)
        for clause in clauses:
            program.add_rule([], [-atoms[v - 1] if v > 0 else atoms[-v - 1] for v in clause])
    control.solve()
    return int(control.statistics["summary"]["models"]["enumerated"])


def by_rc2(formula):
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    weighted = WCNF()
    weighted.extend(formula.clauses)
    for variable in range(1, formula.variables + 1):
        weighted.append([-variable], weight=1)
    with RC2(weighted) as solver:
        solver.compute()
        return solver.cost
