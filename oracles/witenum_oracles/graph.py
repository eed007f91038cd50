"""Graphs on the vertices 0..n-1, in arrays.

Each method imports NumPy for itself, so that the catalog and `--help` don't wait for it.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

from witenum_oracles.subsets import Subset, members, subset_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Vertices: TypeAlias = "NDArray[np.int32]"
_AnyGraph = TypeVar("_AnyGraph", bound="Graph")


@dataclass(frozen=True, eq=False)
class Graph:
    """Vertex v's neighbors are `targets[starts[v]:starts[v + 1]]`, ascending.

    `forward` is a `Graph` too, though it holds each edge in one direction only.
    """

    starts: NDArray[np.int64]
    targets: Vertices

    @classmethod
    def from_edges(cls, order: int, tails: ArrayLike, heads: ArrayLike) -> Graph:
        """Drops loops, and merges repeats and directions."""
        import numpy as np

        tails, heads = np.asarray(tails, np.int32), np.asarray(heads, np.int32)
        return cls.from_arcs(order, np.concatenate([tails, heads]), np.concatenate([heads, tails]))

    @classmethod
    def from_arcs(cls: type[_AnyGraph], order: int, tails: Vertices, heads: Vertices) -> _AnyGraph:
        """Like `from_edges`, for edges that are each given in both directions already."""
        import numpy as np

        shift = order.bit_length()
        kind: Any = np.int32 if shift < 16 else np.int64
        arcs = tails.astype(kind)
        arcs <<= shift
        arcs |= heads
        if (loops := tails == heads).any():
            arcs = arcs[~loops]
        arcs.sort()
        if (repeats := arcs[1:] == arcs[:-1]).any():
            arcs = arcs[np.append(True, ~repeats)]
        starts = np.searchsorted(arcs, np.arange(order + 1, dtype=kind) << shift)
        arcs &= (1 << shift) - 1
        return cls(starts.astype(np.int64), arcs.astype(np.int32, copy=False))

    @property
    def order(self) -> int:
        return len(self.starts) - 1

    @property
    def edge_count(self) -> int:
        return len(self.targets) // 2

    @property
    def non_edge_count(self) -> int:
        return self.order * (self.order - 1) // 2 - self.undirected.edge_count

    @cached_property
    def degrees(self) -> NDArray[np.int64]:
        return self.starts[1:] - self.starts[:-1]

    @property
    def tails(self) -> Vertices:
        """For each of `targets`, the vertex whose neighbor it is."""
        import numpy as np

        return np.repeat(np.arange(self.order, dtype=np.int32), self.degrees)

    @property
    def undirected(self) -> Graph:
        return self

    @property
    def reverse(self) -> Graph:
        return self

    def journal_text(self) -> str:
        """What journals know it by."""
        import hashlib

        arrays = self.starts.astype("<i8").tobytes() + self.targets.astype("<i4").tobytes()
        return f"graph:{hashlib.sha256(arrays).hexdigest()}"

    def neighbors(self, vertex: int) -> Vertices:
        return self.targets[self.starts[vertex] : self.starts[vertex + 1]]

    def common_neighbors(self, clique: list[int]) -> NDArray[np.bool_] | None:
        """A flag for each vertex, or None if it isn't a clique."""
        import numpy as np

        adjacent = np.zeros(self.order, np.int32)
        for vertex in clique:
            adjacent[self.neighbors(vertex)] += 1
        return None if (adjacent[clique] < len(clique) - 1).any() else adjacent == len(clique)

    def edges(self) -> list[tuple[int, int]]:
        """Each edge once, with its lower end first."""
        sources = self.tails
        upward = sources < self.targets
        return list(zip(sources[upward].tolist(), self.targets[upward].tolist(), strict=True))

    @cached_property
    def neighborhoods(self) -> list[Subset]:
        """Each vertex's neighbors as a set. That takes order² bits, so it is for small graphs."""
        return [subset_of(self.neighbors(vertex).tolist()) for vertex in range(self.order)]

    @cached_property
    def forward(self) -> Graph:
        """Each edge, from its end of lower degree; ties go to the lower vertex.

        No vertex is left with more than sqrt(2 * edges) neighbors. A degeneracy order would leave
        a few less, but its peeling is sequential, and this is a few array operations.
        """
        import numpy as np

        rank = np.empty(self.order, np.int32)
        rank[np.argsort(self.degrees, kind="stable")] = np.arange(self.order)
        kept = np.flatnonzero(np.repeat(rank, self.degrees) < rank.take(self.targets))
        return self._keeping(self.starts, self.targets, kept)

    @cached_property
    def complement(self) -> Graph:
        """It takes order² bytes to build."""
        import numpy as np

        apart = ~np.eye(self.order, dtype=np.bool_)
        apart[self.tails, self.targets] = False
        starts = np.append(0, np.cumsum(self.order - 1 - self.degrees))
        return Graph(
            starts, np.broadcast_to(np.arange(self.order, dtype=np.int32), apart.shape)[apart]
        )

    def distances(self, source: int, most: int) -> Vertices:
        """The steps from `source` to each vertex, or `most + 1` where they are more than `most`."""
        import numpy as np

        steps = np.full(self.order, most + 1, np.int32)
        frontier = np.array([source])
        for step in range(most + 1):
            steps[frontier] = step
            if step == most or not len(frontier):
                break
            degrees = self.degrees[frontier]
            offsets = np.repeat(self.starts[frontier + 1] - np.cumsum(degrees), degrees)
            around = self.targets[offsets + np.arange(len(offsets))]
            frontier = np.unique(around[steps[around] > most])
        return steps

    def renumbered(self: _AnyGraph, numbers: Vertices) -> _AnyGraph:
        """A copy in which vertex v is `numbers[v]`."""
        return self.from_arcs(self.order, numbers.repeat(self.degrees), numbers[self.targets])

    def induced(self, vertices: list[int]) -> Graph:
        """The subgraph on some ascending vertices; its vertex i is `vertices[i]`."""
        import numpy as np

        chosen = np.array(vertices, np.int32)
        ends = np.concatenate([chosen[:0], *map(self.neighbors, vertices)])
        starts = np.append(0, np.cumsum(self.degrees[chosen]))
        targets = np.searchsorted(chosen, ends).astype(np.int32)
        return self._keeping(
            starts, targets, np.flatnonzero(chosen.take(targets, mode="clip") == ends)
        )

    @classmethod
    def _keeping(
        cls, starts: NDArray[np.int64], targets: Vertices, kept: NDArray[np.intp]
    ) -> Graph:
        return cls(kept.searchsorted(starts).astype("int64"), targets.take(kept))


