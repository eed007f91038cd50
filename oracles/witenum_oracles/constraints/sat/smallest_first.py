"""The first few witnesses in order of size, from the search for cores that bounds the size.

Where the smallest witness is large, a search of its size may never find one, though cores lead
straight to it. But each witness takes a solve of its own, so this is no way to a long list.
"""

import math
from collections.abc import Iterator
from contextlib import closing

from witenum_oracles.constraints.derivation import Derivation
from witenum_oracles.constraints.model import Model, restricted, selector
from witenum_oracles.constraints.model_solver import blocking
from witenum_oracles.constraints.sat.cheapest import Cheapest, fewest_true
from witenum_oracles.constraints.sat.compiler import load
from witenum_oracles.constraints.sat.solver import Solver
from witenum_oracles.protocols import Batch, BoundSteps, Checkpoint, Scope, SizeBound


def smallest_size(model: Model, checkpoint: Checkpoint) -> BoundSteps:
    """Rising bounds, up to the size of the smallest solution."""
    with closing(Solver("cadical", model.variables, checkpoint)) as solver:
        load(solver, model, checkpoint)
        # Cores would show only one at a time that there is no solution at all.
        if solver.quick_verdict([]) is False:
            yield SizeBound(math.inf)
            return
        cheapest = _fewest_chosen(solver, model, checkpoint)
        for work in cheapest.rising():
            yield SizeBound(math.inf if cheapest.exhausted else cheapest.cost)
            yield work


def smallest_first(
    model: Model, scope: Scope, checkpoint: Checkpoint, *, minimal: bool
) -> Iterator[Batch]:
    """Minimal is judged among the sets that hold `scope.holding`."""
    model = restricted(model, scope.holding, scope.excluded)
    with closing(Solver("cadical", model.variables, checkpoint)) as solver:
        load(solver, model, checkpoint)
        cheapest = _fewest_chosen(solver, model, checkpoint)
        while not cheapest.exhausted and cheapest.cost <= scope.size:
            for work in cheapest.rising(scope.size):
                yield Batch(0, [], last=False, work=work)
            if cheapest.found is not None:
                row = tuple(value - 1 for value in cheapest.found[: model.elements] if value > 0)
                solver.add_clause(blocking(row, 0 if minimal else model.elements))
                rows = [row] if len(row) >= scope.smallest else []
                yield Batch(len(rows), rows, last=False, settled=len(row) - 1, work=len(row))
    yield Batch(0, [], last=True)


def _fewest_chosen(solver: Solver, model: Model, checkpoint: Checkpoint) -> Cheapest:
    """Forced elements are paid for at once. As cores they would take a solve each."""
    has_units = any(len(clause) == 1 and clause[0] > 0 for clause in model.clauses)
    forced = Derivation(model, checkpoint).forced() if has_units else set()
    free = (selector(element) for element in range(model.elements) if element not in forced)
    cheapest = fewest_true(solver, free)
    cheapest.cost = len(forced)
    return cheapest
