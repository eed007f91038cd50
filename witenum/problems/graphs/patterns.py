"""Copies of a pattern graph."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations, product
from typing import Any

from witenum.core.definition import Selection
from witenum.core.inputs import LOST_LOOPS, Kind, NamedGraph
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.catalog import Flag, listed
from witenum.problems.graphs.graph_input import (
    DIRECTION_CHOICE,
    DIRECTION_FLAGS,
    AnyGraph,
    GraphInput,
    indexed,
)
from witenum.problems.graphs.labels import Labels
from witenum.problems.graphs.locality import ConnectedEncoding, Subgraph
from witenum.problems.graphs.other_libraries import converted
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Graph
from witenum_oracles.native import KernelName, native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members

_FLAGS = (
    Flag("--pattern", "pattern", "the graph to find", "FILE", reads=Kind.GRAPH, required=True),
    Flag("--induced", "induced", "allow no edges besides the pattern's"),
    Flag("--labels", "labels", "the vertex attribute in which a copy must agree", "ATTRIBUTE"),
    *DIRECTION_FLAGS,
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
    excluding: Iterable[Element] = (),
    directed: bool | None = None,
    labels: str | None = None,
) -> Problem:
    """Sets of vertices that carry a copy of `pattern`; if `induced`, with no further edges.

    The pattern fixes the size. `explain` maps the pattern's vertices to the witness's.
    If `directed`, a copy has the pattern's arcs. `labels` names a vertex attribute: a vertex of
    the pattern that has it matches only those with an equal value.

    >>> import networkx as nx, witenum
    >>> claws = pattern(nx.star_graph(4), nx.Graph(["xa", "xb", "xc"]))
    >>> witenum.count(claws).value, claws.explain([0, 1, 2, 4])["x"]
    (4, 0)
    """
    given, g, pattern = g, converted(g), converted(pattern)
    universe, graph = _indexed("the graph", g, directed)
    roles, shape = _indexed("the pattern", pattern, directed)
    if not shape.order:
        raise InputError("the pattern has no vertices; give it one or more")
    _warn_of_ignored(pattern)
    selection = Selection.of(universe, shape.order, None, False, containing, excluding)
    numbers = None if labels is None else Labels.of(g, pattern, labels)
    copies = _Copies(graph, shape, bool(induced), numbers)
    encoding: Encoding = copies
    # A vertex out of reach counts as `order` steps away.
    edges = shape.undirected
    diameter = max(int(edges.distances(v, shape.order - 1).max()) for v in range(shape.order))
    if diameter < shape.order:
        least_degree = int(edges.degrees.min())
        encoding = ConnectedEncoding(graph.undirected, copies.encode, diameter, least_degree)
    search: KernelName = "labeled_patterns" if numbers else "patterns"
    native = native_backend(search, graph.order, graph, shape, copies.induced, *numbers or ())
    return GraphInput(universe, graph, selection, given, numbers or ()).problem(
        "pattern",
        (native, *solver_backends(encoding, "minicard")),
        partial(_is_copy, labels=numbers),
        shape,
        copies.induced,
        explain=partial(_mapping, copies, roles, universe),
        spare_edges=None if induced else shape.edge_count - shape.order,
    )


def _warn_of_ignored(pattern: AnyGraph) -> None:
    if isinstance(pattern, NamedGraph):
        loops, keys, parallel = pattern.has_loops, pattern.edge_keys, False
    else:
        edges = list(pattern.edges(data=True))
        loops = hasattr(pattern, LOST_LOOPS) or any(u == v for u, v, _ in edges)
        keys = list(dict.fromkeys(key for _, _, data in edges for key in data))
        parallel = any(pattern.number_of_edges(u, v) > 1 for u, v, _ in edges)
    attributes = f"edge attributes ({', '.join(map(repr, keys))})"
    for what, has in [("loops", loops), ("parallel edges", parallel), (attributes, keys)]:
        if has:
            message = f"the pattern has {what}, which are ignored, so a copy need not have them"
            warnings.warn(message, stacklevel=3)


def _is_copy(graph: Graph, shape: Graph, induced: bool, *asked: Any, labels: Labels | None) -> bool:
    return _Copies(graph, shape, induced, labels).embedding(*asked) is not None


def _indexed(what: str, graph: AnyGraph, directed: bool | None) -> tuple[Universe, Graph]:
    if isinstance(graph, NamedGraph):
        declared = graph.directed and not graph.directed_by_entries
    else:
        declared = hasattr(graph, "is_directed") and graph.is_directed()
    if declared and directed is None:
        raise InputError(
            f"{what} is directed, and pattern would ignore its directions; {DIRECTION_CHOICE}"
        )
    return indexed(graph, directed, what)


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
    labels: Labels | None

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
        steps = [self.shape.undirected.distances(start, roles[-1]).tolist() for start in roles]
        first = [next(start for start in roles if steps[start][role] in roles) for role in roles]
        return sorted(roles, key=lambda role: (first[role], steps[first[role]][role]))

    def _fits(self, placed: dict[int, int], role: int, vertex: int) -> bool:
        if self.labels and not self.labels.allow(role, vertex):
            return False
        for graph, shape in {(self.graph, self.shape), (self.graph.reverse, self.shape.reverse)}:
            wanted = {placed[each] for each in shape.neighbors(role).tolist() if each in placed}
            present = set(placed.values()).intersection(graph.neighbors(vertex).tolist())
            if not (wanted == present if self.induced else wanted <= present):
                return False
        return True

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return ConnectedEncoding(self.graph.undirected, self.encode).model(size, checkpoint)

    def encode(self, subgraph: Subgraph, size: int, checkpoint: Checkpoint) -> Model:
        """A helper for each role and each vertex with the label and the degree to play it."""
        model = Model(subgraph.order)
        shapes = self.shape, self.shape.reverse
        # One way if there are no directions, and else two.
        ways = dict(zip(subgraph.ways(self.graph), shapes, strict=True))
        plays: list[dict[int, int]] = []
        for role in range(self.shape.order):
            checkpoint()
            plays.append({vertex: model.new_bool() for vertex in self._players(ways, role)})
            model.add_sum(plays[-1].values(), low=1, high=1)
        adjacent = {
            way: [set(shape.reverse.neighbors(role).tolist()) for role in range(shape.order)]
            for way, shape in ways.items()
        }
        for vertex in range(subgraph.order):
            checkpoint()
            own = {role: each[vertex] for role, each in enumerate(plays) if vertex in each}
            # With as many chosen vertices as roles, this leaves each of them exactly one role.
            model.clauses.append([-selector(vertex), *own.values()])
            model.clauses += [(-helper, selector(vertex)) for helper in own.values()]
            model.clauses += [(-one, -other) for one, other in combinations(own.values(), 2)]
            for way, (other, players) in product(ways, enumerate(plays)):
                near = [players[u] for u in way.neighbors[vertex] if u in players]
                for role, helper in own.items():
                    if role in adjacent[way][other]:
                        model.clauses.append([-helper, *near])
                    elif self.induced and role < other:
                        model.clauses += [(-helper, -each) for each in near]
        return model

    def _players(self, ways: dict[Subgraph, Graph], role: int) -> Iterable[int]:
        subgraph = next(iter(ways))
        players: Iterable[int] = range(subgraph.order)
        for way, shape in ways.items():
            least = int(shape.degrees[role])
            players = [vertex for vertex in players if len(way.neighbors[vertex]) >= least]
        if self.labels:
            players = [v for v in players if self.labels.allow(role, subgraph.vertices[v])]
        return players
