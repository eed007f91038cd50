"""What a user of PySAT or HiGHS would write for a list of clauses."""

from itertools import islice

import numpy as np
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Solver
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array


def models(clauses, over=None, *, at_most=None, exactly=False, limit=None):
    """A blocking loop on the first `over` variables. It gives the true ones of each model."""
    over, found = over or max(abs(each) for clause in clauses for each in clause), []
    with Solver("cadical195" if at_most is None else "minicard", clauses) as solver:
        if at_most is not None:
            solver.add_atmost(list(range(1, over + 1)), at_most)
        if exactly:
            solver.add_atmost(list(range(-over, 0)), over - at_most)
        while len(found) != limit and solver.solve():
            model = solver.get_model()[:over]
            found.append(tuple(each for each in model if each > 0))
            solver.add_clause([-each for each in (found[-1] if exactly else model)])
    return found


def minimal_models(clauses, limit=None):
    found = []
    with Solver("cadical195", clauses) as solver:
        while len(found) != limit and solver.solve():
            smaller = True
            while smaller:
                model = solver.get_model()
                solver.add_clause([-each for each in model if each > 0])
                smaller = solver.solve([each for each in model if each < 0])
            found.append(tuple(each for each in model if each > 0))
    return found


def costs_by_rc2(clauses, weights, limit=1):
    """The least sums of the true variables' weights."""
    formula = WCNF()
    formula.extend(clauses)
    for variable, weight in weights.items():
        formula.append([-variable if weight > 0 else variable], weight=abs(weight))
    gains = sum(min(weight, 0) for weight in weights.values())
    with RC2(formula) as rc2:
        return [gains + rc2.cost for _ in islice(rc2.enumerate(), limit)]


def cost_by_highs(clauses, weights):
    """The least sum alone. `weights` has every variable, in order."""
    cells = [(row, each) for row, clause in enumerate(clauses) for each in clause]
    rows, literals = np.array(cells).T
    matrix = csr_array((np.sign(literals), (rows, abs(literals) - 1)), (len(clauses), len(weights)))
    least = [1 - sum(each < 0 for each in clause) for clause in clauses]
    solved = milp(
        list(weights.values()),
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(matrix, least),
        options={"mip_rel_gap": 0},
    )
    return [round(solved.fun)]
