"""Sets that meet every set of a family: hitting sets, dominating sets and vertex covers."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from witenum.definition import Definition, Selection
from witenum.errors import InputError
from witenum.inputs import Kind
from witenum.problem import FixedProblem, Problem
from witenum.problems.catalog import listed
from witenum.problems.clause_backends import clause_backends
from witenum.problems.graph_input import AnyGraph, indexed
from witenum.universe import Element, Universe, in_order, is_table
from witenum_oracles.model import Model, selector
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph


@listed(
    "dominating-set",
    reads=Kind.GRAPH,
    noun="vertex set",
    summary="vertices such that every other vertex has a neighbor among them",
)
def dominating_set(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
) -> Problem:
    """Sets of vertices such that every other vertex has a neighbor among them.

    >>> import networkx as nx, witenum
    >>> sorted(witenum.witnesses(dominating_set(nx.path_graph(3), minimal=True)))
    [(0, 2), (1,)]
    """
    universe, graph = indexed(g)
    selection = Selection.of(universe, k, up_to, minimal, containing)
    family = _Family(graph.order, partial(_closed_neighborhoods, graph))
    check = partial(_dominates, graph)
    return _problem(universe, selection, family, check, ("dominating_set", graph))


@listed(
    "vertex-cover", reads=Kind.GRAPH, noun="vertex set", summary="vertices that touch every edge"
)
def vertex_cover(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
) -> Problem:
    """Sets of vertices that hold an end of every edge. Loops are dropped, and need no cover.

    >>> import networkx as nx, witenum
    >>> sorted(witenum.witnesses(vertex_cover(nx.cycle_graph(4), k=2)))
    [(0, 2), (1, 3)]
    """
    universe, graph = indexed(g)
    selection = Selection.of(universe, k, up_to, minimal, containing)
    family = _Family(graph.order, partial(_edges, graph))
    return _problem(universe, selection, family, partial(_covers, graph), ("vertex_cover", graph))


@listed("hitting-set", reads=Kind.SETS, noun="set", summary="elements that meet every set")
def hitting_set(
    sets: Iterable[Iterable[Element]],
    k: int | None = None,
    *,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
) -> Problem:
    """Sets that meet each of `sets`. The universe is their elements, as they first appear.

    >>> import witenum
    >>> list(witenum.witnesses(hitting_set([["a", "b"], ["b", "c"]], minimal=True)))
    [('b',), ('a', 'c')]
    """
    if isinstance(sets, Mapping):
        raise InputError("expected a collection of sets, not a mapping; give its .values()")
    given = [_items(f"set {n}", each) for n, each in enumerate(_items("sets", sets), 1)]
    try:
        universe = Universe(list(dict.fromkeys(element for each in given for element in each)))
    except TypeError as error:
        raise InputError(f"the sets' elements must be hashable ({error})") from None
    selection = Selection.of(universe, k, up_to, minimal, containing)
    rows = [sorted(set(map(universe.index, each))) for each in given]
    family = _Family(len(universe), rows.copy)
    return _problem(universe, selection, family, partial(_hits, rows), ("hitting_set", rows))


@dataclass(frozen=True)
class _Family:
    elements: int
    sets: Callable[[], Iterable[Sequence[int]]]

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = Model(self.elements)
        for each in self.sets():
            checkpoint()
            model.clauses.append(list(map(selector, each)))
        return model


def _problem(
    universe: Universe,
    selection: Selection,
    family: _Family,
    check: Callable[[Subset], bool],
    identity: tuple[Any, ...],
) -> Problem:
    backends = clause_backends(family)
    return FixedProblem(Definition(universe, selection, backends, check, identity=identity))


def _items(what: str, collection: Any) -> list[Any]:
    text = isinstance(collection, str | bytes)
    if text or is_table(collection) or not isinstance(collection, Iterable):
        raise InputError(
            f"{what} is {reprlib.repr(collection)}; write the sets like [['a', 'b'], ['b', 'c']]"
        )
    return list(in_order(collection))


def _closed_neighborhoods(graph: Graph) -> Iterator[list[int]]:
    return ([vertex, *graph.neighbors(vertex).tolist()] for vertex in range(graph.order))


def _edges(graph: Graph) -> Iterator[tuple[int, int]]:
    return ((v, u) for v in range(graph.order) for u in graph.neighbors(v).tolist() if v < u)


def _dominates(graph: Graph, vertices: Subset) -> bool:
    chosen = members(vertices)
    return len(set(chosen).union(*(graph.neighbors(v).tolist() for v in chosen))) == graph.order


def _covers(graph: Graph, vertices: Subset) -> bool:
    chosen = set(members(vertices))
    return all(one in chosen or other in chosen for one, other in graph.edges())


def _hits(rows: list[list[int]], elements: Subset) -> bool:
    return not any(map(set(members(elements)).isdisjoint, rows))
