"""What a graph problem knows of its witnesses' sizes, whichever back end searches."""

from witenum_oracles.graph import Graph
from witenum_oracles.protocols import BoundSteps, Checkpoint, Scope, SizeBound


def hereditary(scope: Scope, checkpoint: Checkpoint) -> BoundSteps:
    """Every subset of a witness, but the empty one, is a witness."""
    yield SizeBound(max(scope.holding.bit_count(), 1), no_gaps=True)


def with_two_ends(scope: Scope, checkpoint: Checkpoint) -> BoundSteps:
    """A witness stays one without either of two vertices, which can't both be the held one."""
    if scope.holding.bit_count() <= 1:
        yield SizeBound(1, no_gaps=True)


def clique_sizes(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> BoundSteps:
    """A clique's first vertex comes before all its others in the forward order."""
    yield SizeBound(high=1 + int(graph.forward.degrees.max(initial=0)))
