"""From a user's graph to arrays, and from those to a problem."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias

from witenum.core.definition import Definition, Selection
from witenum.core.inputs import NamedGraph
from witenum.core.universe import Element, Universe, missing_values
from witenum.errors import InputError
from witenum.problems.problem import FixedProblem, Problem
from witenum_oracles.graph import Graph
from witenum_oracles.protocols import Backend
from witenum_oracles.subsets import Subset

if TYPE_CHECKING:
    import networkx as nx

AnyGraph: TypeAlias = "nx.Graph | NamedGraph"


@dataclass(frozen=True)
class GraphInput:
    universe: Universe
    graph: Graph
    selection: Selection

    @classmethod
    def of(
        cls,
        g: AnyGraph,
        k: int | None,
        up_to: int | None,
        minimal: bool,
        holding: Iterable[Element],
    ) -> GraphInput:
        universe, graph = indexed(g)
        return cls(universe, graph, Selection.of(universe, k, up_to, minimal, holding))

    def problem(
        self,
        name: str,
        backends: Iterable[Backend],
        check: Callable[..., bool],
        *details: Any,
        explain: Callable[[Subset], Any] | None = None,
    ) -> Problem:
        """The graph and the `details` are its identity, and the first arguments of `check`."""
        data = self.graph, *details
        parts = self.universe, self.selection, tuple(backends), partial(check, *data), explain
        return FixedProblem(Definition(*parts, identity=(name, *data)))


def indexed(graph: AnyGraph) -> tuple[Universe, Graph]:
    """A copy of the graph: loops are dropped, and directions and repeats merged."""
    if isinstance(graph, NamedGraph):
        return Universe(graph.names), graph.graph

    import networkx as nx
    import numpy as np

    if not isinstance(graph, nx.Graph):
        raise InputError(_not_a_graph(graph))
    universe = Universe(list(graph))
    if missing := missing_values(universe.elements):
        raise InputError(
            f"the graph has a vertex {missing[0]!r}, which marks an empty cell; "
            f"build it from df.dropna(subset=['source', 'target'])"
        )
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


def _not_a_graph(given: object) -> str:
    kind = type(given)
    package = kind.__module__.partition(".")[0]
    name = kind.__name__ if package == "builtins" else f"{package}.{kind.__name__}"
    if hasattr(kind, "to_networkx"):
        advice = "write g.to_networkx()"
    else:
        advice = "networkx.Graph(edges) makes one, and witenum.read_graph(path) reads one"
    return f"expected a networkx graph, not {'an' if name[0] in 'aeio' else 'a'} {name}; {advice}"
