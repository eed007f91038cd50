"""Cutting the search for a connected shape into parts, one around each lowest vertex."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from witenum_oracles.model import Model
from witenum_oracles.protocols import Checkpoint

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph


def _any_tree(size: int) -> int:
    return size - 1


@dataclass(frozen=True)
class ConnectedEncoding:
    """For witnesses that induce a connected graph, and depend on nothing outside themselves."""

    graph: Graph
    # It gets an induced subgraph, the vertices of `graph` that it is on, and the size.
    encode: Callable[[Graph, Sequence[int], int, Checkpoint], Model]
    # How many steps apart two vertices of a witness of some size can be.
    diameter: Callable[[int], int] = _any_tree

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return self.encode(self.graph, range(self.graph.order), size, checkpoint)

    def anchors(self, size: int) -> Sequence[int]:
        vertices = range(self.graph.order)
        return [v for v in vertices if size == 1 or (self.graph.neighbors(v) > v).any()]

    def region(self, anchor: int, size: int) -> list[int]:
        reached = frontier = {anchor}
        for _ in range(self.diameter(size)):
            around = {u for v in frontier for u in self.graph.neighbors(v).tolist() if u > anchor}
            frontier = around - reached
            reached = reached | frontier
        return sorted(reached)

    def local_model(self, region: list[int], size: int, checkpoint: Checkpoint) -> Model:
        return self.encode(self.graph.induced(region), region, size, checkpoint)
