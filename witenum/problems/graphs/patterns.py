"""Copies of a pattern graph."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations
from typing import Any

from witenum.core.definition import Selection
from witenum.core.inputs import Kind, NamedGraph
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.catalog import Flag, listed
from witenum.problems.graphs.graph_input import AnyGraph, GraphInput, indexed
from witenum.problems.graphs.locality import ConnectedEncoding, Subgraph
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Graph
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members

_FLAGS = (
    Flag("--pattern", "pattern", "the graph to find", "FILE", reads=Kind.GRAPH, required=True),
    Flag("--induced", "induced", "allow no edges besides the pattern's"),
)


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
) -> Problem:
    """Sets of vertices that carry a copy of `pattern`; if `induced`, with no further edges.

    The pattern fixes the size. `explain` maps the pattern's vertices to the witness's.

    >>> import networkx as nx, witenum
    >>> claws = pattern(nx.star_graph(4), nx.Graph(["xa", "xb", "xc"]))
    >>> witenum.count(claws).value, claws.explain([0, 1, 2, 4])["x"]
    (4, 0)
    """
    universe, graph = _undirected("the graph", g)
    roles, shape = _undirected("the pattern", pattern)
    if not shape.order:
        raise InputError("the pattern has no vertices; give it one or more")
    selection = Selection.of(universe, shape.order, None, False, containing)
    copies = _Copies(graph, shape, bool(induced))
    encoding: Encoding = copies
    # A vertex out of reach counts as `order` steps away.
    diameter = max(int(shape.distances(v, shape.order - 1).max()) for v in range(shape.order))
    if diameter < shape.order:
        least_degree = int(shape.degrees.min())
        encoding = ConnectedEncoding(graph, copies.encode, diameter, least_degree)
    backends = [native_backend("patterns", graph.order, graph, shape, copies.induced)]
    backends += solver_backends(encoding, "minicard")
    explain = partial(_mapping, copies, roles, universe)
    given = GraphInput(universe, graph, selection)
    return given.problem("pattern", backends, _is_copy, shape, copies.induced, explain=explain)


def _is_copy(graph: Graph, shape: Graph, induced: bool, *asked: Any) -> bool:
    return _Copies(graph, shape, induced).embedding(*asked) is not None


def _undirected(what: str, graph: AnyGraph) -> tuple[Universe, Graph]:
    result = indexed(graph)
    if graph.directed if isinstance(graph, NamedGraph) else graph.is_directed():
        raise InputError(
            f"{what} is directed, and pattern would ignore its directions; "
            f"if that is meant, give it undirected, as networkx.Graph(g) does"
        )
    return result


def _mapping(
    copies: "_Copies", roles: Universe, universe: Universe, vertices: Subset
) -> dict[Element, Element]:
    places = sorted((copies.embedding(vertices, lambda: None) or {}).items())
    return {roles.elements[role]: universe.elements[vertex] for role, vertex in places}


@dataclass(frozen=True)
class _Copies:
    """A role is a vertex of the pattern."""

    graph: Graph
    shape: Graph
    induced: bool

    def embedding(self, vertices: Subset, checkpoint: Checkpoint) -> dict[int, int] | None:
        """Plain backtracking, which gives roles to vertices in breadth-first order."""
        chosen, shape = members(vertices), self.shape
        if len(chosen) != shape.order:
            return None
        order = self._breadth_first
        branches: list[dict[int, int]] = [{}]
        while branches:
            checkpoint()
            placed = branches.pop()
            if len(placed) == len(order):
                return placed
            role = order[len(placed)]
            free = [vertex for vertex in reversed(chosen) if vertex not in placed.values()]
            branches += [{**placed, role: v} for v in free if self._fits(placed, role, v)]
        return None

    @cached_property
    def _breadth_first(self) -> list[int]:
        roles = range(self.shape.order)
        steps = [self.shape.distances(start, roles[-1]).tolist() for start in roles]
        first = [next(start for start in roles if steps[start][role] in roles) for role in roles]
        return sorted(roles, key=lambda role: (first[role], steps[first[role]][role]))

    def _fits(self, placed: dict[int, int], role: int, vertex: int) -> bool:
        wanted = {placed[each] for each in self.shape.neighbors(role).tolist() if each in placed}
        present = set(placed.values()).intersection(self.graph.neighbors(vertex).tolist())
        return wanted == present if self.induced else wanted <= present

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return ConnectedEncoding(self.graph, self.encode).model(size, checkpoint)

    def encode(self, subgraph: Subgraph, size: int, checkpoint: Checkpoint) -> Model:
        """A helper for each role and each vertex of enough degree to play it."""
        model, shape = Model(subgraph.order), self.shape
        degrees = list(map(len, subgraph.neighbors))
        plays: list[dict[int, int]] = []
        for least in shape.degrees.tolist():
            checkpoint()
            plays.append(
                {v: model.new_bool() for v, degree in enumerate(degrees) if degree >= least}
            )
            model.add_sum(plays[-1].values(), low=1, high=1)
        adjacent = [set(shape.neighbors(role).tolist()) for role in range(shape.order)]
        for vertex, neighbors in enumerate(subgraph.neighbors):
            checkpoint()
            own = {role: each[vertex] for role, each in enumerate(plays) if vertex in each}
            # With as many chosen vertices as roles, this leaves each of them exactly one role.
            model.clauses.append([-selector(vertex), *own.values()])
            model.clauses += [(-helper, selector(vertex)) for helper in own.values()]
            model.clauses += [(-one, -other) for one, other in combinations(own.values(), 2)]
            for other, players in enumerate(plays):
                near = [players[u] for u in neighbors if u in players]
                for role, helper in own.items():
                    if role in adjacent[other]:
                        model.clauses.append([-helper, *near])
                    elif self.induced and role < other:
                        model.clauses += [(-helper, -each) for each in near]
        return model
