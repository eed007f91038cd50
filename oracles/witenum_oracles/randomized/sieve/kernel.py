"""Evaluating the sieve's polynomials."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Graph, Vertices
from witenum_oracles.native.jit import compiled
from witenum_oracles.randomized.sieve.field import FIELD_SIZE, Values, field

# Longer slices return to Python less often, and stop later.
_STEPS_PER_SLICE = 2**24


def sieve_paths(graph: Graph, vertices: list[int], size: int, seed: int) -> Iterator[bool]:
    # A second value for each vertex and position keeps different walks from canceling each other.
    random = np.random.default_rng(seed)
    values, marks = random.integers(FIELD_SIZE, size=(2, size, graph.order), dtype=np.uint16)
    space = np.empty(graph.order, np.uint16), np.empty_like(values)
    walks = partial(_walks, graph.starts, graph.targets, *field(), values, marks, *space)
    return _sieve(walks, size, size * (graph.order + len(graph.targets)))


def sieve_motifs(
    colors: Sequence[int],
    labels: Sequence[int],
    graph: Graph,
    vertices: list[int],
    size: int,
    seed: int,
) -> Iterator[bool]:
    random = np.random.default_rng(seed)
    values = random.integers(FIELD_SIZE, size=(size, graph.order), dtype=np.uint16)
    values[np.not_equal.outer(labels, [colors[vertex] for vertex in vertices])] = 0
    # A value for each arc keeps different trees from canceling each other.
    marks = random.integers(FIELD_SIZE, size=len(graph.targets), dtype=np.uint16)
    shapes = graph.order, (graph.order, size), (len(graph.targets), size)
    space = [np.empty(shape, np.uint16) for shape in shapes]
    trees = partial(_branching_walks, graph.starts, graph.targets, *field(), values, marks, *space)
    return _sieve(trees, size, size * size * (graph.order + len(graph.targets)))


def _sieve(evaluate: Callable[[int, int], int], size: int, steps: int) -> Iterator[bool]:
    """Adds up `evaluate` over the sets of labels; only the whole sum means anything."""
    total, stride = 0, max(1, _STEPS_PER_SLICE // steps)
    for first in range(1, 1 << size, stride):
        last = min(first + stride, 1 << size)
        total ^= evaluate(first, last)
        yield last == 1 << size and total != 0


def _times(logarithms: NDArray[np.uint32], powers: Values, one: Any, other: Any) -> int:
    return int(powers[logarithms[one] + logarithms[other]])


def _add_up(values: Values, labels: int, sums: Values) -> None:
    sums[:] = 0
    for label in range(len(values)):
        if labels >> label & 1:
            for vertex in range(len(sums)):
                sums[vertex] ^= values[label, vertex]


@compiled
def _walks(
    starts: NDArray[np.int64],
    targets: Vertices,
    logarithms: NDArray[np.uint32],
    powers: Values,
    values: Values,
    marks: Values,
    sums: Values,
    ending: Values,
    first: int,
    last: int,
) -> int:
    """`ending[p, v]` is the sum of the walks of p + 1 vertices that end at v."""
    size, order = values.shape
    total = 0
    for labels in range(first, last):
        _add_up(values, labels, sums)
        for position in range(size):
            for vertex in range(order):
                before = 0 if position else 1
                if position:
                    for arc in range(starts[vertex], starts[vertex + 1]):
                        before ^= ending[position - 1, targets[arc]]
                own = _times(logarithms, powers, sums[vertex], marks[position, vertex])
                ending[position, vertex] = _times(logarithms, powers, own, before)
        for vertex in range(order):
            total ^= ending[size - 1, vertex]
    return total


@compiled
def _branching_walks(
    starts: NDArray[np.int64],
    targets: Vertices,
    logarithms: NDArray[np.uint32],
    powers: Values,
    values: Values,
    marks: Values,
    sums: Values,
    rooted: Values,
    forests: Values,
    first: int,
    last: int,
) -> int:
    """`rooted[v, d]` is the sum of the branching walks from v with d vertices below it.

    `forests[a, d]` is that of the ways to hang d vertices from the tail of arc a, by earlier arcs.
    """
    size, order = values.shape
    total = 0
    for labels in range(first, last):
        _add_up(values, labels, sums)
        for below in range(size):
            for vertex in range(order):
                ways = 0 if below else 1
                for arc in range(starts[vertex], starts[vertex + 1]):
                    forests[arc, below] = ways
                    child, through = targets[arc], 0
                    for own in range(below):
                        rest = forests[arc, below - 1 - own]
                        through ^= _times(logarithms, powers, rooted[child, own], rest)
                    ways ^= _times(logarithms, powers, marks[arc], through)
                rooted[vertex, below] = _times(logarithms, powers, sums[vertex], ways)
        for vertex in range(order):
            total ^= rooted[vertex, size - 1]
    return total
