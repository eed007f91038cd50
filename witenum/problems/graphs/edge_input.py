"""From a user's graph to a universe of its edges, and from that to a problem."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, compress
from typing import Any

from witenum.core.definition import AttributedGraph, Check, Definition, Selection
from witenum.core.edges import Arc, Edge, EdgeUniverse
from witenum.core.inputs import LOST_REPEATS, NamedGraph
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.catalog import Flag
from witenum.problems.graphs.attributes import no_such_attribute
from witenum.problems.graphs.graph_input import AnyGraph, adjacent_pairs, vertices_of
from witenum.problems.graphs.other_libraries import converted, edge_list, unframed
from witenum.problems.problem import FixedProblem, Problem
from witenum_oracles.graph import Multigraph, Terminals, Vertices
from witenum_oracles.protocols import Backend
from witenum_oracles.subsets import members

EDGES_FLAG = Flag("--edges", "edges", "a witness is a set of edges, and sizes count edges")
TERMINAL_FLAGS = (
    Flag("--source", "sources", "a vertex where paths start; repeatable", "V", repeatable=True),
    Flag("--target", "targets", "a vertex where paths end; repeatable", "V", repeatable=True),
)
_MERGED = (
    "read_graph merged the file's repeated edges, so each counts as one; "
    "to keep them apart, give a DataFrame or a networkx.MultiGraph"
)


@dataclass(frozen=True)
class EdgeInput:
    universe: EdgeUniverse
    selection: Selection
    attributed: AttributedGraph

    @classmethod
    def of(cls, g: AnyGraph, directed: bool | None, *selection: Any) -> EdgeInput:
        """`selection` has the arguments of `Selection.of` that follow the universe."""
        universe = edges_of(g := unframed(g), directed)
        attributed = AttributedGraph(g, universe.graph.simple)
        return cls(universe, Selection.of(universe, *selection), attributed)

    def problem(
        self, name: str, backends: Sequence[Backend], check: Check, *details: Any, **rest: Any
    ) -> Problem:
        """The graph and the `details` are its identity. The `rest` is for its `Definition`."""
        parts = self.universe, self.selection, tuple(backends), check
        identity = name, self.universe.graph, *details
        return FixedProblem(Definition(*parts, identity=identity, graph=self.attributed, **rest))


def edges_of(g: Any, directed: bool | None) -> EdgeUniverse:
    import numpy as np

    vertices = vertices_of(named := converted(g), directed)
    if isinstance(named, NamedGraph):
        listed = edge_list(g, bool(directed))
        ends = np.array(listed.ends, np.int32).reshape(-1, 2).T
        keys, column, is_printed = listed.keys, listed.values.get, listed.is_from_a_file
    else:
        ends, keys, dictionaries = _networkx_edges(g, vertices)
        column, is_printed = partial(_column, dictionaries), False
    graph = Multigraph(len(vertices), ends[0], ends[1], bool(directed))
    edges = vertices.witnesses(ends.T)
    if keys is not None:
        edges = [(*edge, key) for edge, key in zip(edges, keys, strict=True)]
    elements = _as_printed(edges, graph.directed) if is_printed else edges
    values = partial(_values, column, AttributedGraph(g, graph.simple), len(edges))
    return EdgeUniverse(elements, vertices, graph, values)


def _networkx_edges(g: Any, vertices: Universe) -> tuple[Vertices, Any, list[dict[str, Any]]]:
    """The ends, keys and data of `g.edges`, which itself takes longer than many a search."""
    import numpy as np

    if hasattr(g, LOST_REPEATS):
        warnings.warn(_MERGED, stacklevel=5)
    adjacency = dict(g.adjacency())
    ends = np.array(adjacent_pairs(adjacency, vertices))
    entries: Iterable[Any] = chain.from_iterable(each.values() for each in adjacency.values())
    if not g.is_directed():
        is_first = ends[0] <= ends[1]
        ends, entries = ends.compress(is_first, axis=1), compress(entries, is_first.tobytes())
    data = list(entries)
    if not g.is_multigraph():
        return ends, None, data
    keys, twins = list(chain.from_iterable(data)), list(map(len, data))
    return ends.repeat(twins, axis=1), keys, [each for by_key in data for each in by_key.values()]


def _as_printed(edges: list[tuple[Any, ...]], directed: bool) -> list[Edge]:
    pairs = [edge[:2] if directed else frozenset(edge[:2]) for edge in edges]
    kind, uses = Arc if directed else Edge, Counter(pairs)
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
