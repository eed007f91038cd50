"""Sets of vertices that are a clique or an independent set."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import comb

from witenum.core.universe import Element
from witenum.problems.catalog import listed
from witenum.problems.graphs.graph_input import AnyGraph, GraphInput
from witenum.problems.graphs.prefixes import by_prefixes
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model, selector, selectors
from witenum_oracles.graph import Graph
from witenum_oracles.protocols import Backend, Checkpoint
from witenum_oracles.ramsey import ramsey_backend
from witenum_oracles.subsets import EMPTY, Subset, below, members, subset_of

# A clause for each non-edge propagates best, but on a large sparse graph there are too many.
_MOST_PAIRS = 200_000


@listed("clique-or-independent-set", "vertices of which all or none are adjacent")
def clique_or_independent_set(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """Sets of one or more vertices of which all, or none, are adjacent.

    >>> import networkx as nx, witenum
    >>> witenum.find(clique_or_independent_set(nx.cycle_graph(5), k=3)) is None
    True
    """
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding)
    exact = by_prefixes(_backends, given.graph)
    backends = [*exact, ramsey_backend(exact[0])]
    return given.problem(
        "clique_or_independent_set", backends, _is_homogeneous, gapless_from=given.hereditary
    )


def _backends(graph: Graph) -> tuple[Backend, ...]:
    return solver_backends(_HomogeneousEncoding(graph))


def _is_homogeneous(graph: Graph, subset: Subset, checkpoint: Checkpoint) -> bool:
    edges = graph.induced(members(subset)).edge_count
    return subset != EMPTY and edges in (0, comb(subset.bit_count(), 2))


@dataclass(frozen=True)
class _HomogeneousEncoding:
    graph: Graph

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        graph, model = self.graph, Model(self.graph.order, self._completions)
        if not size:
            model.clauses.append(())
            return model
        is_clique = model.new_bool()
        model.clauses += [(is_clique, -selector(u), -selector(v)) for u, v in graph.edges()]
        for vertex in range(graph.order):
            checkpoint()
            if comb(graph.order, 2) <= _MOST_PAIRS:
                non_neighbors = selectors(below(vertex) & ~graph.neighborhoods[vertex])
                model.clauses += [
                    (-is_clique, -selector(vertex), -other) for other in non_neighbors
                ]
            else:
                in_clique = model.new_bool()
                model.clauses.append((-is_clique, -selector(vertex), in_clique))
                neighbors = map(selector, graph.neighbors(vertex).tolist())
                model.add_sum(neighbors, low=size - 1, when=in_clique)
        return model

    def _completions(self, others: Subset) -> Subset:
        around, found = neighborhoods(self.graph, others), EMPTY
        for adjacent in (True, False):
            if all((each & others).bit_count() == adjacent * (len(around) - 1) for each in around):
                found |= adjacent_to_just(self.graph.order, around, [adjacent] * len(around))
        return found & ~others


def neighborhoods(graph: Graph, vertices: Subset) -> list[Subset]:
    return [subset_of(graph.neighbors(vertex).tolist()) for vertex in members(vertices)]


def adjacent_to_just(order: int, around: list[Subset], wanted: list[bool]) -> Subset:
    """The vertices that are in each of the wanted neighborhoods, and in no other."""
    found = below(order)
    for neighbors, is_wanted in zip(around, wanted, strict=True):
        found &= neighbors if is_wanted else ~neighbors
    return found
