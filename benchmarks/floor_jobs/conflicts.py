"""Conflicts and repairs, beside PySAT's LBX, MUSX, RC2 and OptUx, MARCO, and HiGHS's `getIis`."""

from functools import partial
from itertools import islice
from random import Random

import highspy
import networkx as nx
from pysat.examples.lbx import LBX
from pysat.examples.musx import MUSX
from pysat.examples.optux import OptUx
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Minisat22

import witenum
from benchmarks.floor_jobs import Job
from benchmarks.floor_jobs.totals import colorings, three_cnf
from witenum import problems


def is_satisfiable(clauses):
    with Minisat22(bootstrap_with=clauses) as solver:
        return solver.solve()


def unsatisfiable(make):
    return next(each for each in iter(make, None) if not is_satisfiable(each))


def soft(clauses):
    formula = WCNF()
    formula.extend(clauses, [1] * len(clauses))
    return formula


def lbx(clauses, limit):
    found = []
    with LBX(soft(clauses), use_cld=True) as search:
        for repair in islice(search.enumerate(), limit):
            search.block(repair)
            found.append(repair)
    return found


def musx(clauses, limit):
    with MUSX(soft(clauses), verbosity=0) as search:
        return [search.compute()]


def marco(clauses, limit):
    """It takes maximal seeds, and shrinks a conflict by one solve for each clause of a core."""
    top, found = max(abs(v) for clause in clauses for v in clause), []
    numbers = range(1, len(clauses) + 1)
    switched = [[*clause, -top - number] for number, clause in enumerate(clauses, 1)]
    with Minisat22(bootstrap_with=switched) as solver, Minisat22() as seeds:

        def core(kept):
            if not solver.solve([top + number for number in kept]):
                return {switch - top for switch in solver.get_core()}
            return None

        seeds.set_phases(numbers)
        while len(found) != limit and seeds.solve():
            seed = set(numbers) - {-each for each in seeds.get_model()}
            if (conflict := core(seed)) is None:
                seeds.add_clause(set(numbers) - seed)
                continue
            for number in sorted(conflict):
                if number in conflict:
                    conflict = core(conflict - {number}) or conflict
            seeds.add_clause([-number for number in conflict])
            found.append(conflict)
    return found


def rc2(clauses):
    with RC2(soft(clauses)) as search:
        search.compute()
        return search.cost


def optux(clauses):
    with OptUx(soft(clauses)) as search:
        return len(search.compute())


def are_witnesses(kind, clauses, ours, theirs):
    """Both lists are as long, and each ends with a set that meets the definition."""

    def holds(numbers):
        if kind is problems.mus:
            return not is_satisfiable([clauses[number - 1] for number in numbers])
        return is_satisfiable([c for number, c in enumerate(clauses, 1) if number not in numbers])

    lasts = set(ours[-1]), set(theirs[-1])
    minimal = all(holds(x) and not any(holds(x - {each}) for each in x) for x in lasts)
    return minimal and len(set(ours)) == len(theirs)


def listing_job(name, kind, clauses, limit, peer, search):
    def ours():
        return list(witenum.witnesses(kind(clauses), order="any", limit=limit))

    agree = partial(are_witnesses, kind, clauses)
    return Job(name, peer, ours, partial(search, clauses, limit), agree)


def smallest_job(name, kind, clauses, peer, search):
    return Job(name, peer, lambda: len(witenum.find(kind(clauses))), partial(search, clauses))


def infeasible_program(seed, columns, rows):
    """Sparse rows, each of which can hold by itself. Together they are far too many."""
    rng, highs = Random(seed), highspy.Highs()
    highs.silent()
    for _ in range(columns):
        highs.addVar(0, 10)
    for _ in range(rows):
        entries = [rng.choice([-1, 1]) * rng.randint(1, 9) for _ in range(4)]
        least = rng.randint(-20, 0) + (entries[0] > 0) * rng.randint(0, 9)
        highs.addRow(least, highspy.kHighsInf, 4, rng.sample(range(columns), 4), entries)
    return highs


def iis(highs):
    highs.setOptionValue("iis_strategy", highspy.IisStrategy.kIisStrategyIrreducible.value + 2)
    highs.run()
    return highs.getIis()[1].row_index_


def jobs(seed):
    rng = Random(seed)

    def cnf(variables, clauses):
        return unsatisfiable(lambda: three_cnf(rng, variables, clauses)[:-1])

    def uncolorable(order, density):
        return unsatisfiable(lambda: colorings(nx.gnp_random_graph(order, density, rng), 3))

    repairs, conflicts = problems.mcs, problems.mus
    for name, *job in [
        ("Any 500 repairs of 3-CNF (60, 360)", repairs, cnf(60, 360), 500, "LBX", lbx),
        ("Any 50 repairs of 3-CNF (100, 1000)", repairs, cnf(100, 1000), 50, "LBX", lbx),
        ("All repairs of 3-CNF (10, 60)", repairs, cnf(10, 60), None, "LBX", lbx),
        ("Any 200 repairs of a coloring", repairs, uncolorable(40, 0.2), 200, "LBX", lbx),
        ("Any 50 conflicts of 3-CNF (40, 240)", conflicts, cnf(40, 240), 50, "MARCO", marco),
        ("Any 50 conflicts of a coloring", conflicts, uncolorable(40, 0.15), 50, "MARCO", marco),
        ("One conflict of 3-CNF (100, 500)", conflicts, cnf(100, 500), 1, "MUSX", musx),
    ]:
        yield listing_job(name, *job)
    yield smallest_job("A smallest repair of 3-CNF (50, 280)", repairs, cnf(50, 280), "RC2", rc2)
    yield smallest_job(
        "A smallest conflict of 3-CNF (9, 60)", conflicts, cnf(9, 60), "OptUx", optux
    )
    program = partial(infeasible_program, seed, 200, 600)
    yield Job(
        "One conflict of a linear program",
        "HiGHS",
        lambda: list(witenum.witnesses(conflicts(program()), order="any", limit=1)),
        lambda: iis(program()),
        lambda ours, theirs: bool(ours) == bool(theirs),
    )
