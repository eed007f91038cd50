"""Telling a SAT solver how many elements are chosen.

A counter over all selectors is large where the size is, and near the smallest size a proof on it
seldom ends. So cores are relaxed first, as in a search for the smallest witness. They show that so
many elements are spent whatever is chosen, and the counter only has to count what is left.
"""

import math
from dataclasses import replace

from witenum_oracles.constraints.model import Model, Sum
from witenum_oracles.constraints.sat.cheapest import Cheapest
from witenum_oracles.constraints.sat.clustering import clustered
from witenum_oracles.constraints.sat.compiler import add_sum, load
from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.protocols import Checkpoint

# Up to this size the counter over all selectors is small enough, and cores only cost time.
_MOST_WITHOUT_CORES = 20
# They pay if they account for this share of the size.
_SHARE_IN_CORES = 0.6
# The search for cores may take this much work for each element and pick. The counter takes about 3.
_WORK_PER_CELL = 3


def load_with_size(
    solver: SatSolver, model: Model, size: int | None, checkpoint: Checkpoint
) -> None:
    """Load the model. A sum of its own over all selectors is a bound on the size too."""
    everything = list(range(1, model.elements + 1))
    low, high = (0, model.elements) if size is None else (size, size)
    others = []
    for total in model.sums:
        is_whole = len(total.literals) == model.elements and sorted(total.literals) == everything
        if is_whole and total.when is None:
            low, high = max(low, total.low), min(high, total.high)
        else:
            others.append(total)
    load(solver, replace(model, sums=others), checkpoint)
    if low > high:
        solver.add_clause([])
    elif low or high < model.elements:
        order = clustered(model, checkpoint)
        is_large = _MOST_WITHOUT_CORES < high < model.elements and not solver.counts_natively
        if is_large and _is_near_the_smallest(solver, order, high):
            _add_after_cores(solver, order, low, high)
        else:
            add_sum(solver, Sum(order, low, high, None))


def _is_near_the_smallest(solver: SatSolver, selectors: tuple[int, ...], size: int) -> bool:
    """Judged by disjoint cores, which add nothing to the solver."""
    unchosen = [-literal for literal in selectors]
    for _ in range(math.ceil(_SHARE_IN_CORES * size)):
        if solver.quick_verdict(unchosen) is not False:
            return False
        core = set(solver.core(unchosen))
        unchosen = [literal for literal in unchosen if literal not in core]
    return True


def _add_after_cores(solver: SatSolver, selectors: tuple[int, ...], low: int, high: int) -> None:
    cheapest = Cheapest(solver, exact=True)
    for literal in selectors:
        cheapest.add_soft(-literal)
    solver.new_work()  # Loading is no part of the budget.
    budget = _WORK_PER_CELL * len(selectors) * high
    for work in cheapest.rising(high):
        budget -= work
        if budget < 0:
            break
    solver.work_told = 0  # The caller is yet to hear of it.
    spare = high - cheapest.cost
    if cheapest.exhausted or spare < 0:
        solver.add_clause([])
    else:
        excess = tuple(cheapest.excess(spare))
        add_sum(solver, Sum(excess, max(low - cheapest.cost, 0), min(spare, len(excess)), None))
