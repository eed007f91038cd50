"""What the searches that grow a shape along edges share: hubs, distances, and a guess at work."""

import math
from functools import lru_cache, partial

import numpy as np

from witenum_oracles.graph import Graph, Vertices

# Each part walks the top of the whole tree, so it should do this many times as much below it.
_TOP_TO_REST = 30
# And at least this much, since it costs some microseconds to start.
_WORK_PER_PART = 5e6
# A prime, so that dealing branches out in turn falls into no step with a regular graph.
_MOST_PARTS = 61
_REMEMBERED_VERTICES = 32
# A hub has more neighbors than this, and than so many times the mean.
HUB_DEGREE = 200
_HUB_TO_MEAN = 10


def part_count(graph: Graph, size: int, shared_levels: int, fan_out: float | None = None) -> int:
    """For a tree whose parts all walk its first `shared_levels` levels, which is at least two."""
    if size <= shared_levels:
        return 1
    arcs = len(graph.targets) + graph.order
    if fan_out is None:
        fan_out = float(np.square(graph.degrees, dtype=np.float64).sum()) / arcs + 1
    log_top = math.log(arcs) + (shared_levels - 2) * math.log(fan_out)
    log_work = math.log(arcs) + (size - 2) * math.log(fan_out)
    log_parts = log_work - max(math.log(_WORK_PER_PART), math.log(_TOP_TO_REST) + log_top)
    return min(max(1, int(math.exp(min(log_parts, 10)))), _MOST_PARTS)


def hubs_first(graph: Graph) -> Vertices:
    """The order of anchors, so that a hub is searched once and is then out of the way.

    This is Chiba and Nishizeki's (1985), but other vertices keep their order: a search for one
    large witness that starts in the densest part of a graph is apt to get stuck there.
    """
    least = max(HUB_DEGREE, _HUB_TO_MEAN * len(graph.targets) / max(graph.order, 1))
    return np.argsort(-graph.degrees * (graph.degrees > least), kind="stable").astype(np.int32)


class Distances:
    """Steps from held vertices, where `most + 1` stands for anything above `most`."""

    def __init__(self, graph: Graph, most: int) -> None:
        self._order = graph.order
        # One question after another holds the same vertices.
        self._row = lru_cache(_REMEMBERED_VERTICES)(partial(graph.distances, most=most))

    def rows(self, vertices: list[int]) -> Vertices:
        rows = [self._row(vertex) for vertex in vertices]
        return np.array(rows, np.int32).reshape(len(rows), self._order)
