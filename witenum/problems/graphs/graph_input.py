"""From a user's graph to arrays, and from those to a problem."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias

from witenum.core.definition import AttributedGraph, Definition, Selection
from witenum.core.inputs import LOST_DIRECTIONS, NamedGraph
from witenum.core.spelling import did_you_mean
from witenum.core.universe import Element, Universe, missing_values
from witenum.errors import InputError
from witenum.problems.catalog import Flag
from witenum.problems.graphs.other_libraries import converted, unframed
from witenum.problems.problem import FixedProblem, Problem
from witenum.problems.solver_rankings import rankings_in_turns
from witenum_oracles.graph import Digraph, Graph, Vertices
from witenum_oracles.methods import Method
from witenum_oracles.protocols import Backend

if TYPE_CHECKING:
    import networkx as nx

# Or an igraph graph, a SciPy sparse matrix, or a DataFrame of edges.
AnyGraph: TypeAlias = "nx.Graph | NamedGraph"

DIRECTION_FLAGS = (
    Flag("--directed", "directed", "follow the arcs; an edge list's rows are arcs"),
    Flag("--undirected", "directed", "ignore the file's directions, quietly", value=False),
)
DIRECTION_CHOICE = "say directed=True to follow them, or directed=False to ignore them"


@dataclass(frozen=True)
class GraphInput:
    universe: Universe
    # A `Digraph`, if the problem follows arcs.
    graph: Graph
    selection: Selection
    given: AnyGraph
    # What else the problem asks of vertices and edges, for its identity.
    rules: Sequence[Any] = ()

    @classmethod
    def of(
        cls,
        g: AnyGraph,
        k: int | None,
        up_to: float | None,
        at_least: int | None,
        minimal: bool,
        containing: Iterable[Element],
        excluding: Iterable[Element],
        directed: bool | None = False,
    ) -> GraphInput:
        universe, graph = indexed(g := unframed(g), directed)
        selection = Selection.of(universe, k, up_to, at_least, minimal, containing, excluding)
        return cls(universe, graph, selection, g)

    @property
    def hereditary(self) -> int:
        """`gapless_from`, if every subset of a witness but the empty one is a witness."""
        return max(self.selection.holding.bit_count(), 1)

    @property
    def two_ended(self) -> int | None:
        """`gapless_from`, if a witness can lose either of two vertices. One of them isn't held."""
        return 1 if self.selection.holding.bit_count() <= 1 else None

    def problem(
        self,
        name: str,
        backends: Sequence[Backend],
        check: Callable[..., bool],
        *details: Any,
        methods: Sequence[Method] = (),
        spare_edges: int | None = None,
        **rest: Any,
    ) -> Problem:
        """The graph and the `details` are its identity, and the first arguments of `check`.

        The identity starts with the undirected graph, and ends with any rules and arcs. The `rest`
        is for its `Definition`.
        """
        graph, selection = self.graph, self.selection
        methods = tuple(methods) or rankings_in_turns(backends, graph.order, selection.minimal)
        arcs = [graph] if isinstance(graph, Digraph) else []
        parts = self.universe, selection, tuple(backends), partial(check, graph, *details)
        identity = name, graph.undirected, *details, *self.rules, *arcs
        given = AttributedGraph(self.given, graph, spare_edges)
        definition = Definition(*parts, identity=identity, graph=given, methods=methods, **rest)
        return FixedProblem(definition)


def indexed(
    graph: AnyGraph, directed: bool | None = False, what: str = "the graph"
) -> tuple[Universe, Graph]:
    """A copy without loops and repeats, which keeps its directions only if `directed`."""
    graph = converted(graph)
    universe = vertices_of(graph, directed, what)
    if isinstance(graph, NamedGraph):
        return universe, graph.arcs if directed and graph.arcs else graph.graph
    tails, heads = adjacent_pairs(dict(graph.adjacency()), universe)
    if directed:
        return universe, Digraph.from_arcs(len(universe), tails, heads)
    build = Graph.from_edges if graph.is_directed() else Graph.from_arcs
    return universe, build(len(universe), tails, heads)


def vertices_of(graph: AnyGraph, directed: bool | None, what: str = "the graph") -> Universe:
    """Of a converted graph, which must suit `directed`.

    None means that the user had the choice and didn't make it, so lost directions get a warning.
    """
    if directed not in (None, False, True):
        raise InputError(f"directed must be True or False, not {directed!r}")
    if isinstance(graph, NamedGraph):
        universe, declared, has_arcs = Universe(graph.names), graph.directed, bool(graph.arcs)
    else:
        universe = _networkx_vertices(graph)
        declared = has_arcs = graph.is_directed()
    advice = "give it as a directed graph, such as a networkx.DiGraph"
    if lost := hasattr(graph, LOST_DIRECTIONS):
        advice = "read it with read_graph(path, directed=True)"
    if directed and not has_arcs:
        raise InputError(f"{what} is undirected, so it has no arcs to follow; {advice}")
    if directed is None and (declared or lost):
        choice = f"in read_graph and here, {DIRECTION_CHOICE}" if lost else DIRECTION_CHOICE
        warnings.warn(f"{what} has directions, which are ignored; {choice}", stacklevel=5)
    return universe


def vertex_values(graph: AnyGraph, name: str, what: str = "the graph") -> Sequence[Any]:
    """An attribute's value for each vertex, or None. Some vertex must have one."""
    graph = converted(graph)
    if isinstance(graph, NamedGraph):
        order, keys, values = len(graph.names), set(graph.attributes), graph.attribute(name)
    else:
        order, keys = len(graph), {key for _, data in graph.nodes(data=True) for key in data}
        values = [data.get(name) for _, data in graph.nodes(data=True)]
    if order and all(value is None for value in values):
        known = ", ".join(sorted(map(repr, keys))) or "none"
        hint = did_you_mean(name, map(str, keys))
        raise InputError(
            f"no vertex has the attribute {name!r}{hint}; {what}'s attributes are: {known}"
        )
    return values


def _networkx_vertices(graph: nx.Graph) -> Universe:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(_not_a_graph(graph))
    universe = Universe(list(graph))
    if missing := missing_values(universe.elements):
        raise InputError(
            f"the graph has a vertex {missing[0]!r}, which marks an empty cell; "
            f"build it from df.dropna(subset=['source', 'target'])"
        )
    return universe


def adjacent_pairs(adjacency: dict[Element, Any], universe: Universe) -> tuple[Vertices, Vertices]:
    """The tails and the heads of a networkx graph's adjacency, in its order."""
    import numpy as np

    index = universe.indices.__getitem__
    degrees = np.fromiter(map(len, adjacency.values()), np.int64, len(universe))
    tails = np.repeat(np.fromiter(map(index, adjacency), np.int32, len(universe)), degrees)
    neighbors = chain.from_iterable(adjacency.values())
    # These look-ups are most of the cost, and many graphs' vertices are their own indices.
    vertices = universe.elements
    numbered = {int} >= set(map(type, vertices)) and vertices == tuple(range(len(vertices)))
    heads = np.fromiter(neighbors if numbered else map(index, neighbors), np.int32, len(tails))
    return tails, heads


def _not_a_graph(given: object) -> str:
    kind = type(given)
    package = kind.__module__.partition(".")[0]
    name = kind.__name__ if package == "builtins" else f"{package}.{kind.__name__}"
    if hasattr(kind, "to_networkx"):
        advice = "write g.to_networkx()"
    else:
        advice = "networkx.Graph(edges) makes one, and witenum.read_graph(path) reads one"
    return f"expected a networkx graph, not {'an' if name[0] in 'aeio' else 'a'} {name}; {advice}"
