"""The smallest witnesses, as optima. That is far quicker than a solve for each size."""

import math
from dataclasses import replace

from witenum_oracles.constraints.avoidance import Avoidance
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.ilp.lowering import clause_row
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.constraints.ilp.ranking import Ranking
from witenum_oracles.constraints.ilp.solver import NO_VERDICT, Outcome
from witenum_oracles.constraints.model_solver import blocking, undecided
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, GaveUp, NoVerdict, Row, Step, Steps


def size_bounds(
    base: Program | None, encoding: Encoding, request: Request, checkpoint: Checkpoint
) -> Steps:
    """First from the relaxation, and then exactly."""
    model = Avoidance(request.avoiding).added(encoding.model(request.sizes[-1], checkpoint))
    yield Step(model.literals + sum(len(row.columns) for row in (base.rows if base else ())))
    ranking = Ranking(base, model, replace(request, weights=(1,) * model.elements), checkpoint)

    def step_of(outcome: Outcome) -> Step:
        if outcome.verdict is None:
            return ranking.step()
        return ranking.step(ranking.costs.bound(outcome.cost) if outcome.verdict else math.inf)

    yield step_of(ranking.nodes.relax(ranking.root))
    yield step_of((yield from ranking.in_steps(ranking.nodes.solve_in_steps(ranking.root))))


def ascending(shown: range, ranking: Ranking) -> Steps:
    """Its first witness ends the other methods, so it holds them back until it has enough."""
    if ranking.model.weighted_sums:  # The other solvers add those up exactly.
        raise GaveUp
    nodes, request = ranking.nodes, ranking.request
    held: list[Row] = []
    wanted = request.limit or 1
    while (outcome := (yield from ranking.in_steps(nodes.solve_in_steps(ranking.root)))).verdict:
        row, nodes.exact.least_cost = nodes.witness(outcome.values), outcome.cost
        held += [row] * (len(row) in shown)
        if len(held) >= wanted:
            yield ranking.step(len(row))._replace(rows=held)
            held, wanted = [], 1
        nodes.add_rows([clause_row(blocking(row, 0 if request.minimal else nodes.elements))])
        yield ranking.step()
    last = undecided(NoVerdict(NO_VERDICT)) if outcome.verdict is None else ranking.step()
    yield last._replace(rows=held)
