"""From a user's graph to arrays."""

from __future__ import annotations

from itertools import chain
from typing import TYPE_CHECKING, TypeAlias

from witenum.errors import InputError
from witenum.inputs import NamedGraph
from witenum.universe import Universe

if TYPE_CHECKING:
    import networkx as nx

    from witenum_oracles.graph import Graph

AnyGraph: TypeAlias = "nx.Graph | NamedGraph"


def indexed(graph: AnyGraph) -> tuple[Universe, Graph]:
    """A copy of the graph: loops are dropped, and directions and repeats merged."""
    if isinstance(graph, NamedGraph):
        return Universe(graph.names), graph.graph

    import networkx as nx
    import numpy as np

    from witenum_oracles.graph import Graph

    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"expected a networkx graph, not a {type(graph).__name__}; "
            f"networkx.Graph(edges) makes one, and witenum.read_graph(path) reads one"
        )
    universe = Universe(list(graph))
    index = universe.indices.__getitem__
    adjacency = dict(graph.adjacency())
    degrees = np.fromiter(map(len, adjacency.values()), np.int64, len(universe))
    tails = np.repeat(np.fromiter(map(index, adjacency), np.int32, len(universe)), degrees)
    neighbors = chain.from_iterable(adjacency.values())
    # These look-ups are most of the cost, and many graphs' vertices are their own indices.
    numbered = all(type(vertex) is int and vertex == i for vertex, i in universe.indices.items())
    heads = np.fromiter(neighbors if numbered else map(index, neighbors), np.int32, len(tails))
    build = Graph.from_edges if graph.is_directed() else Graph.from_arcs
    return universe, build(len(universe), tails, heads)
