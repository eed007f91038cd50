"""Maximal cliques and maximal independent sets.

A set is maximal or not whatever other sets are listed, so each of these is a property of its own,
with its own kernel, encoding and plain check. The run has nothing to filter.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from witenum.errors import InputError
from witenum.problems.catalog import Flag
from witenum.problems.formulas.clause_backends import counters_of
from witenum.problems.formulas.hitting_sets import work_to_load
from witenum.problems.graphs.covers import closed_neighborhoods
from witenum.problems.graphs.graph_input import GraphInput
from witenum.problems.problem import Problem
from witenum.problems.solver_rankings import nonempty_rankings
from witenum_oracles.constraints.backends import open_sat, solver_backends
from witenum_oracles.constraints.encoding import Encoding, LocalEncoding
from witenum_oracles.constraints.methods import size_bounds_method
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.graph import Graph
from witenum_oracles.methods import Method, Request, Serves
from witenum_oracles.native import kernel_methods, native_backend
from witenum_oracles.protocols import Checkpoint, Step, Steps
from witenum_oracles.subsets import EMPTY, Subset, members

MAXIMAL_FLAG = Flag(
    "--maximal", "maximal", "those that no larger one holds; the size is then optional"
)
# A clause of a vertex's non-neighbors propagates better than a sum of its neighbors. It is used
# unless it is this many times longer.
_CLAUSE_TO_SUM = 20


def maximal_up_to(k: int | None, up_to: float | None, minimal: bool) -> float | None:
    if minimal:
        raise InputError("give minimal=True or maximal=True, not both")
    return math.inf if k is up_to is None else up_to


def maximal_clique(given: GraphInput, cliques: LocalEncoding) -> Problem:
    graph = given.graph
    solvers = solver_backends(_MaximalCliqueEncoding(graph, cliques), "minicard")
    backends = native_backend("maximal_cliques", graph.order, graph), *solvers
    largest = partial(_largest_clique, graph)
    methods = [Method("size bounds", each.name, Serves.SIZES, largest) for each in backends]
    methods += kernel_methods("maximal_cliques", graph.order, graph)
    return given.problem("maximal_clique", backends, _is_maximal_clique, methods=methods)


def maximal_independent_set(given: GraphInput, independent_sets: Encoding) -> Problem:
    graph, encoding = given.graph, _MaximalIndependentEncoding(given.graph, independent_sets)
    solvers = solver_backends(encoding, "minicard")
    backends = native_backend("maximal_independent_sets", graph.order, graph), *solvers
    cores = ModelRecipe(encoding, partial(open_sat, "cadical"), any_size=True, is_sat=True)
    methods = (
        *kernel_methods("maximal_independent_sets", graph.order, graph),
        size_bounds_method("native", cores, work_to_load(graph.order + 4 * graph.edge_count)),
        *(size_bounds_method(each.name, cores) for each in solvers),
        *counters_of(encoding, empty=False),
        *nonempty_rankings(encoding, graph.order),
    )
    name = "maximal_independent_set"
    return given.problem(name, backends, _is_maximal_independent, methods=methods)


def _largest_clique(graph: Graph, request: Request, checkpoint: Checkpoint) -> Steps:
    """A clique's first vertex comes before all its others in the forward order."""
    yield Step(largest=1 + int(graph.forward.degrees.max(initial=0)))


def _is_maximal_clique(graph: Graph, vertices: Subset, checkpoint: Checkpoint) -> bool:
    """Its own vertices, and no others, are equal or adjacent to each of its vertices."""
    chosen = members(vertices)
    common = None
    for vertex in chosen:
        checkpoint()
        near = {vertex, *graph.neighbors(vertex).tolist()}
        common = near if common is None else common & near
        if not common.issuperset(chosen):
            return False
    return common is not None and len(common) == len(chosen)


def _is_maximal_independent(graph: Graph, vertices: Subset, checkpoint: Checkpoint) -> bool:
    """Its neighbors are exactly the other vertices."""
    chosen = set(members(vertices))
    near: set[int] = set()
    for vertex in chosen:
        checkpoint()
        neighbors = graph.neighbors(vertex).tolist()
        if not chosen.isdisjoint(neighbors):
            return False
        near.update(neighbors)
    return vertices != EMPTY and len(chosen) + len(near) == graph.order


@dataclass(frozen=True)
class _MaximalCliqueEncoding:
    """A clique, and no vertex is adjacent to all of it."""

    graph: Graph
    cliques: LocalEncoding

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = self.cliques.model(size, checkpoint)
        return self._made_maximal(model, range(self.graph.order), size, checkpoint)

    def anchors(self, size: int) -> Sequence[int]:
        return self.cliques.anchors(size)

    def region(self, anchor: int, size: int) -> list[int]:
        return self.cliques.region(anchor, size)

    def local_model(self, region: list[int], size: int, checkpoint: Checkpoint) -> Model:
        model = self.cliques.local_model(region, size, checkpoint)
        return self._made_maximal(model, region, size, checkpoint)

    def _made_maximal(
        self, model: Model, region: Sequence[int], size: int, checkpoint: Checkpoint
    ) -> Model:
        """The vertex that could join a clique may lie outside the region."""
        model.completions = None
        chosen_neighbors: defaultdict[int, list[int]] = defaultdict(list)
        for element, vertex in enumerate(region):
            checkpoint()
            for neighbor in self.graph.neighbors(vertex).tolist():
                chosen_neighbors[neighbor].append(selector(element))
        for near in dict.fromkeys(map(tuple, chosen_neighbors.values())):
            checkpoint()
            if len(near) < size:
                continue
            if len(region) <= _CLAUSE_TO_SUM * len(near):
                model.clauses.append(sorted(set(map(selector, range(len(region)))) - set(near)))
            else:
                model.add_sum(near, high=size - 1)
        return model


@dataclass(frozen=True)
class _MaximalIndependentEncoding:
    """An independent set, and each vertex is in it or adjacent to it."""

    graph: Graph
    independent_sets: Encoding

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = self.independent_sets.model(size, checkpoint)
        model.completions = None
        for near in closed_neighborhoods(self.graph):
            checkpoint()
            model.clauses.append(list(map(selector, near)))
        return model
