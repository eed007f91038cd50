"""Cutting the search for a connected shape into parts, one around each first vertex.

Vertices of high degree come first. A part leaves out the vertices before its own, so the hubs are
soon gone and most parts are small.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

from witenum_oracles.constraints.model import Model
from witenum_oracles.graph import Digraph, Graph
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import EMPTY, Subset, subset_of

Adjacency: TypeAlias = Sequence[list[int]]


class Subgraph:
    """The subgraph that one model is about: its vertex i is the whole graph's `vertices[i]`.

    With an `anchor`, the model needs only the witnesses that hold it, and `depths` has each
    vertex's distance from it. Without one, the subgraph is the whole graph, and every depth is 0.
    """

    def __init__(self, vertices: Sequence[int], neighbors: Adjacency, anchor: int | None) -> None:
        self.vertices = vertices
        self.neighbors = neighbors
        self.anchor = anchor
        self.order = len(vertices)
        self.depths = [0] * self.order
        if anchor is not None:
            for vertex, depth in _depths(neighbors, anchor, self.order, lambda _: True).items():
                self.depths[vertex] = depth
        self._around: dict[int, Subset] = {}

    def around(self, vertices: Subset) -> Subset:
        """The neighbors of these vertices. A vertex's are stored on first use, to save memory."""
        found = EMPTY
        while vertices:
            vertex = vertices.bit_length() - 1
            vertices ^= 1 << vertex
            if vertex not in self._around:
                self._around[vertex] = subset_of(self.neighbors[vertex])
            found |= self._around[vertex]
        return found

    def ways(self, graph: Graph) -> tuple["Subgraph", "Subgraph"]:
        """It with each vertex's successors in `graph` as its neighbors, and with predecessors."""
        if not isinstance(graph, Digraph):
            return self, self
        return self.along(graph), self.along(graph.reverse)

    def along(self, graph: Graph) -> "Subgraph":
        """Its vertices, with the neighbors that they have in another graph."""
        index = {vertex: i for i, vertex in enumerate(self.vertices)}
        lists = [[index[u] for u in graph.neighbors(v).tolist() if u in index] for v in index]
        return Subgraph(self.vertices, lists, None)


@dataclass(frozen=True)
class ConnectedEncoding:
    """For witnesses that induce a connected graph, and depend on nothing outside themselves."""

    graph: Graph
    encode: Callable[[Subgraph, int, Checkpoint], Model]
    # How many steps apart two vertices of a witness can be, if not as far as in a path.
    diameter: int | None = None
    # Each vertex of a witness has this many neighbors in it, or more.
    least_degree: int = 0
    # If given, no other vertex is in a witness.
    usable: Sequence[int] | None = None
    is_cycle: bool = False

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return self.encode(
            Subgraph(range(self.graph.order), self._neighbors, None), size, checkpoint
        )

    def anchors(self, size: int) -> Sequence[int]:
        ranks, fewest = self._ranks, max(self.least_degree, int(size > 1))
        if size > len(ranks):
            return []
        return [
            vertex
            for vertex, rank in ranks.items()
            if sum(ranks.get(other, -1) > rank for other in self._neighbors[vertex]) >= fewest
        ]

    def region(self, anchor: int, size: int) -> list[int]:
        ranks, first = self._ranks, self._ranks[anchor]
        steps = size // 2 if self.is_cycle else self.diameter or size - 1
        ball = _depths(self._neighbors, anchor, steps, lambda v: ranks.get(v, -1) > first)
        kept = _core(self._neighbors, ball, self.least_degree)
        if anchor not in kept or len(kept) < size:
            return [anchor]
        # A witness's farthest vertex is mostly a leaf, and many others can take a leaf's place.
        return sorted(kept, key=lambda vertex: (ball[vertex], ranks[vertex]))

    def local_model(self, region: list[int], size: int, checkpoint: Checkpoint) -> Model:
        index = {vertex: i for i, vertex in enumerate(region)}
        neighbors = [[index[u] for u in self._neighbors[v] if u in index] for v in region]
        anchor = index[min(region, key=self._ranks.__getitem__)]
        return self.encode(Subgraph(region, neighbors, anchor), size, checkpoint)

    @cached_property
    def _neighbors(self) -> list[list[int]]:
        return neighbor_lists(self.graph)

    @cached_property
    def _ranks(self) -> dict[int, int]:
        """Each vertex that could be in a witness, in order, and its place in that order."""
        usable = range(self.graph.order) if self.usable is None else self.usable
        kept = _core(self._neighbors, usable, self.least_degree)
        order = sorted(kept, key=lambda vertex: (-len(self._neighbors[vertex]), vertex))
        return {vertex: rank for rank, vertex in enumerate(order)}


def neighbor_lists(graph: Graph) -> list[list[int]]:
    targets = graph.targets.tolist()
    return [targets[start:stop] for start, stop in pairwise(graph.starts.tolist())]


def _depths(
    neighbors: Adjacency, start: int, steps: int, allowed: Callable[[int], bool]
) -> dict[int, int]:
    """The allowed vertices within so many steps of `start`, and how far each is."""
    depths, frontier = {start: 0}, {start}
    for depth in range(1, steps + 1):
        frontier = {u for v in frontier for u in neighbors[v] if u not in depths and allowed(u)}
        if not frontier:
            break
        depths |= dict.fromkeys(frontier, depth)
    return depths


def _core(neighbors: Adjacency, vertices: Iterable[int], least: int) -> set[int]:
    """What is left of `vertices` once all with fewer than `least` neighbors left are gone."""
    kept = set(vertices)
    if not least:
        return kept
    degrees = {vertex: len(kept.intersection(neighbors[vertex])) for vertex in kept}
    removed = [vertex for vertex, degree in degrees.items() if degree < least]
    kept.difference_update(removed)
    while removed:
        for other in kept.intersection(neighbors[removed.pop()]):
            degrees[other] -= 1
            if degrees[other] < least:
                kept.remove(other)
                removed.append(other)
    return kept
