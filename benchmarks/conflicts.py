"""Conflicts: the smallest first beside PySAT's OptUx, very many, and large ones in any order."""

import os
import time
from functools import partial
from itertools import islice
from pathlib import Path

import highspy
from pysat.examples.optux import OptUx
from pysat.formula import WCNF

import witenum
from benchmarks.measure import Headline, best_of, print_table
from tests.workloads.corpus import jobs
from witenum import problems

LARGE_CONFLICTS = 1_000


def with_witenum(clauses, up_to):
    return set(witenum.witnesses(problems.mus(clauses, up_to=up_to)))


def with_optux(clauses, count):
    """It is told how many there are, so unlike witenum it needn't prove that there are no more."""
    formula = WCNF()
    for clause in clauses:
        formula.append(clause, weight=1)
    with OptUx(formula) as optux:
        return {tuple(sorted(conflict)) for conflict in islice(optux.enumerate(), count)}


def headlines():
    if "WITENUM_CORPUS" not in os.environ:
        return
    formula = witenum.read_cnf(Path(os.environ["WITENUM_CORPUS"], "mus", "marco-c10.cnf"))
    clauses = [list(clause) for clause in formula.clauses]
    for up_to, which in ((12, " of up to 12 clauses"), (len(clauses), "")):
        ours, found = best_of(10, partial(with_witenum, clauses, up_to))
        theirs, expected = best_of(10, partial(with_optux, clauses, len(found)))
        assert found == expected
        job = f"List the {len(found)} conflicts{which} of marco-c10, smallest first"
        yield Headline(job, "OptUx", ours, theirs)


def timed(problem, **options):
    """The different witnesses, and a row's cells for them."""
    start = time.process_time()
    run = witenum.witnesses(problem, **options)
    found = [next(run)]
    first = time.process_time() - start
    found += run
    total = time.process_time() - start
    assert len(set(found)) == len(found)
    rate = (len(found) - 1) / (total - first)
    return found, (f"{len(found):,}", f"{first:.2f}", f"{total:.2f}", f"{rate:,.0f}")


def is_infeasible(program, kept):
    """By a new HiGHS that gets only these rows and bounds."""
    highs = highspy.Highs()
    highs.silent()
    for name, lower, upper, *_ in program.columns:
        lower = lower if f"lower({name})" in kept else -highspy.kHighsInf
        highs.addVar(lower, upper if f"upper({name})" in kept else highspy.kHighsInf)
    for name, lower, upper, columns, coefficients in program.rows:
        if name in kept:
            highs.addRow(lower, upper, len(columns), columns, coefficients)
    highs.run()
    return highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible


def rows():
    job = jobs()["programs/forest6.mps"]
    program = witenum.read_mip(job["file"])
    found, cells = timed(problems.mus(program), order="any", limit=LARGE_CONFLICTS)
    assert all(is_infeasible(program, set(conflict)) for conflict in found)
    assert not any(is_infeasible(program, set(found[-1]) - {spare}) for spare in found[-1])
    yield "forest6, the first thousand", "any", *cells

    job = jobs()["mus/C170_FR_SZ_58.cnf"]
    clauses = {tuple(sorted(each)): each for each in witenum.read_cnf(job["file"]).clauses}
    total = witenum.count(problems.mus(clauses.values()))  # This also compiles the kernel.
    for order in ("size", "any"):
        found, cells = timed(problems.mus(clauses.values()), order=order)
        assert len(found) == total == job["conflicts_with_repeated_clauses_dropped"]
        yield "C170_FR_SZ_58, without its repeated clauses", order, *cells


def main():
    if "WITENUM_CORPUS" in os.environ:
        header = ["Conflicts of", "Order", "Found", "The first, s", "All, s", "A second, after it"]
        print_table(header, rows())
