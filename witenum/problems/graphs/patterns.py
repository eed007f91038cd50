"""Copies of a pattern graph."""

import warnings
from collections.abc import Iterable
from functools import partial
from typing import Any

from witenum.core.definition import Selection
from witenum.core.edges import EdgeUniverse
from witenum.core.inputs import LOST_LOOPS, Kind, NamedGraph
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.catalog import Flag, listed
from witenum.problems.graphs.copies import Copies
from witenum.problems.graphs.edge_input import EDGES_FLAG, EdgeInput, edges_of, refuse_induced
from witenum.problems.graphs.edge_patterns import edge_pattern
from witenum.problems.graphs.graph_input import (
    DIRECTION_CHOICE,
    DIRECTION_FLAGS,
    AnyGraph,
    GraphInput,
    indexed,
)
from witenum.problems.graphs.labels import Labels
from witenum.problems.graphs.locality import ConnectedEncoding
from witenum.problems.graphs.other_libraries import converted, unframed
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.graph import Graph
from witenum_oracles.native import native_backend

_FLAGS = (
    Flag("--pattern", "pattern", "the graph to find", "FILE", reads=Kind.GRAPH, required=True),
    Flag("--induced", "induced", "allow no edges besides the pattern's"),
    Flag("--labels", "labels", "the vertex attribute in which a copy must agree", "ATTRIBUTE"),
    Flag("--edge-labels", "edge_labels", "likewise, an edge attribute", "ATTRIBUTE"),
    *DIRECTION_FLAGS,
    EDGES_FLAG,
)
# Among vertices, the kernel keeps two bits of a word for each.
_MOST_EDGE_LABELS = 30


@listed(
    "pattern",
    "vertices that carry a copy of a pattern graph",
    example="--pattern PATTERN",
    flags=_FLAGS,
)
def pattern(
    g: AnyGraph,
    pattern: AnyGraph,
    induced: bool = False,
    *,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    directed: bool | None = None,
    labels: str | None = None,
    edge_labels: str | None = None,
    edges: bool = False,
) -> Problem:
    """Sets of vertices that carry a copy of `pattern`; if `induced`, with no further edges.

    The pattern fixes the size. `explain` maps the pattern's vertices to the witness's.
    If `directed`, a copy has the pattern's arcs. `labels` names a vertex attribute: a vertex of
    the pattern that has it matches only those with an equal value. `edge_labels` does the same for
    edges. With `edges`, a witness is the edges of one copy, and parallel edges count.

    >>> import networkx as nx, witenum
    >>> claws = pattern(nx.star_graph(4), nx.Graph(["xa", "xb", "xc"]))
    >>> witenum.count(claws).value, claws.explain([0, 1, 2, 4])["x"]
    (4, 0)
    """
    g, pattern = unframed(g), unframed(pattern)
    universe, graph = _indexed("the graph", g, directed)
    roles, shape = _indexed("the pattern", pattern, directed)
    if not shape.order:
        raise InputError("the pattern has no vertices; give it one or more")
    _warn_of_ignored(converted(pattern), edges, edge_labels)
    numbers = None if labels is None else Labels.of_vertices(g, pattern, labels)
    if edges:
        refuse_induced(induced)
        links = edges_of(pattern, bool(directed))
        size = sum(tail != head for tail, head in links.graph.ends(slice(None)))
        chosen = EdgeInput.of(g, bool(directed), size, None, None, False, containing, excluding)
        return edge_pattern(chosen, links, numbers, edge_labels)
    selection = Selection.of(universe, shape.order, None, None, False, containing, excluding)
    layers = []
    if edge_labels is not None:
        both = edges_of(g, bool(directed)), edges_of(pattern, bool(directed))
        layers = _layers(*both, Labels.of_edges(*both, edge_labels))
    copies = Copies(graph, shape, bool(induced), numbers and numbers.matches(), layers)
    encoding: Encoding = copies
    # A vertex out of reach counts as `order` steps away.
    outline = shape.undirected
    diameter = max(int(outline.distances(v, shape.order - 1).max()) for v in range(shape.order))
    if diameter < shape.order:
        least_degree = int(outline.degrees.min())
        encoding = ConnectedEncoding(graph.undirected, copies.encode, diameter, least_degree)
    arguments = graph, shape, copies.induced, copies.plays, layers
    native = native_backend("patterns", graph.order, *arguments)
    return GraphInput(universe, graph, selection, g, (*(numbers or ()), *layers)).problem(
        "pattern",
        (native, *solver_backends(encoding, "minicard")),
        partial(_is_copy, copies),
        shape,
        copies.induced,
        explain=partial(copies.mapping, roles, universe),
        spare_edges=None if induced else shape.edge_count - shape.order,
    )


def _layers(
    graph: EdgeUniverse, pattern: EdgeUniverse, labels: Labels
) -> list[tuple[Graph, Graph]]:
    """For each label that the pattern names: the graph's edges that have it, and the pattern's."""
    if (count := max(labels.of_pattern, default=-1) + 1) > _MOST_EDGE_LABELS:
        raise InputError(
            f"the pattern has {count} different edge labels; above {_MOST_EDGE_LABELS}, "
            f"say edges=True"
        )

    def having(label: int, edges: EdgeUniverse, numbers: Iterable[int]) -> Graph:
        return edges.graph.merged([edge for edge, each in enumerate(numbers) if each == label])

    return [
        (having(label, graph, labels.of_graph), having(label, pattern, labels.of_pattern))
        for label in range(count)
    ]


def _warn_of_ignored(pattern: AnyGraph, takes_edges: bool, edge_labels: str | None) -> None:
    if isinstance(pattern, NamedGraph):
        loops, keys, parallel = pattern.has_loops, pattern.edge_keys, False
    else:
        edges = list(pattern.edges(data=True))
        loops = hasattr(pattern, LOST_LOOPS) or any(u == v for u, v, _ in edges)
        keys = list(dict.fromkeys(key for _, _, data in edges for key in data))
        parallel = not takes_edges and any(pattern.number_of_edges(u, v) > 1 for u, v, _ in edges)
    keys = [key for key in keys if key != edge_labels]
    attributes = f"edge attributes ({', '.join(map(repr, keys))})"
    for what, has in [("loops", loops), ("parallel edges", parallel), (attributes, keys)]:
        if has:
            message = f"the pattern has {what}, which are ignored, so a copy need not have them"
            warnings.warn(message, stacklevel=3)


def _is_copy(copies: Copies, graph: Graph, shape: Graph, induced: bool, *asked: Any) -> bool:
    return copies.check(*asked)


def _indexed(what: str, graph: AnyGraph, directed: bool | None) -> tuple[Universe, Graph]:
    if isinstance(graph := converted(graph), NamedGraph):
        declared = graph.directed and not graph.directed_by_entries
    else:
        declared = hasattr(graph, "is_directed") and graph.is_directed()
    if declared and directed is None:
        raise InputError(
            f"{what} is directed, and pattern would ignore its directions; {DIRECTION_CHOICE}"
        )
    return indexed(graph, directed, what)
