"""Minimizing with CP-SAT: once, for a given witness, and again and again with a cut for each."""

from collections.abc import Generator
from contextlib import closing
from typing import Any

from witenum_oracles.constraints.cpsat.costs import LinearCost
from witenum_oracles.constraints.cpsat.schedule import Task
from witenum_oracles.constraints.cpsat.search import CpSatSearch
from witenum_oracles.constraints.cpsat.solving import Solution, Solving
from witenum_oracles.constraints.further import RuleReader
from witenum_oracles.constraints.model_solver import blocking
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Cost, Step, Steps
from witenum_oracles.subsets import Subset, below, subset_of


def loop_of_cuts(search: CpSatSearch, cost: LinearCost, request: Request) -> Steps:
    """Solve, forbid that witness, and solve again."""
    for row in request.known:
        search.add_clause(blocking(row, search.among))
    level, rules = cost.levels[0], RuleReader(request)
    while True:
        search.target.add_constraints(rules.new(), search.checkpoint)
        best = None
        with closing(descent(search, cost, request.holding, request.excluded, level)) as better:
            try:
                for values in better:
                    best = best if values is None else values
                    if values and request.weights:  # Then a witness has no other cost.
                        yield Step(search.new_work(), [search.row_in(values)])
                    if rules.has_new:  # It most likely forbids what this solve would find.
                        break
            except Exception:
                # A limit ends the run, and the best so far may be all that it has to show.
                if best:
                    yield Step(rows=[search.row_in(best)], costs=[cost.of(best)])
                raise
        if rules.has_new:
            continue
        if best is None:
            return
        row, level = search.row_in(best), cost.level_of(best)
        least = least_cost(search, cost, subset_of(row)) if cost.is_rounded else cost.of(best)
        yield Step(search.new_work(), [row], bound=cost.least_at(level), costs=[least])
        search.add_clause(blocking(row, search.among))


def least_cost(search: CpSatSearch, cost: LinearCost, witness: Subset) -> Cost:
    return cost.of(cheapest_values(search, cost, witness))


def cheapest_values(search: CpSatSearch, cost: LinearCost, witness: Subset) -> list[int]:
    """It is exact: where weights are rounded, the lowest levels are searched in a finer unit."""
    others = below(search.elements) & ~witness
    search = search.copy() if cost.is_rounded else search
    model, finer = search.target.model, cost
    while True:
        better = descent(search, finer, witness, others, finer.levels[0])
        *_, values = (each for each in better if each is not None)
        if not finer.is_rounded:
            return values
        level, coarser = finer.level_of(values), finer
        finer = coarser.refined(level, coarser.of(values), len(model.proto.variables))
        excess = model.new_int_var(0, finer.terms[-1].high, "")
        linear = model.proto.constraints.add().linear
        restrict(linear, coarser, level, level)
        linear.vars.append(excess.index)
        linear.coeffs.append(-1)


def descent(
    search: CpSatSearch, cost: LinearCost, holding: Subset, excluded: Subset, floor: int
) -> Generator[list[int] | None, None, None]:
    """The values of solutions at ever lower levels, down to the lowest. None is a pause.

    There is no solution below `floor`, so one at that level needs no proof.
    """
    model = search.restricted(holding, excluded).model
    objective, levels = model.proto.objective, range(floor, cost.levels.stop)
    restrict(objective, cost, levels[0], levels[-1])
    task = Task(model, {}, _offer_values, search.takes_turns)
    for number, solving in enumerate(search.schedule.solves(task)):
        if number:
            yield None
        with closing(solving.run(search.checkpoint)) as solutions:
            for values in solutions:
                levels = range(levels[0], cost.level_of(values))
                yield values
        if not levels:
            return
        objective.domain[1] = levels[-1]


def _offer_values(solving: Solving, solution: Solution) -> None:
    response = solution.response_proto  # Its `solution` is freed with it.
    solving.offer(list(response.solution), solution)


def restrict(linear: Any, cost: LinearCost, lowest: int, highest: int) -> None:
    """Fill a constraint or an objective in."""
    for term, coefficient in zip(cost.terms, cost.coefficients, strict=True):
        if coefficient:
            linear.vars.append(term.variable)
            linear.coeffs.append(coefficient)
    linear.domain.extend((lowest, highest))
