"""From the constraint language to clauses."""

from collections import Counter
from collections.abc import Sequence

from witenum_oracles.constraints.model import Model, Sum
from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.constraints.sat.totalizer import add_totalizer
from witenum_oracles.constraints.sat.weighted import add_weighted
from witenum_oracles.protocols import Checkpoint

# A totalizer takes about literals * bound clauses. Past this many, binary adders are used, which
# take few and propagate less.
_LARGEST_TOTALIZER = 2_000_000


def load(solver: SatSolver, model: Model, checkpoint: Checkpoint) -> None:
    solver.add_clauses(model.clauses)
    for total in model.sums:
        checkpoint()
        add_sum(solver, total)
    for each in model.weighted_sums:
        add_weighted(solver, list(each.terms), each.high, _unless(each.when))


def add_sum(solver: SatSolver, total: Sum) -> None:
    literals, unless = total.literals, _unless(total.when)
    complements = [-literal for literal in literals]
    everything = len(literals)
    low, high = total.low, total.high
    if _add_plainly(solver, literals, high, unless):
        high = everything
    if _add_plainly(solver, complements, everything - low, unless):
        low = 0
    if low == 0 and high == everything:
        return
    # Count whichever is rarer, the true literals or the false ones.
    if _reach(everything - high, everything - low, everything) < _reach(low, high, everything):
        literals, low, high = tuple(complements), everything - high, everything - low
    if everything * _reach(low, high, everything) <= _LARGEST_TOTALIZER:
        add_totalizer(solver, literals, low, high, unless)
    else:
        counts = Counter(literals)
        add_weighted(solver, list(counts.items()), high, unless)
        add_weighted(solver, [(-each, n) for each, n in counts.items()], everything - low, unless)


def _unless(when: int | None) -> list[int]:
    return [] if when is None else [-when]


def _reach(low: int, high: int, everything: int) -> int:
    """How far a counter must count to tell whether a number is within these bounds."""
    return high + 1 if high < everything else low


def _add_plainly(solver: SatSolver, literals: Sequence[int], bound: int, unless: list[int]) -> bool:
    """Add that at most `bound` literals are true, if that needs no helpers."""
    if bound < 0:
        solver.add_clause(unless)
    elif bound >= len(literals):
        pass
    elif bound == 0:
        solver.add_clauses([-literal, *unless] for literal in literals)
    elif bound == len(literals) - 1:
        solver.add_clause([*(-literal for literal in literals), *unless])
    elif solver.counts_natively and not unless and len(set(map(abs, literals))) == len(literals):
        solver.add_native_at_most(literals, bound)
    else:
        return False
    return True
