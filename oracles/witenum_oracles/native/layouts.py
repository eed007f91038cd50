"""A pattern, laid out for the pattern kernel: its vertices become the places 0, 1, 2 and so on."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Graph
from witenum_oracles.native.kernel import Numbers
from witenum_oracles.protocols import Checkpoint

NOWHERE = -1
# The kinds of edge, as seen from one of its ends. An undirected edge goes both ways.
FORWARD, BACKWARD, BOTH_WAYS = 1, 2, 3
# A layer is the part of a graph whose edges have some label. Each has two more bits of a kind.
EVERY_FORWARD = int("01" * 31, 2)


class Layout(NamedTuple):
    """By place, but for `links` and `wants`."""

    # Place p is adjacent to the earlier places `links[firsts[p]:firsts[p + 1]]`.
    firsts: Numbers
    links: Numbers
    wants: Numbers  # the kind of each link, as seen from the earlier place
    parent: Numbers  # the latest of those, among whose neighbors its pick is sought
    last_link: Numbers  # the latest place that it is adjacent to
    degree: Numbers
    above: Numbers  # the earlier place whose pick must be lower, for the sake of symmetry
    reach: Numbers  # no later place is more steps away; the size, if one is out of reach
    arcs: Numbers  # how many join it to earlier places, where an edge both ways is two
    label: Numbers  # the row of the search's `plays` that says which vertices may be its pick
    slot: Numbers  # the pattern's vertex. A witness of a smaller size has only the first of them.


def path_layout(size: int, kind: int = BOTH_WAYS) -> Layout:
    earlier = [{place - 1: kind} if place else {} for place in range(size)]
    above = [NOWHERE] * size
    if size > 1 and kind == BOTH_WAYS:
        above[-1] = 0
    return _layout(earlier, above, range(size - 1, -1, -1))


def cycle_layout(size: int, kind: int = BOTH_WAYS) -> Layout:
    """It starts at its lowest vertex; if undirected, toward the lower of that one's neighbors."""
    directed = kind == FORWARD
    if size < (2 if directed else 3):
        return _layout([], [], [])
    earlier = [{place - 1: kind} if place else {} for place in range(size)]
    earlier[-1][0] = BACKWARD if directed and size > 2 else BOTH_WAYS
    above = [NOWHERE, *[0] * (size - 2), 0 if directed else 1]
    return _layout(earlier, above, [min(size // 2, size - 1 - place) for place in range(size)])


def edgeless_layout(size: int) -> Layout:
    return _layout([{}] * size, range(NOWHERE, size - 1), [size] * size)


def pattern_layout(
    pattern: Graph, checkpoint: Checkpoint, labels: Sequence[int] = (), layers: Sequence[Graph] = ()
) -> Layout:
    size, edges = pattern.order, pattern.undirected
    vertices = _most_linked_first(edges, checkpoint)
    places = {vertex: place for place, vertex in enumerate(vertices)}
    label = [labels[vertex] if labels else NOWHERE for vertex in vertices]
    around: list[dict[int, int]] = [{} for _ in vertices]
    for arcs, kind in ways_of(pattern.reverse, [layer.reverse for layer in layers]):
        for vertex, kinds in zip(vertices, around, strict=True):
            for other in arcs.neighbors(vertex).tolist():
                kinds[places[other]] = kinds.get(places[other], 0) | kind
    earlier = [{p: kind for p, kind in around[place].items() if p < place} for place in range(size)]
    above, reach = [], []
    for place, vertex in enumerate(vertices):
        before = reversed(range(place))
        twins = (p for p in before if _has_symmetry(around, label, p, place, checkpoint))
        above.append(next(twins, NOWHERE))
        reach.append(int(edges.distances(vertex, size - 1)[vertices[place:]].max()))
    return _layout(earlier, above, reach, label)._replace(slot=np.array(vertices, np.int64))


def ways_of(graph: Graph, layers: Sequence[Graph]) -> Iterator[tuple[Graph, int]]:
    """Each bit of a kind, with the arcs that have it."""
    for number, arcs in enumerate([graph, *layers]):
        yield arcs, FORWARD << 2 * number
        yield arcs.reverse, BACKWARD << 2 * number


def _layout(
    earlier: list[dict[int, int]],
    above: Sequence[int],
    reach: Sequence[int],
    label: Sequence[int] = (),
) -> Layout:
    """For each place, `earlier` has the places that it is linked to, with each link's kind."""
    last_link = list(range(len(earlier)))
    degree = [len(others) for others in earlier]
    for place, others in enumerate(earlier):
        for other in others:
            last_link[other] = place
            degree[other] += 1
    firsts = np.cumsum([0, *map(len, earlier)])
    links = [other for others in earlier for other in sorted(others)]
    wants = [others[other] for others in earlier for other in sorted(others)]
    parent = [max(others, default=NOWHERE) for others in earlier]
    arcs = [sum((kind & BOTH_WAYS).bit_count() for kind in each.values()) for each in earlier]
    label, slot = label or [NOWHERE] * len(earlier), range(len(earlier))
    columns = (firsts, links, wants, parent, last_link, degree, above, reach, arcs, label, slot)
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


def _has_symmetry(
    around: list[dict[int, int]], label: list[int], one: int, other: int, checkpoint: Checkpoint
) -> bool:
    """Does an automorphism take `one` to `other`, and leave the places before `one` alone?

    Those are the conditions with which Grochow and Kellis break a pattern's symmetries.
    """
    branches = [(list(range(one)), other)]
    while branches:
        checkpoint()
        images, image = branches.pop()
        place = len(images)
        if len(around[image]) != len(around[place]) or label[image] != label[place]:
            continue
        if any(around[image].get(images[p]) != around[place].get(p) for p in range(place)):
            continue
        images = [*images, image]
        if len(images) == len(around):
            return True
        branches += [(images, each) for each in set(range(len(around))).difference(images)]
    return False
