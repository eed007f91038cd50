"""A shape among edges is a shape among the vertices of the subdivided graph.

So paths, cycles and patterns of edges have the plain checks and the models of those of vertices.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from witenum.problems.graphs.locality import Subgraph, neighbor_lists
from witenum_oracles.constraints.model import Model
from witenum_oracles.graph import Multigraph
from witenum_oracles.protocols import Checkpoint


@dataclass(frozen=True)
class SubdividedEncoding:
    """`encode` gets the subdivided graph. The selectors of the vertices then become helpers."""

    graph: Multigraph
    encode: Callable[[Subgraph, int, Checkpoint], Model]

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model, edges = self.encode(self._whole, size, checkpoint), self.graph.edge_count
        return replace(model, elements=edges, helpers=model.variables - edges)

    @cached_property
    def _whole(self) -> Subgraph:
        subdivided = self.graph.subdivided.undirected
        return Subgraph(range(subdivided.order), neighbor_lists(subdivided), None)
