"""The plain check and the model of a pattern's copies."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import TYPE_CHECKING

from witenum.core.universe import Element, Universe
from witenum.problems.graphs.locality import ConnectedEncoding, Subgraph
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Graph
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members

if TYPE_CHECKING:
    from witenum_oracles.native.kernel import Flags


@dataclass(frozen=True, eq=False)
class Copies:
    """A role is a vertex of the pattern."""

    graph: Graph
    shape: Graph
    induced: bool
    # Role, vertex -> whether it has the role's label.
    plays: Flags | None = None
    # For each label of edges: the graph's edges that have it, and the pattern's.
    layers: Sequence[tuple[Graph, Graph]] = ()

    def check(self, vertices: Subset, checkpoint: Checkpoint) -> bool:
        return self._embedding(vertices, checkpoint) is not None

    def mapping(self, roles: Universe, names: Universe, vertices: Subset) -> dict[Element, Element]:
        """From the pattern's vertices to a copy's. A subdivided graph has its edges before them."""
        places = self._embedding(vertices, lambda: None) or {}
        first_role, first = self.shape.order - len(roles), self.graph.order - len(names)
        numbered = enumerate(roles.elements, first_role)
        return {name: names.elements[places[role] - first] for role, name in numbered}

    def _embedding(self, vertices: Subset, checkpoint: Checkpoint) -> dict[int, int] | None:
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

    @cached_property
    def _labeled(self) -> dict[tuple[Graph, Graph], None]:
        """The layers, and their reverses if they are directed."""
        return dict.fromkeys([*self.layers, *((g.reverse, p.reverse) for g, p in self.layers)])

    def _fits(self, placed: dict[int, int], role: int, vertex: int) -> bool:
        if self.plays is not None and not self.plays[role, vertex]:
            return False
        whole = {self.graph: self.shape, self.graph.reverse: self.shape.reverse}
        for graph, shape in (*whole.items(), *self._labeled):
            wanted = {placed[each] for each in shape.neighbors(role).tolist() if each in placed}
            present = set(placed.values()).intersection(graph.neighbors(vertex).tolist())
            if not (wanted == present if self.induced and graph in whole else wanted <= present):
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
        whole = set(ways)
        ways |= {subgraph.along(graph): shape for graph, shape in self._labeled}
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
                    elif self.induced and role < other and way in whole:
                        model.clauses += [(-helper, -each) for each in near]
        return model

    def _players(self, ways: dict[Subgraph, Graph], role: int) -> Iterable[int]:
        subgraph = next(iter(ways))
        players: Iterable[int] = range(subgraph.order)
        for way, shape in ways.items():
            least = int(shape.degrees[role])
            players = [vertex for vertex in players if len(way.neighbors[vertex]) >= least]
        if self.plays is not None:
            players = [v for v in players if self.plays[role, subgraph.vertices[v]]]
        return players
