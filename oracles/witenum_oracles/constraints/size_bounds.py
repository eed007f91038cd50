"""Ruling sizes out, for a model that is the same at every size.

Cores give the smallest size at once, where a SAT solver suits the model. For gaps, for the high end
and for other solvers, a solve with a range of sizes stands for a search of each.
"""

import math
from contextlib import closing, suppress
from dataclasses import replace

from witenum_oracles.constraints.avoidance import Avoidance
from witenum_oracles.constraints.model import Model, restricted, with_sizes
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.constraints.model_solver import OpenSolver
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, NoVerdict, Scope, Step, Steps
from witenum_oracles.subsets import EMPTY
from witenum_oracles.work import as_steps

# What the search must have spent in vain before the model is built, and before a solver is loaded.
# Less ends hopeless searches sooner, and slows small ones down.
_WORK_BEFORE_A_MODEL = 1_000
WORK_BEFORE_A_SOLVER = 10_000
# Turning a weighted sum into clauses takes about this much for each of its terms.
_WORK_PER_TERM = 5_000


def size_bounds(
    recipe: ModelRecipe, loading_work: int, request: Request, checkpoint: Checkpoint
) -> Steps:
    scope, is_sat = request.scope, recipe.is_sat
    # Once minimal witnesses are known, they may well be all, so that is asked without delay.
    yield Step(0 if scope.avoiding else _WORK_BEFORE_A_MODEL + loading_work)
    model = Avoidance(scope.avoiding).added(recipe.encoding.model(scope.size, checkpoint))
    model = restricted(model, scope.holding, scope.excluded)
    terms = sum(len(each.literals) for each in model.weighted_sums) if is_sat else 0
    yield Step(0 if scope.avoiding else WORK_BEFORE_A_SOLVER + _WORK_PER_TERM * terms)
    # Otherwise there are solutions below the scope's sizes, and cores would only lead to those.
    if is_sat and (scope.avoiding or scope.smallest <= scope.holding.bit_count()):
        from witenum_oracles.constraints.sat.cores import smallest_size

        yield from smallest_size(model, checkpoint)
    else:
        with suppress(NoVerdict):
            yield from _by_ranges(model, recipe.open_solver, scope, checkpoint)


def _by_ranges(
    model: Model, open_solver: OpenSolver, scope: Scope, checkpoint: Checkpoint
) -> Steps:
    """A binary search for the first size with a witness. It starts low, with small counters."""
    low, high, witnessed = scope.smallest, model.elements, math.inf
    while low < min(witnessed, scope.size + 1):
        within = with_sizes(model, replace(scope, smallest=low, size=high))
        with closing(open_solver(within, None, checkpoint)) as solver:
            row = yield from as_steps(solver.solve_in_steps(EMPTY, EMPTY))
            work = solver.new_work()
        if row is None:
            low = high + 1
        else:
            witnessed = len(row)
        high = int(min(2 * low, (low + witnessed - 1) / 2, scope.size))
        yield Step(work + model.literals, bound=low)
