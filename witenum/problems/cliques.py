"""Cliques."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING

from witenum.definition import Definition, Selection
from witenum.inputs import Kind
from witenum.problem import FixedProblem, Problem
from witenum.problems.catalog import listed
from witenum.problems.graph_input import AnyGraph, indexed
from witenum.universe import Element
from witenum_oracles.avoidance import ending_with_the_elements
from witenum_oracles.model import Model, selector, selectors
from witenum_oracles.native import native_cliques
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.solvers import solver_backends
from witenum_oracles.subsets import Subset, below, members

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph

# A clause for each non-edge propagates best, but on a large sparse graph there are too many.
_MOST_NON_EDGES = 200_000


@listed("clique", reads=Kind.GRAPH, noun="vertex set", summary="vertices that are all adjacent")
def clique(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
) -> Problem:
    """Sets of one or more vertices that are all adjacent, whether maximal or not.

    >>> import networkx as nx, witenum
    >>> witenum.count(clique(nx.complete_graph(6), k=3)).value
    20
    """
    universe, graph = indexed(g)
    solvers = solver_backends(_CliqueEncoding(graph), "minicard")
    backends = ending_with_the_elements(graph.order, [native_cliques(graph), *solvers])
    selection = Selection.of(universe, k, up_to, minimal, containing)
    check = partial(_is_clique, graph)
    return FixedProblem(
        Definition(universe, selection, backends, check, identity=("clique", graph))
    )


def _is_clique(graph: Graph, vertices: Subset) -> bool:
    pairs = combinations(members(vertices), 2)
    return vertices != 0 and all(other in graph.neighbors(one) for one, other in pairs)


@dataclass(frozen=True)
class _CliqueEncoding:
    """A clique's anchor is its first vertex in the forward order."""

    graph: Graph

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return _encode(self.graph, size, checkpoint)

    def anchors(self, size: int) -> Sequence[int]:
        return [
            v for v, later in enumerate(self.graph.forward.degrees.tolist()) if later >= size - 1
        ]

    def region(self, anchor: int, size: int) -> list[int]:
        return sorted([anchor, *self.graph.forward.neighbors(anchor).tolist()])

    def local_model(self, region: list[int], size: int, checkpoint: Checkpoint) -> Model:
        return _encode(self.graph.induced(region), size, checkpoint)


def _encode(graph: Graph, size: int, checkpoint: Checkpoint) -> Model:
    model = Model(graph.order)
    non_edges = graph.order * (graph.order - 1) // 2 - graph.edge_count
    if size == 0:
        model.clauses.append(())
    elif non_edges <= max(_MOST_NON_EDGES, 4 * size * graph.edge_count):
        model.completions = partial(_common_neighbors, graph)
        for vertex, neighbors in enumerate(graph.neighborhoods):
            checkpoint()
            strangers = selectors(below(vertex) & ~neighbors)
            model.clauses += [(-selector(vertex), -stranger) for stranger in strangers]
    else:
        for vertex in range(graph.order):
            checkpoint()
            others = map(selector, graph.neighbors(vertex).tolist())
            model.add_sum(others, low=size - 1, when=selector(vertex))
    return model


def _common_neighbors(graph: Graph, vertices: Subset) -> Subset:
    common = below(graph.order)
    for vertex in members(vertices):
        common &= graph.neighborhoods[vertex]
    return common
