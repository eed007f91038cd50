"""Cliques."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from witenum.core.universe import Element
from witenum.problems.catalog import listed
from witenum.problems.graphs.adjacency_check import from_all_pairs
from witenum.problems.graphs.graph_input import AnyGraph, GraphInput
from witenum.problems.graphs.maximal_sets import MAXIMAL_FLAG, maximal_clique, maximal_up_to
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model, selector, selectors
from witenum_oracles.counting.counter import counter_method
from witenum_oracles.counting.pivoting import CliqueCounter
from witenum_oracles.graph import Graph
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.ranking.cliques import clique_ranking
from witenum_oracles.subsets import Subset, below, members

# A clause for each non-edge propagates best, but on a large sparse graph there are too many.
_MOST_NON_EDGES = 200_000


@listed("clique", "vertices that are all adjacent", flags=(MAXIMAL_FLAG,))
def clique(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    maximal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """Sets of one or more vertices that are all adjacent.

    If `maximal`, only those that no larger clique holds, and the size may be left out.

    >>> import networkx as nx, witenum
    >>> witenum.count(clique(nx.complete_graph(6), k=3)).value
    20
    >>> list(witenum.witnesses(clique(nx.lollipop_graph(3, 1), maximal=True)))
    [(2, 3), (0, 1, 2)]
    """
    up_to = maximal_up_to(k, up_to, minimal) if maximal else up_to
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding)
    if maximal:
        return maximal_clique(given, _CliqueEncoding(given.graph))
    native = native_backend("cliques", given.graph.order, given.graph)
    counter = counter_method("pivoting", partial(CliqueCounter, given.graph), beside_a_kernel=True)
    solvers = solver_backends(_CliqueEncoding(given.graph), "minicard")
    backends, methods = [native, *solvers], (counter, clique_ranking(given.graph))
    rest = from_all_pairs(given, adjacent=True)
    return given.problem("clique", backends, _is_clique, methods=methods, **rest)


def _is_clique(graph: Graph, vertices: Subset, checkpoint: Checkpoint) -> bool:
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
    if size == 0:
        model.clauses.append(())
    elif graph.non_edge_count <= max(_MOST_NON_EDGES, 4 * size * graph.edge_count):
        model.completions = partial(_common_neighbors, graph)
        for vertex, neighbors in enumerate(graph.neighborhoods):
            checkpoint()
            non_neighbors = selectors(below(vertex) & ~neighbors)
            model.clauses += [(-selector(vertex), -other) for other in non_neighbors]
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
