"""From the constraint language to clauses."""

from collections.abc import Sequence

import pycard
from pysat.card import EncType

from witenum_oracles.model import Model, Sum
from witenum_oracles.sat.solver import Solver


def load(solver: Solver, model: Model) -> None:
    solver.add_clauses(model.clauses)
    for total in model.sums:
        add_sum(solver, total)


def add_sum(solver: Solver, total: Sum) -> None:
    unless = [] if total.when is None else [-total.when]
    complements = [-literal for literal in total.literals]
    _add_at_most(solver, total.literals, total.high, unless)
    _add_at_most(solver, complements, len(complements) - total.low, unless)


def _add_at_most(solver: Solver, literals: Sequence[int], bound: int, unless: list[int]) -> None:
    # The encoders mishandle the trivial bounds, so those never reach them.
    if bound >= len(literals):
        return
    if bound < 0:
        solver.add_clause(unless)
    elif bound == 0:
        solver.add_clauses([-literal, *unless] for literal in literals)
    elif bound == len(literals) - 1:
        solver.add_clause([*(-literal for literal in literals), *unless])
    elif solver.counts_natively and not unless and len(set(map(abs, literals))) == len(literals):
        solver.add_native_at_most(literals, bound)
    else:
        # The last argument keeps PySAT's Ctrl-C handler out; `solver.py` says why.
        clauses, top = pycard.encode_atmost(
            list(literals), bound, solver.variables, EncType.seqcounter, 0
        )
        solver.variables = max(solver.variables, top)
        solver.add_clauses([*clause, *unless] for clause in clauses)