class Digraph(Graph):
    """A vertex's neighbors are the heads of its arcs. `from_arcs` makes one."""

    @property
    def edge_count(self) -> int:
        return len(self.targets)

    def edges(self) -> list[tuple[int, int]]:
        return list(zip(self.tails.tolist(), self.targets.tolist(), strict=True))

    @cached_property
    def undirected(self) -> Graph:
        return Graph.from_edges(self.order, self.tails, self.targets)

    @cached_property
    def reverse(self) -> Graph:
        return Digraph.from_arcs(self.order, self.targets, self.tails)

    def journal_text(self) -> str:
        return f"di{super().journal_text()}"


@dataclass(frozen=True, eq=False)
class Multigraph:
    """Edge i goes from `tails[i]` to `heads[i]`. Edges may be parallel, and loops lead nowhere."""

    order: int
    tails: Vertices
    heads: Vertices
    directed: bool

    @property
    def edge_count(self) -> int:
        return len(self.tails)

    def journal_text(self) -> str:
        import hashlib

        ends = self.tails.astype("<i4").tobytes() + self.heads.astype("<i4").tobytes()
        return f"{'arcs' if self.directed else 'edges'}:{hashlib.sha256(ends).hexdigest()}"

    def ends(self, edges: list[int] | slice) -> list[tuple[int, int]]:
        return list(zip(self.tails[edges].tolist(), self.heads[edges].tolist(), strict=True))

    def merged(self, edges: list[int] | slice) -> Graph:
        """The simple graph that some of the edges form on all the vertices."""
        build = Digraph.from_arcs if self.directed else Graph.from_edges
        return build(self.order, self.tails[edges], self.heads[edges])

    @cached_property
    def simple(self) -> Graph:
        return self.merged(slice(None))

    @cached_property
    def subdivided(self) -> Graph:
        """With a new vertex in the middle of each edge, so that edges can be chosen as vertices.

        Edge i is its vertex i, and vertex v is its vertex `edge_count + v`.
        """
        import numpy as np

        count, edges = self.edge_count, np.flatnonzero(self.tails != self.heads).astype(np.int32)
        tails = np.append(count + self.tails[edges], edges)
        heads = np.append(edges, count + self.heads[edges])
        return Multigraph(count + self.order, tails, heads, self.directed).simple

    def with_ends(self, edges: Subset) -> Subset:
        """Some edges and their ends, as vertices of `subdivided`."""
        ends = subset_of(end for pair in self.ends(members(edges)) for end in pair)
        return edges | ends << self.edge_count


class Terminals(NamedTuple):
    """The vertices at which a path may start, and those at which it may end."""

    sources: Collection[int]
    targets: Collection[int]


class Routes(NamedTuple):
    """Which sets of edges are wanted: the paths between the `terminals`, or else the cycles."""

    graph: Multigraph
    terminals: Terminals | None
    # If they must rise along a route: each edge's time, as its rank from 0.
    times: tuple[int, ...] = ()
