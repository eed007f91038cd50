"""Edges as the elements of a universe."""

from __future__ import annotations

import reprlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from witenum.core.universe import Element, Universe, abridged
from witenum.errors import InputError
from witenum_oracles.graph import Multigraph


class EdgeList(NamedTuple):
    """A graph's edges as they were given, with their loops and repeats."""

    # Each edge's ends, as indices of vertices.
    ends: Sequence[tuple[int, int]]
    # By attribute: each edge's value, or None where it has none.
    values: Mapping[str, Sequence[Any]]
    # What tells parallel edges apart, unless the ends do.
    keys: Sequence[Any] | None = None
    # A file's edges are printed, and show their keys only if they have twins.
    is_from_a_file: bool = False


class Edge(tuple[Any, ...]):
    """A file's edge, which prints as the command shows it: its ends, and its row if it has one."""

    __slots__ = ()
    sign = "--"

    def __str__(self) -> str:
        row = f" (row {self[2]})" if len(self) > 2 else ""
        return f"{self[0]} {self.sign} {self[1]}{row}"


class Arc(Edge):
    __slots__ = ()
    sign = "->"


class EdgeUniverse(Universe):
    """An edge may also be named without its key if it has no twin, and backward if undirected."""

    def __init__(
        self,
        edges: Sequence[Element],
        vertices: Universe,
        graph: Multigraph,
        values: Callable[[str], Sequence[Any]],
    ) -> None:
        super().__init__(edges)
        self.vertices = vertices
        self.graph = graph
        # Gives each edge's value of an attribute, or None where it has none.
        self.values = values

    def index(self, element: Element) -> int:
        with suppress(KeyError, TypeError):
            is_exact = element in self.indices
            return (self.indices if is_exact else self._other_spellings)[element]
        shown = [str(edge) if isinstance(edge, Edge) else edge for edge in self.elements]
        raise InputError(f"{reprlib.repr(element)} names no one edge of {abridged(shown)}")

    @cached_property
    def _other_spellings(self) -> dict[Any, int]:
        found = []
        for index, edge in enumerate(self.elements):
            ways = {edge} if self.graph.directed else {edge, (edge[1], edge[0], *edge[2:])}
            ways |= {way[:2] for way in ways}
            if isinstance(edge, Edge):
                ways = {str(type(edge)(way)) for way in ways}
            found += [(way, index) for way in ways]
        uses = Counter(way for way, _ in found)
        return {way: index for way, index in found if uses[way] == 1}
