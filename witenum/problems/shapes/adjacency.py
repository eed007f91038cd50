"""Completing a witness whose last vertex is fixed by which of the others it is adjacent to."""

from __future__ import annotations

from typing import TYPE_CHECKING

from witenum_oracles.subsets import Subset, below, members, subset_of

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph


def neighborhoods(graph: Graph, vertices: Subset) -> list[Subset]:
    return [subset_of(graph.neighbors(vertex).tolist()) for vertex in members(vertices)]


def adjacent_to_just(order: int, around: list[Subset], wanted: list[bool]) -> Subset:
    """The vertices that are in each of the wanted neighborhoods, and in no other."""
    found = below(order)
    for neighbors, is_wanted in zip(around, wanted, strict=True):
        found &= neighbors if is_wanted else ~neighbors
    return found
