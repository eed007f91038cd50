"""What is shown of one witness in a graph: its vertices, its evidence and some neighbors."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, pairwise, zip_longest
from typing import Any

from witenum.core.definition import Definition
from witenum.core.edges import EdgeUniverse
from witenum.core.universe import Element
from witenum.errors import InputError
from witenum_oracles.graph import Digraph, Graph
from witenum_oracles.subsets import Subset, members

# More would crowd the names, and bury the witness under lines.
_MOST_VERTICES = 40
_MOST_NEIGHBORS = 14


@dataclass(frozen=True)
class Scene:
    size: int
    # In the order of the evidence.
    vertices: list[int]
    is_ordered: bool
    # The vertex of the pattern that each stands for, if there is a pattern.
    roles: list[Element]
    neighbors: list[int]
    neighbor_count: int
    # Those with an end among `vertices`. An undirected edge is there in both directions.
    arcs: set[tuple[int, int]]
    is_directed: bool
    # The arcs that make it a witness.
    evidence: set[tuple[int, int]]

    @classmethod
    def of(cls, definition: Definition, witness: Subset) -> "Scene":
        assert definition.graph
        graph = definition.graph.indexed
        every, roles, evidence = _evidence(definition, witness)
        vertices = every[:_MOST_VERTICES]
        around = _neighbors(graph.undirected, vertices, set(every))
        neighbors = around[:_MOST_NEIGHBORS]
        inside, shown = set(vertices), sorted(vertices + neighbors)
        part = graph.induced(shown)
        arcs = {(v, shown[w]) for i, v in enumerate(shown) for w in part.neighbors(i).tolist()}
        arcs = {arc for arc in arcs if inside.intersection(arc)}
        is_ordered = definition.explain is not None and not roles
        if evidence is None:
            evidence = {arc for arc in arcs if inside.issuperset(arc)}
        parts = vertices, is_ordered, roles[:_MOST_VERTICES], neighbors, len(around)
        return cls(len(every), *parts, arcs, isinstance(graph, Digraph), evidence)


def _evidence(
    definition: Definition, witness: Subset
) -> tuple[list[int], list[Element], set[tuple[int, int]] | None]:
    """The vertices in order, their roles, and the arcs that count; None if all of them do."""
    universe = definition.universe
    evidence = None
    if definition.explain and definition.check:
        if not definition.check(witness, lambda: None):
            raise InputError(f"{universe.describe(witness)} is not a witness")
        evidence = definition.explain(witness)
    if isinstance(universe, EdgeUniverse):
        return _ends(universe, witness, evidence)
    if evidence is None:
        return members(witness), [], None
    if isinstance(evidence, Mapping):
        places = [universe.index(vertex) for vertex in evidence.values()]
        shape: Graph = definition.identity[2]
        arcs = {(v, places[w]) for i, v in enumerate(places) for w in shape.neighbors(i).tolist()}
        return places, list(evidence), arcs
    order = [universe.index(vertex) for vertex in evidence]
    closing = order[:1] if definition.identity[0] == "cycle" else []
    return order, [], set(pairwise(order + closing))


def _ends(
    edges: EdgeUniverse, witness: Subset, evidence: Any
) -> tuple[list[int], list[Element], set[tuple[int, int]]]:
    """Like `_evidence`, for a witness of edges."""
    arcs = edges.graph.ends(members(witness))
    if isinstance(evidence, Mapping):
        return list(map(edges.vertices.index, evidence.values())), list(evidence), set(arcs)
    route = edges.graph.ends(list(map(edges.index, evidence))) if evidence else arcs
    # An undirected route's first edge may be written backward.
    if not edges.graph.directed and route[1:] and route[0][0] in route[1]:
        route = [route[0][::-1], *route[1:]]
    return list(dict.fromkeys(chain.from_iterable(route))), [], set(arcs)


def _neighbors(graph: Graph, vertices: list[int], witness: set[int]) -> list[int]:
    """The vertices take turns to add their most closely tied, so a hub crowds no other out."""
    each = [[w for w in graph.neighbors(v).tolist() if w not in witness] for v in vertices]
    ties = Counter(chain.from_iterable(each))
    turns = zip_longest(*(sorted(own, key=lambda w: -ties[w]) for own in each))
    return [w for w in dict.fromkeys(chain.from_iterable(turns)) if w is not None]
