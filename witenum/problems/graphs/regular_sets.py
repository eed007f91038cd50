"""Induced regular subgraphs."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from witenum.core.universe import Element
from witenum.problems.catalog import listed
from witenum.problems.graphs.graph_input import AnyGraph, GraphInput
from witenum.problems.graphs.homogeneous_sets import adjacent_to_just, neighborhoods
from witenum.problems.graphs.prefixes import by_prefixes
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Graph
from witenum_oracles.protocols import Backend, Checkpoint
from witenum_oracles.ramsey import ramsey_backend
from witenum_oracles.subsets import EMPTY, Subset, members


@listed("regular", "vertices that induce equal degrees")
def regular(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """Sets of one or more vertices that each have the same number of neighbors in the set.

    >>> import networkx as nx, witenum
    >>> witenum.count(regular(nx.cycle_graph(6), k=4)).value
    3
    """
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding)
    exact = by_prefixes(_backends, given.graph)
    backends = [*exact, ramsey_backend(exact[0])]
    return given.problem("regular", backends, _is_regular)


def _backends(graph: Graph) -> tuple[Backend, ...]:
    return solver_backends(_RegularEncoding(graph))


def _is_regular(graph: Graph, subset: Subset, checkpoint: Checkpoint) -> bool:
    return len(set(graph.induced(members(subset)).degrees.tolist())) == 1


@dataclass(frozen=True)
class _RegularEncoding:
    """The chosen vertices stand in ascending places, and the degrees are counted among the places.

    That propagates far better than a count of each vertex's chosen neighbors, and is smaller.
    """

    graph: Graph

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = Model(self.graph.order, self._completions)
        if not size:
            model.clauses.append(())
            return model
        at = _ascending_places(model, size)
        links: list[list[int]] = [[] for _ in at]
        for place, here in enumerate(at[:-1]):
            beside = self._beside(model, here, checkpoint)
            for later in range(place + 1, size):
                checkpoint()
                linked = model.new_bool()
                links[place].append(linked)
                links[later].append(linked)
                for there, near in zip(at[later], beside, strict=True):
                    model.clauses += [(-there, -near, linked), (-there, near, -linked)]
        # Each place's links and one shortfall, which all share, add up to the same number.
        shortfall = [model.new_bool() for _ in range(size - 1)]
        model.clauses += [(earlier, -later) for earlier, later in pairwise(shortfall)]
        for own in links:
            model.add_sum(own + shortfall, low=size - 1, high=size - 1)
        return model

    def _beside(self, model: Model, here: list[int], checkpoint: Checkpoint) -> list[int]:
        """For each vertex, a literal that is true when it is adjacent to the one in this place."""
        beside = [model.new_bool() for _ in here]
        for vertex, near in enumerate(beside):
            checkpoint()
            placed = [here[other] for other in self.graph.neighbors(vertex).tolist()]
            model.clauses += [(-near, *placed), *((-each, near) for each in placed)]
        return beside

    def _completions(self, others: Subset) -> Subset:
        """The last vertex must be adjacent to just those that are one short of the degree."""
        around, found = neighborhoods(self.graph, others), EMPTY
        degrees = [(neighbors & others).bit_count() for neighbors in around]
        for degree in range(max(degrees, default=0), min(degrees, default=0) + 2):
            short = [each < degree for each in degrees]
            if sum(short) == degree:
                found |= adjacent_to_just(self.graph.order, around, short)
        return found & ~others


def _ascending_places(model: Model, size: int) -> list[list[int]]:
    """At [p][v], a literal that is true when v is the chosen element with p chosen below it."""
    at = [[model.new_bool() for _ in range(model.elements)] for _ in range(size)]
    for place, here in enumerate(at):
        model.add_sum(here, low=1, high=1)
        # True only if the place before this one has an element below the current one.
        passed: list[int] = []
        for element, placed in enumerate(here):
            model.clauses.append((-placed, selector(element)))
            if place:
                model.clauses.append((-placed, *passed))
                earlier, passed = passed, [model.new_bool()]
                model.clauses.append((-passed[0], at[place - 1][element], *earlier))
    for element, placings in enumerate(zip(*at, strict=True)):
        model.clauses.append((-selector(element), *placings))
    return at
