"""Copies of a pattern graph."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING

from witenum.definition import Definition, Selection
from witenum.errors import InputError
from witenum.inputs import Kind, NamedGraph
from witenum.problem import FixedProblem, Problem
from witenum.problems.catalog import Flag, listed
from witenum.problems.graph_input import AnyGraph, indexed
from witenum.problems.locality import ConnectedEncoding, Patch
from witenum.universe import Element, Universe
from witenum_oracles.encoding import Encoding
from witenum_oracles.model import Model, selector
from witenum_oracles.native import native_patterns
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.solvers import solver_backends
from witenum_oracles.subsets import Subset, members

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph

_FLAGS = (
    Flag("--pattern", "pattern", "the graph to find", "FILE", reads=Kind.GRAPH, required=True),
    Flag("--induced", "induced", "allow no edges besides the pattern's"),
)


@listed(
    "pattern",
    reads=Kind.GRAPH,
    noun="vertex set",
    summary="vertices that carry a copy of a pattern graph",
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
    if (diameter := _diameter(shape)) is not None:
        least_degree = int(shape.degrees.min())
        encoding = ConnectedEncoding(
            graph, copies.encode, partial(_at_most, diameter), least_degree
        )
    return FixedProblem(
        Definition(
            universe,
            selection,
            (native_patterns(graph, shape, copies.induced), *solver_backends(encoding, "minicard")),
            copies.check,
            explain=partial(_mapping, copies, roles, universe),
            identity=("pattern", graph, shape, copies.induced),
        )
    )


def _undirected(what: str, graph: AnyGraph) -> tuple[Universe, Graph]:
    result = indexed(graph)
    if graph.directed if isinstance(graph, NamedGraph) else graph.is_directed():
        raise InputError(
            f"{what} is directed, and pattern would ignore its directions; "
            f"if that is meant, give it undirected, as networkx.Graph(g) does"
        )
    return result


def _layers(shape: Graph, start: int) -> list[list[int]]:
    """The vertices that can be reached from `start`, by distance."""
    layers, reached = [[start]], {start}
    while layer := {u for v in layers[-1] for u in shape.neighbors(v).tolist()} - reached:
        layers.append(sorted(layer))
        reached |= layer
    return layers


def _diameter(shape: Graph) -> int | None:
    if sum(map(len, _layers(shape, 0))) < shape.order:
        return None
    return max(len(_layers(shape, start)) - 1 for start in range(shape.order))


def _at_most(diameter: int, size: int) -> int:
    return diameter


def _mapping(
    copies: _Copies, roles: Universe, universe: Universe, vertices: Subset
) -> dict[Element, Element]:
    places = sorted((copies.embedding(vertices) or {}).items())
    return {roles.elements[role]: universe.elements[vertex] for role, vertex in places}


@dataclass(frozen=True)
class _Copies:
    """A role is a vertex of the pattern."""

    graph: Graph
    shape: Graph
    induced: bool

    def check(self, vertices: Subset) -> bool:
        return self.embedding(vertices) is not None

    def embedding(self, vertices: Subset) -> dict[int, int] | None:
        """Plain backtracking, which gives roles to vertices in breadth-first order."""
        chosen, shape = members(vertices), self.shape
        if len(chosen) != shape.order:
            return None
        layers = (layer for start in range(shape.order) for layer in _layers(shape, start))
        order = list(dict.fromkeys(role for layer in layers for role in layer))
        branches: list[dict[int, int]] = [{}]
        while branches:
            placed = branches.pop()
            if len(placed) == len(order):
                return placed
            role = order[len(placed)]
            free = [vertex for vertex in reversed(chosen) if vertex not in placed.values()]
            branches += [{**placed, role: v} for v in free if self._fits(placed, role, v)]
        return None

    def _fits(self, placed: dict[int, int], role: int, vertex: int) -> bool:
        wanted = {placed[each] for each in self.shape.neighbors(role).tolist() if each in placed}
        present = set(placed.values()).intersection(self.graph.neighbors(vertex).tolist())
        return wanted == present if self.induced else wanted <= present

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return ConnectedEncoding(self.graph, self.encode).model(size, checkpoint)

    def encode(self, patch: Patch, size: int, checkpoint: Checkpoint) -> Model:
        """A helper for each role and each vertex of enough degree to play it."""
        model, shape = Model(patch.order), self.shape
        degrees = list(map(len, patch.neighbors))
        plays: list[dict[int, int]] = []
        for least in shape.degrees.tolist():
            checkpoint()
            plays.append(
                {v: model.new_bool() for v, degree in enumerate(degrees) if degree >= least}
            )
            model.add_sum(plays[-1].values(), low=1, high=1)
        adjacent = [set(shape.neighbors(role).tolist()) for role in range(shape.order)]
        for vertex, neighbors in enumerate(patch.neighbors):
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
