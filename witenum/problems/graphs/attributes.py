"""A vertex or edge attribute as an objective: its sum over a witness, or over the edges in it."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

from witenum.core.definition import AttributedGraph, Definition
from witenum.core.edges import EdgeUniverse
from witenum.core.inputs import NamedGraph, repeated_edge
from witenum.core.objective import Exact, WeightedObjective
from witenum.core.spelling import did_you_mean
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.formats.text.numbers import NumberReader
from witenum.problems.graphs.other_libraries import converted, edge_list
from witenum.problems.spec.weights import exact
from witenum_oracles.graph import Digraph
from witenum_oracles.subsets import subset_of

_Pair: TypeAlias = tuple[int, int]


def attribute_objective(definition: Definition, name: str, maximize: bool) -> WeightedObjective:
    if not (graph := definition.graph):
        raise InputError(
            f"{name!r} would be an attribute, but this problem has no graph; give the weights"
        )
    universe = definition.universe
    if isinstance(universe, EdgeUniverse):
        return WeightedObjective(_edge_weights(universe, name), maximize=maximize)
    of_vertices, of_edges = attribute_names(graph)
    if name in of_vertices and name in of_edges:
        raise InputError(
            f"both the vertices and the edges have an attribute {name!r}; "
            f"rename one, or give the vertices' weights themselves"
        )
    if name in of_vertices:
        values = dict(_vertex_values(graph.given, name))
        number = _Numbers(name, values.values()).of
        weights = (number(f"vertex {v!r}", values.get(v)) for v in universe.elements)
        return WeightedObjective(tuple(weights), maximize=maximize)
    # Without edges, nothing shows which attributes they would have.
    if name not in of_edges and (graph.indexed.edge_count or of_vertices):
        raise InputError(no_such_attribute(graph, name))
    pairs = _pair_weights(graph, universe, name)
    doubt = None if graph.spare_edges is None else partial(_unused_edges, graph, universe, name)
    return WeightedObjective((0,) * len(universe), maximize=maximize, pairs=pairs, doubt=doubt)


def _edge_weights(edges: EdgeUniverse, name: str) -> tuple[Exact, ...]:
    values = edges.values(name)
    # Naming each edge, in case of an error, would take longer than reading its number.
    with suppress(InputError):
        return tuple([value if type(value) is int else exact("", value) for value in values])
    number = _Numbers(name, values).of
    return tuple(map(number, (f"edge {edge}" for edge in edges.elements), values))


def _unused_edges(
    graph: AttributedGraph, universe: Universe, name: str, row: Sequence[int]
) -> str | None:
    """A warning, if a witness has more edges among its vertices than its shape has."""
    chosen, indexed = set(row), graph.indexed
    ends = sum(len(chosen.intersection(indexed.neighbors(each).tolist())) for each in row)
    if ends // (1 if isinstance(indexed, Digraph) else 2) <= len(row) + (graph.spare_edges or 0):
        return None
    return (
        f"the cost of {universe.describe(subset_of(row))} is the {name!r} of all the edges among "
        f"those vertices, and its path, cycle or pattern uses only some of them; "
        f"to count just those, say edges=True (--edges)"
    )


def attribute_names(graph: AttributedGraph) -> tuple[set[Any], set[Any]]:
    """Those of the vertices, and those of the edges."""
    given = graph.given
    if isinstance(given, NamedGraph):
        return {*given.attributes, given.named_by} - {None}, set(given.edge_keys)
    if isinstance(named := converted(given), NamedGraph):
        return set(named.attributes), set(edge_list(given, True).values)
    of_vertices = {key for _, data in given.nodes(data=True) for key in data}
    return of_vertices, {key for _, _, data in given.edges(data=True) for key in data}


def no_such_attribute(graph: AttributedGraph, name: str, lack: str = "the graph has no") -> str:
    of_vertices, of_edges = (sorted(map(str, names)) for names in attribute_names(graph))
    may_be_read = not of_edges and hasattr(graph.given, "adjacency")
    hint = " (read_graph keeps theirs only with edge_attributes=True)" if may_be_read else ""
    return (
        f"{lack} attribute {name!r}{did_you_mean(name, of_vertices + of_edges)}; "
        f"its vertices have {', '.join(map(repr, of_vertices)) or 'none'}, "
        f"and its edges have {', '.join(map(repr, of_edges)) or 'none'}{hint}"
    )


def _vertex_values(given: Any, name: str) -> Iterable[tuple[Element, Any]]:
    if isinstance(named := converted(given), NamedGraph):
        return zip(named.names, named.attribute(name), strict=True)
    return ((vertex, data.get(name)) for vertex, data in given.nodes(data=True))


def _edge_values(given: Any, universe: Universe, name: str) -> Iterator[tuple[_Pair, Any]]:
    """With repeats and loops."""
    if isinstance(given, NamedGraph) and not given.edge_list:
        yield from ((pair, data[name]) for pair, data in given.edge_values.items() if name in data)
    elif isinstance(converted(given), NamedGraph):
        pairs, values, *_ = edge_list(given, True)
        yield from zip(pairs, values.get(name, ()), strict=True)
    else:
        for tail, head, data in given.edges(data=True):
            # A vertex may have come after the problem was made.
            if tail in universe.indices and head in universe.indices:
                yield (universe.indices[tail], universe.indices[head]), data.get(name)


def _pair_weights(graph: AttributedGraph, universe: Universe, name: str) -> dict[_Pair, Exact]:
    """If the problem follows arcs, two opposite ones add up. Otherwise they are one edge."""

    def edge(pair: _Pair) -> str:
        return f"edge from {universe.elements[pair[0]]!r} to {universe.elements[pair[1]]!r}"

    def clash(pair: _Pair) -> InputError:
        advice = "" if graph.spare_edges is None else ", or say edges=True"
        return InputError(
            f"the {edge(pair)} is there more than once, with different values of {name!r}; "
            f"merge the repeats into one edge with one value{advice}"
        )

    if isinstance(graph.given, NamedGraph) and name in graph.given.edge_clashes:
        raise clash(graph.given.edge_clashes[name])
    follows_arcs = isinstance(graph.indexed, Digraph)
    weights: dict[_Pair, Exact] = {}
    values = list(_edge_values(graph.given, universe, name))
    number = _Numbers(name, (value for _, value in values)).of
    for pair, value in values:
        if pair[0] != pair[1]:
            weight = value if type(value) is int else number(edge(pair), value)
            if weights.setdefault(pair if follows_arcs else _ascending(pair), weight) != weight:
                raise clash(pair)
    if len(weights) < len(values) and (
        repeat := repeated_edge((p for p, _ in values), follows_arcs)
    ):
        warnings.warn(
            f"the {edge(repeat)} is there more than once, and counts as one; "
            f"if the repeats' {name!r} should add up, merge them first",
            stacklevel=6,
        )
    pairs: dict[_Pair, Exact] = {}
    for pair in graph.indexed.edges():
        weight = weights[pair] if pair in weights else number(edge(pair), None)
        key = _ascending(pair)
        pairs[key] = pairs[key] + weight if key in pairs else weight
    return pairs


def _ascending(pair: _Pair) -> _Pair:
    return pair if pair[0] < pair[1] else (pair[1], pair[0])


class _Numbers:
    """One attribute's values, of which some may be text."""

    def __init__(self, name: str, values: Iterable[Any]) -> None:
        self._name = name
        self._reader = NumberReader(value for value in values if isinstance(value, str))

    def of(self, owner: str, value: Any) -> Exact:
        if value is None:
            raise InputError(f"the {owner} has no {self._name!r}; give it one, such as 0")
        what = f"the {self._name!r} of the {owner}"
        try:
            return self._reader.read(value) if isinstance(value, str) else exact(what, value)
        except InputError:
            raise
        except ValueError as error:
            raise InputError(f"{what}: {error}") from None
