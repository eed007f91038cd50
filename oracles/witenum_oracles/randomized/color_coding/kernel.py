"""The dynamic program for colorful paths and cycles."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Digraph, Graph, Terminals, Vertices
from witenum_oracles.native.jit import compiled

# Longer slices return to Python less often, and stop later.
_STEPS_PER_SLICE = 2**24
_STARTS_PER_PASS = 63


def try_colorings(
    terminals: Terminals | None,
    spare: int,
    colorings: int,
    graph: Graph,
    vertices: list[int],
    size: int,
    seed: int,
) -> Iterator[bool]:
    closed, size = not terminals, size + spare
    if closed and size < (2 if isinstance(graph, Digraph) else 3):
        return
    # A cycle must come back to where it began, so one pass follows a word's worth of starts.
    passes = -(-graph.order // _STARTS_PER_PASS) if closed else 1
    stride = max(1, _STEPS_PER_SLICE // ((graph.order + len(graph.targets)) << size))
    colors = np.empty((2, graph.order), np.int64)
    reached = np.empty((1 << size, graph.order), np.int64)
    ends = np.array([[v in each for v in vertices] for each in terminals or ((), ())], np.bool_)
    arrays = graph.starts, graph.targets, *ends, *colors, reached
    run = partial(_run_passes, *arrays, size, closed, seed)
    total = colorings * passes
    for first in range(0, total, stride):
        yield run(passes, first, min(first + stride, total))


def _scrambled(seed: int, index: int) -> np.int64:
    """Output number `index` of the generator SplitMix64, less its lowest bit."""
    word = np.uint64(seed) + np.uint64(index) * np.uint64(0x9E3779B97F4A7C15)
    word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return np.int64((word ^ word >> np.uint64(31)) >> np.uint64(1))


@compiled
def _run_passes(
    starts: NDArray[np.int64],
    targets: Vertices,
    is_source: NDArray[np.bool_],
    is_target: NDArray[np.bool_],
    color: NDArray[np.int64],
    own_start: NDArray[np.int64],
    reached: NDArray[np.int64],
    size: int,
    closed: bool,
    seed: int,
    passes: int,
    first: int,
    last: int,
) -> bool:
    """`reached[S, v]` is the set of starts from which a path with just the colors S ends at v."""
    order, every_color = len(starts) - 1, (1 << size) - 1
    for number in range(first, last):
        coloring, group = divmod(number, passes)
        place = -group * _STARTS_PER_PASS
        for vertex in range(order):
            color[vertex] = 1 << _scrambled(seed, coloring * order + vertex) % size
            own_start[vertex] = is_source[vertex]
            # A colorful cycle has one vertex of the first color, so only those start one.
            if closed and color[vertex] == 1:
                if 0 <= place < _STARTS_PER_PASS:
                    own_start[vertex] = 1 << place
                place += 1
        if closed and place <= 0:
            continue
        reached[:] = 0
        for vertex in range(order):
            reached[color[vertex], vertex] = own_start[vertex]
        for colors in range(1, every_color + 1):
            for vertex in range(order):
                origins = reached[colors, vertex]
                if not origins:
                    continue
                if colors == every_color and is_target[vertex]:
                    return True
                for arc in range(starts[vertex], starts[vertex + 1]):
                    other = targets[arc]
                    if not colors & color[other]:
                        reached[colors | color[other], other] |= origins
                    elif closed and colors == every_color and origins & own_start[other]:
                        return True
    return False
