"""Vertex sets that are known by how many edges they induce: none, or an even number."""

from collections.abc import Iterable
from dataclasses import dataclass

from witenum.core.universe import Element
from witenum.problems.catalog import listed
from witenum.problems.formulas.clause_backends import counters_of
from witenum.problems.graphs.adjacency_check import from_all_pairs
from witenum.problems.graphs.graph_input import AnyGraph, GraphInput
from witenum.problems.graphs.homogeneous_sets import neighborhoods
from witenum.problems.graphs.maximal_sets import (
    MAXIMAL_FLAG,
    maximal_independent_set,
    maximal_up_to,
)
from witenum.problems.graphs.prefixes import by_prefixes
from witenum.problems.problem import Problem
from witenum.problems.solver_rankings import nonempty_rankings
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Graph
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import Backend, Checkpoint
from witenum_oracles.subsets import EMPTY, Subset, below, members, subset_of


@listed("independent-set", "vertices of which no two are adjacent", flags=(MAXIMAL_FLAG,))
def independent_set(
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
    """Sets of one or more vertices of which no two are adjacent.

    If `maximal`, only those that no larger one holds, and the size may be left out.

    >>> import networkx as nx, witenum
    >>> witenum.count(independent_set(nx.cycle_graph(6), k=2)).value
    9
    >>> list(witenum.witnesses(independent_set(nx.path_graph(3), maximal=True)))
    [(1,), (0, 2)]
    """
    up_to = maximal_up_to(k, up_to, minimal) if maximal else up_to
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding)
    encoding = _IndependentEncoding(given.graph)
    if maximal:
        return maximal_independent_set(given, encoding)
    native = native_backend("independent_sets", given.graph.order, given.graph)
    backends = native, *solver_backends(encoding, "minicard")
    methods = *counters_of(encoding, empty=False), *nonempty_rankings(encoding, given.graph.order)
    rest = from_all_pairs(given, adjacent=False)
    return given.problem("independent_set", backends, _is_independent, methods=methods, **rest)


@listed("even", "vertices that induce an even number of edges")
def even(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """Sets of one or more vertices that induce an even number of edges, which may be none.

    >>> import networkx as nx, witenum
    >>> sorted(witenum.witnesses(even(nx.path_graph(4), k=3)))
    [(0, 1, 2), (1, 2, 3)]
    """
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding)
    return given.problem("even", by_prefixes(_even_backends, given.graph), _is_even)


def _even_backends(graph: Graph) -> tuple[Backend, ...]:
    return solver_backends(_EvenEncoding(graph), "minicard")


def _is_independent(graph: Graph, vertices: Subset, checkpoint: Checkpoint) -> bool:
    return vertices != EMPTY and graph.induced(members(vertices)).edge_count == 0


def _is_even(graph: Graph, vertices: Subset, checkpoint: Checkpoint) -> bool:
    return vertices != EMPTY and graph.induced(members(vertices)).edge_count % 2 == 0


@dataclass(frozen=True)
class _IndependentEncoding:
    graph: Graph

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = Model(self.graph.order, self._non_neighbors, clauses=[] if size else [()])
        for vertex in range(self.graph.order):
            for other in self.graph.forward.neighbors(vertex).tolist():
                checkpoint()
                model.clauses.append((-selector(vertex), -selector(other)))
        return model

    def _non_neighbors(self, core: Subset) -> Subset:
        near = subset_of(u for v in members(core) for u in self.graph.neighbors(v).tolist())
        return below(self.graph.order) & ~(core | near)


@dataclass(frozen=True)
class _EvenEncoding:
    """Each vertex adds, if it is chosen, the parity of its chosen later neighbors."""

    graph: Graph

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = Model(self.graph.order, self._keeping_even, clauses=[] if size else [()])
        shares = []
        for vertex in range(self.graph.order):
            if later := self.graph.forward.neighbors(vertex).tolist():
                chosen, share = selector(vertex), model.new_bool()
                odd = _parity(model, list(map(selector, later)), checkpoint)
                model.clauses += [(-share, chosen), (-share, odd), (share, -chosen, -odd)]
                shares.append(share)
        if shares:
            model.clauses.append((-_parity(model, shares, checkpoint),))
        return model

    def _keeping_even(self, core: Subset) -> Subset:
        with_odd_links, ends = EMPTY, 0
        for neighbors in neighborhoods(self.graph, core):
            with_odd_links ^= neighbors
            ends += (neighbors & core).bit_count()
        fitting = with_odd_links if ends // 2 % 2 else below(self.graph.order) & ~with_odd_links
        return fitting & ~core


def _parity(model: Model, literals: list[int], checkpoint: Checkpoint) -> int:
    """A literal that is true when an odd number of these are."""
    odd = literals[0]
    for b in literals[1:]:
        checkpoint()
        a, odd = odd, model.new_bool()
        model.clauses += [(-odd, a, b), (-odd, -a, -b), (odd, -a, b), (odd, a, -b)]
    return odd
