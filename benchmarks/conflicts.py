"""The conflicts of a formula, smallest first, beside PySAT's OptUx.

It reads `mus/marco-c10.cnf` under the directory that WITENUM_CORPUS names.
"""

import os
from functools import partial
from itertools import islice
from pathlib import Path

from pysat.examples.optux import OptUx
from pysat.formula import WCNF

import witenum
from benchmarks.measure import best_of, print_table
from witenum import problems


def with_witenum(clauses, up_to):
    return set(witenum.witnesses(problems.mus(clauses, up_to=up_to)))


def with_optux(clauses, count):
    """It is told how many there are, so unlike witenum it needn't prove that there are no more."""
    formula = WCNF()
    for clause in clauses:
        formula.append(clause, weight=1)
    with OptUx(formula) as optux:
        return {tuple(sorted(conflict)) for conflict in islice(optux.enumerate(), count)}


def rows(clauses):
    for name, up_to in (("up to 12", 12), ("all", len(clauses))):
        ours, found = best_of(15, partial(with_witenum, clauses, up_to))
        theirs, expected = best_of(15, partial(with_optux, clauses, len(found)))
        assert found == expected
        yield name, len(found), f"{ours:.2f}", f"{theirs:.2f}", f"{theirs / ours:.2f}"


def main():
    if "WITENUM_CORPUS" not in os.environ:
        print("Skipped: set WITENUM_CORPUS to a directory that holds mus/marco-c10.cnf.\n")
        return
    formula = witenum.read_cnf(Path(os.environ["WITENUM_CORPUS"], "mus", "marco-c10.cnf"))
    header = ["Conflicts of marco-c10.cnf", "Found", "witenum, s", "OptUx, s", "Times faster"]
    print_table(header, rows([list(clause) for clause in formula.clauses]))


if __name__ == "__main__":
    main()
