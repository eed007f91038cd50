"""The smallest size of a witness, as an optimum. That is far quicker than a solve for each size."""

import math

from witenum_oracles.constraints.avoidance import Avoidance
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.ilp.costs import Costs
from witenum_oracles.constraints.ilp.lowering import lowered
from witenum_oracles.constraints.ilp.nodes import Node, Nodes
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.protocols import BoundSteps, Checkpoint, Scope, SizeBound


def size_bounds(
    base: Program | None, encoding: Encoding, scope: Scope, checkpoint: Checkpoint
) -> BoundSteps:
    """First from the relaxation, and then exactly. A pause tells what the next solve may take."""
    model = Avoidance(scope.avoiding).added(encoding.model(scope.size, checkpoint))
    program = lowered(base, model, range(scope.smallest, scope.size + 1), checkpoint)
    set_up = len(program.columns) + sum(len(row.columns) for row in program.rows)
    yield SizeBound(set_up=set_up)
    yield set_up
    nodes, size = Nodes(program, model.elements, checkpoint), Costs((1,) * model.elements)
    nodes.set_costs(size.coefficients)
    for solve in (nodes.relax, nodes.solve):
        outcome = solve(Node(scope.holding, scope.excluded))
        if outcome.verdict is not None:
            yield SizeBound(size.bound(outcome.cost) if outcome.verdict else math.inf)
        yield int(nodes.work_per_solve)
