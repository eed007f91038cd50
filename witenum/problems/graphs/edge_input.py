"""From a user's graph to a universe of its edges, and from that to a problem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

from witenum.core.definition import AttributedGraph, Definition, Selection
from witenum.core.edges import Arc, Edge, EdgeUniverse
from witenum.core.inputs import NamedGraph
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.catalog import Flag
from witenum.problems.graphs.attributes import no_such_attribute
from witenum.problems.graphs.graph_input import AnyGraph
from witenum.problems.graphs.other_libraries import converted, edge_list
from witenum.problems.problem import FixedProblem, Problem
from witenum_oracles.graph import Digraph, Graph, Multigraph, Terminals
from witenum_oracles.protocols import Backend
from witenum_oracles.subsets import members

EDGES_FLAG = Flag("--edges", "edges", "a witness is a set of edges, and sizes count edges")
TERMINAL_FLAGS = (
    Flag(
        "--source",
        "sources",
        "a vertex at which a path may start; repeatable",
        "V",
        repeatable=True,
    ),
    Flag(
        "--target", "targets", "a vertex at which a path may end; repeatable", "V", repeatable=True
    ),
)


@dataclass(frozen=True)
class EdgeInput:
    universe: EdgeUniverse
    selection: Selection
    attributed: AttributedGraph

    @classmethod
    def of(cls, g: AnyGraph, vertices: Universe, graph: Graph, *selection: Any) -> EdgeInput:
        """From what `indexed` made of `g`, and the further arguments of `Selection.of`."""
        universe = edges_of(g, vertices, graph)
        return cls(universe, Selection.of(universe, *selection), AttributedGraph(g, graph))

    def problem(
        self,
        name: str,
        backends: Sequence[Backend],
        check: Callable[..., bool],
        *details: Any,
        **rest: Any,
    ) -> Problem:
        """The graph and the `details` are its identity. The `rest` is for its `Definition`."""
        parts = self.universe, self.selection, tuple(backends), check
        identity = name, self.universe.graph, *details
        return FixedProblem(Definition(*parts, identity=identity, graph=self.attributed, **rest))


def edges_of(g: Any, vertices: Universe, graph: Graph) -> EdgeUniverse:
    import numpy as np

    directed, names = isinstance(graph, Digraph), vertices.elements
    ends: Iterable[int]
    if isinstance(converted(g), NamedGraph):
        listed = edge_list(g, directed)
        ends, column = chain.from_iterable(listed.ends), listed.values.get
        edges: list[Any] = [(names[tail], names[head]) for tail, head in listed.ends]
        if listed.keys is not None:
            edges = [(*edge, key) for edge, key in zip(edges, listed.keys, strict=True)]
        if isinstance(g, NamedGraph):
            edges = _as_printed(edges, directed)
    else:
        rows = list(g.edges(keys=True, data=True) if g.is_multigraph() else g.edges(data=True))
        edges, column = [row[:-1] for row in rows], partial(_column, [row[-1] for row in rows])
        ends = [vertices.indices[end] for row in rows for end in row[:2]]
    tails, heads = np.fromiter(ends, np.int32).reshape(-1, 2).T
    values = partial(_values, column, AttributedGraph(g, graph), len(edges))
    return EdgeUniverse(edges, vertices, Multigraph(graph.order, tails, heads, directed), values)


def _as_printed(edges: list[tuple[Any, ...]], directed: bool) -> list[Edge]:
    """A file's edge keeps its key only if it has a twin."""
    kind, pairs = (
        Arc if directed else Edge,
        [e[:2] if directed else frozenset(e[:2]) for e in edges],
    )
    uses = Counter(pairs)
    return [kind(e if uses[pair] > 1 else e[:2]) for e, pair in zip(edges, pairs, strict=True)]


def _column(dictionaries: list[dict[str, Any]], name: str) -> list[Any]:
    return [each.get(name) for each in dictionaries]


def _values(
    column: Callable[[str], Sequence[Any] | None], graph: AttributedGraph, edges: int, name: str
) -> Sequence[Any]:
    if not isinstance(name, str):
        raise InputError(f"expected the name of an edge attribute, not a {type(name).__name__}")
    values = column(name) or ()
    if edges and all(value is None for value in values):
        raise InputError(no_such_attribute(graph, name, "no edge has the"))
    return values


def terminals_of(
    vertices: Universe, sources: Iterable[Element] | None, targets: Iterable[Element] | None
) -> Terminals:
    """Without one of them, every vertex will do."""
    return Terminals(*map(partial(_chosen, vertices), Terminals._fields, (sources, targets)))


def _chosen(vertices: Universe, keyword: str, given: Any) -> frozenset[int] | range:
    if given is None:
        return range(len(vertices))
    try:
        return frozenset(members(vertices.subset(given)))
    except InputError as error:
        raise InputError(f"{keyword} must be vertices of the graph: {error}") from None


def refuse_induced(induced: bool) -> None:
    if induced:
        raise InputError(
            "induced=True can't go with edges=True; an induced shape has all the edges among its "
            "vertices, so an edge attribute ranks it rightly without edges=True"
        )
