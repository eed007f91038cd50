"""Dominating sets and vertex covers: the hitting sets of neighborhoods, and of edges."""

from collections.abc import Iterable, Iterator
from functools import partial

from witenum.core.universe import Element
from witenum.problems.catalog import listed
from witenum.problems.formulas.hitting_sets import SetsEncoding, hitting_methods
from witenum.problems.graphs.graph_input import AnyGraph, GraphInput
from witenum.problems.problem import Problem
from witenum_oracles.graph import Graph
from witenum_oracles.native import kernel_methods
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members


@listed("dominating-set", "vertices such that every other vertex has a neighbor among them")
def dominating_set(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """Sets of vertices such that every other vertex has a neighbor among them.

    >>> import networkx as nx, witenum
    >>> sorted(witenum.witnesses(dominating_set(nx.path_graph(3), minimal=True)))
    [(0, 2), (1,)]
    """
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding)
    graph, total = given.graph, given.graph.order + 2 * given.graph.edge_count
    encoding = SetsEncoding(graph.order, total, partial(closed_neighborhoods, graph))
    kernel = kernel_methods("minimal_dominating_sets", graph.order, graph)
    backends, methods = hitting_methods(encoding, kernel, given.selection)
    return given.problem("dominating_set", backends, _dominates, methods=methods)


@listed("vertex-cover", "vertices that touch every edge")
def vertex_cover(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """Sets of vertices that hold an end of every edge. Loops are dropped, and need no cover.

    >>> import networkx as nx, witenum
    >>> sorted(witenum.witnesses(vertex_cover(nx.cycle_graph(4), k=2)))
    [(0, 2), (1, 3)]
    """
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding)
    graph = given.graph
    encoding = SetsEncoding(graph.order, 2 * graph.edge_count, graph.edges)
    kernel = kernel_methods("minimal_vertex_covers", graph.order, graph)
    backends, methods = hitting_methods(encoding, kernel, given.selection)
    return given.problem("vertex_cover", backends, _covers, methods=methods)


def closed_neighborhoods(graph: Graph) -> Iterator[list[int]]:
    return ([vertex, *graph.neighbors(vertex).tolist()] for vertex in range(graph.order))


def _dominates(graph: Graph, vertices: Subset, checkpoint: Checkpoint) -> bool:
    chosen = members(vertices)
    return len(set(chosen).union(*(graph.neighbors(v).tolist() for v in chosen))) == graph.order


def _covers(graph: Graph, vertices: Subset, checkpoint: Checkpoint) -> bool:
    chosen = set(members(vertices))
    others = (vertex for vertex in range(graph.order) if vertex not in chosen)
    return all(chosen.issuperset(graph.neighbors(vertex).tolist()) for vertex in others)
