"""The smallest size of a witness, as an optimum. That is far quicker than a solve for each size."""

import math

from witenum_oracles.constraints.avoidance import Avoidance
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.ilp.costs import Costs
from witenum_oracles.constraints.ilp.lowering import lowered
from witenum_oracles.constraints.ilp.nodes import Node, Nodes
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, Step, Steps


def size_bounds(
    base: Program | None, encoding: Encoding, request: Request, checkpoint: Checkpoint
) -> Steps:
    """First from the relaxation, and then exactly. A pause tells what the next solve may take."""
    model = Avoidance(request.avoiding).added(encoding.model(request.sizes[-1], checkpoint))
    program = lowered(base, model, request.sizes, checkpoint)
    yield Step(len(program.columns) + sum(len(row.columns) for row in program.rows))
    nodes, size = Nodes(program, model.elements, checkpoint), Costs((1,) * model.elements)
    nodes.set_costs(size.coefficients)
    for solve in (nodes.relax, nodes.solve):
        outcome = solve(Node(request.holding, request.excluded))
        if outcome.verdict is not None:
            yield Step(bound=size.bound(outcome.cost) if outcome.verdict else math.inf)
        yield Step(int(nodes.work_per_solve))
