"""The first few witnesses in order of size, from the search for cores that bounds the size.

Where the smallest witness is large, a search of its size may never find one, though cores lead
straight to it. But each witness takes a solve of its own, so this is no way to a long list.
"""

import math
from contextlib import closing

from witenum_oracles.constraints.derivation import Derivation
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model, restricted, selector
from witenum_oracles.constraints.model_solver import blocking
from witenum_oracles.constraints.sat.cheapest import Cheapest, fewest_true
from witenum_oracles.constraints.sat.compiler import load
from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, GaveUp, Step, Steps


def smallest_size(model: Model, checkpoint: Checkpoint) -> Steps:
    """Rising bounds, up to the size of the smallest solution."""
    with closing(SatSolver("cadical", model.variables, checkpoint)) as solver:
        load(solver, model, checkpoint)
        # Cores would show only one at a time that there is no solution at all.
        if solver.quick_verdict([]) is False:
            yield Step(bound=math.inf)
            return
        cheapest = _fewest_chosen(solver, model, checkpoint)
        for work in cheapest.rising():
            yield Step(work, bound=math.inf if cheapest.exhausted else cheapest.cost)


def smallest_first(encoding: Encoding, request: Request, checkpoint: Checkpoint) -> Steps:
    """Minimal is judged among the sets that hold `request.holding`."""
    largest = request.sizes[-1]
    model = restricted(encoding.model(largest, checkpoint), request.holding, request.excluded)
    if model.sums or model.weighted_sums:  # Cores are slow to see through those.
        raise GaveUp
    with closing(SatSolver("cadical", model.variables, checkpoint)) as solver:
        load(solver, model, checkpoint)
        cheapest = _fewest_chosen(solver, model, checkpoint)
        while not cheapest.exhausted and cheapest.cost <= largest:
            yield from map(Step, cheapest.rising(largest))
            if cheapest.found is not None:
                row = tuple(value - 1 for value in cheapest.found[: model.elements] if value > 0)
                solver.add_clause(blocking(row, 0 if request.minimal else model.elements))
                yield Step(len(row), [row] if len(row) in request.sizes else [], bound=len(row))


def _fewest_chosen(solver: SatSolver, model: Model, checkpoint: Checkpoint) -> Cheapest:
    """Forced elements are paid for at once. As cores they would take a solve each."""
    has_units = any(len(clause) == 1 and clause[0] > 0 for clause in model.clauses)
    forced = Derivation(model, checkpoint).forced() if has_units else set()
    free = (selector(element) for element in range(model.elements) if element not in forced)
    cheapest = fewest_true(solver, free)
    cheapest.cost = len(forced)
    return cheapest
