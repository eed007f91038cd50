"""A pattern, laid out for the pattern kernel: its vertices become the places 0, 1, 2 and so on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Graph
from witenum_oracles.native.kernel import Numbers
from witenum_oracles.protocols import Checkpoint

NOWHERE = -1


class Layout(NamedTuple):
    """By place, but for `links`."""

    # Place p is adjacent to the earlier places `links[firsts[p]:firsts[p + 1]]`.
    firsts: Numbers
    links: Numbers
    parent: Numbers  # the latest of those, among whose neighbors its pick is sought
    last_link: Numbers  # the latest place that it is adjacent to
    degree: Numbers
    above: Numbers  # the earlier place whose pick must be lower, for the sake of symmetry
    reach: Numbers  # no later place is more steps away; the size, if one is out of reach


def path_layout(size: int) -> Layout:
    earlier = [[place - 1] if place else [] for place in range(size)]
    above = [0 if 0 < place == size - 1 else NOWHERE for place in range(size)]
    return _layout(earlier, above, range(size - 1, -1, -1))


def cycle_layout(size: int) -> Layout:
    """It starts at its lowest vertex, toward the lower of that one's neighbors."""
    if size < 3:
        return _layout([], [], [])
    earlier = [[], *([place] for place in range(size - 2)), [0, size - 2]]
    above = [NOWHERE, *[0] * (size - 2), 1]
    return _layout(earlier, above, [min(size // 2, size - 1 - place) for place in range(size)])


def edgeless_layout(size: int) -> Layout:
    return _layout([[]] * size, range(NOWHERE, size - 1), [size] * size)


def pattern_layout(pattern: Graph, checkpoint: Checkpoint) -> Layout:
    size = pattern.order
    vertices = _most_linked_first(pattern, checkpoint)
    places = {vertex: place for place, vertex in enumerate(vertices)}
    around = [{places[other] for other in pattern.neighbors(v).tolist()} for v in vertices]
    earlier = [sorted(other for other in around[place] if other < place) for place in range(size)]
    above, reach = [], []
    for place, vertex in enumerate(vertices):
        twins = (p for p in reversed(range(place)) if _has_symmetry(around, p, place, checkpoint))
        above.append(next(twins, NOWHERE))
        reach.append(int(pattern.distances(vertex, size - 1)[vertices[place:]].max()))
    return _layout(earlier, above, reach)


def _layout(earlier: list[list[int]], above: Sequence[int], reach: Sequence[int]) -> Layout:
    last_link = list(range(len(earlier)))
    degree = [len(others) for others in earlier]
    for place, others in enumerate(earlier):
        for other in others:
            last_link[other] = place
            degree[other] += 1
    firsts = np.cumsum([0, *map(len, earlier)])
    links = [other for others in earlier for other in others]
    parent = [max(others, default=NOWHERE) for others in earlier]
    columns = (firsts, links, parent, last_link, degree, above, reach)
    return Layout(*(np.array(column, np.int64) for column in columns))


def _most_linked_first(pattern: Graph, checkpoint: Checkpoint) -> list[int]:
    """Each vertex has the most edges to those before it, so that a search fails early."""
    merit = pattern.degrees.astype(np.float64)
    vertices = []
    for _ in range(pattern.order):
        checkpoint()
        vertices.append(int(merit.argmax()))
        merit[vertices[-1]] = -np.inf
        merit[pattern.neighbors(vertices[-1])] += pattern.order
    return vertices


def _has_symmetry(around: list[set[int]], one: int, other: int, checkpoint: Checkpoint) -> bool:
    """Does an automorphism take `one` to `other`, and leave the places before `one` alone?

    Those are the conditions with which Grochow and Kellis break a pattern's symmetries.
    """
    branches = [(list(range(one)), other)]
    while branches:
        checkpoint()
        images, image = branches.pop()
        place = len(images)
        wanted = {images[each] for each in around[place] if each < place}
        if len(around[image]) != len(around[place]) or around[image] & set(images) != wanted:
            continue
        images = [*images, image]
        if len(images) == len(around):
            return True
        branches += [(images, each) for each in set(range(len(around))).difference(images)]
    return False
