"""Depth-first search for chordless cycles, by growing an induced path from an anchor.

A cycle's anchor is its vertex of the lowest rank. The path closes at a neighbor of the anchor, and
can't pass one. It walks the undirected graph, in which each edge has a kind: the ways that it goes.

Exponentially many paths may lead nowhere. Uno and Satoh (2014) test at each step whether a path can
still close. That costs more than the steps do, so here it waits until a while brings no cycle.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Vertices
from witenum_oracles.native.kernel import Flags, Lists, Numbers, Progress, append_witness, widened
from witenum_oracles.native.layouts import BOTH_WAYS

# The entries of `position`. PATIENCE is the work that is left until the next test.
_BEGUN, _LENGTH, _PATIENCE, _STAMP = ENTRIES = range(4)
UNTOUCHED = 2**31 - 1
# The work between two tests, besides as much as the last one took.
_LEAST_PATIENCE = 200
# With no more vertices than this left to pick, trying them costs less than the test.
_STEPS_TO_TEST = 3


class Space(NamedTuple):
    neighbors: Lists
    kinds: NDArray[np.int8]  # for each of `neighbors.items`
    onward: int  # the kind of a cycle's edges as it is walked
    backward: int
    ranks: Numbers  # negative for a vertex that isn't allowed
    anchors: Vertices
    held: Flags
    smallest: int
    size: int
    part: int  # parts take the anchors' edges in turn
    parts: int
    position: Numbers
    sides: NDArray[np.int8]  # vertex -> the kind of the anchor's edge to it, or 0
    touched_by: Vertices  # vertex -> the first place after the anchor's that it is adjacent to
    # For each place on the path: its vertex, and the range of its edges that is left to try.
    path: Numbers
    cursors: Numbers
    stops: Numbers
    owed_counts: Numbers  # the path's length -> how many held vertices aren't on it
    # For the test.
    stamps: Numbers
    queue: Vertices
    distances: Vertices


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    position, path = space.position, space.path
    length, patience = position[_LENGTH], position[_PATIENCE]
    while found < enough and work > 0:
        steps = 2
        if not length:
            if position[_BEGUN] == len(space.anchors):
                return found, work, True
            steps += _push(space, 0, widened(space.anchors[position[_BEGUN]]))
            position[_BEGUN] += 1
            length, patience = 1, _LEAST_PATIENCE + steps
        elif space.cursors[length - 1] == space.stops[length - 1]:
            length -= 1
            steps += _pop(space, length)
        elif patience < 0 and 1 < length < space.size - _STEPS_TO_TEST:
            steps = _cut_dead_end(space, length)
            patience = _LEAST_PATIENCE + 2 * steps
        else:
            arc = space.cursors[length - 1]
            space.cursors[length - 1] += 1
            vertex = widened(space.neighbors.items[np.uint64(arc)])
            closes, goes_on = _step(space, length, arc, vertex)
            if goes_on and length + 2 == space.size:
                goes_on = _has_last_neighbor(space, vertex)
                steps += space.neighbors.starts[vertex + 1] - space.neighbors.starts[vertex]
            if goes_on and length + 1 < space.size:
                steps += _push(space, length, vertex)
                length += 1
            elif closes and _is_wanted(space, length, vertex):
                path[length] = vertex
                found = append_witness(rows, found, path, length + 1)
                patience = max(patience, _LEAST_PATIENCE)
                work -= length
        work -= steps
        patience -= steps
    position[_LENGTH], position[_PATIENCE] = length, patience
    return found, work, False


def _step(space: Space, length: int, arc: int, vertex: int) -> tuple[bool, bool]:
    """Does this edge from the path's end close a cycle? Does it make a longer induced path?"""
    kind = space.kinds[np.uint64(arc)]
    if space.ranks[np.uint64(vertex)] <= space.ranks[space.path[0]]:
        return False, False
    if length == 1:
        is_ours = arc % space.parts == space.part
        return is_ours and space.onward != kind == BOTH_WAYS, is_ours and kind == space.onward
    if kind != space.onward or space.touched_by[np.uint64(vertex)] != length - 1:
        return False, False
    return _is_last(space, vertex), space.sides[np.uint64(vertex)] == 0


def _is_wanted(space: Space, length: int, last: int) -> bool:
    holds_all = space.owed_counts[length] == space.held[np.uint64(last)]
    return bool(holds_all and space.smallest <= length + 1 <= space.size)


def _is_last(space: Space, vertex: int) -> bool:
    """May a cycle end there? Without directions, only one of its two ways round does."""
    leads_back = space.sides[np.uint64(vertex)] == space.backward
    return bool(leads_back and (space.backward != BOTH_WAYS or vertex > space.path[1]))


def _has_last_neighbor(space: Space, vertex: int) -> bool:
    """A quick look before the last vertex but one is pushed, which is mostly in vain."""
    starts, has_one = space.neighbors.starts, False
    for arc in range(starts[np.uint64(vertex)], starts[np.uint64(vertex + 1)]):
        other = np.uint32(space.neighbors.items[np.uint64(arc)])
        has_one |= (space.sides[other] == space.backward) & (space.touched_by[other] == UNTOUCHED)
    return has_one


def _push(space: Space, place: int, vertex: int) -> int:
    """Return the work done."""
    items = space.neighbors.items
    first, stop = space.neighbors.starts[vertex], space.neighbors.starts[vertex + 1]
    space.path[place], space.cursors[place], space.stops[place] = vertex, first, stop
    space.owed_counts[place + 1] = space.owed_counts[place] - space.held[vertex]
    if not place:
        for arc in range(first, stop):
            space.sides[items[arc]] = space.kinds[arc]
        return int(stop - first)
    for arc in range(first, stop):
        other = np.uint32(items[np.uint64(arc)])
        space.touched_by[other] = min(space.touched_by[other], place)
    if space.owed_counts[place + 1]:
        # A held neighbor comes next, or never.
        for arc in range(first, stop):
            if space.held[items[arc]] and items[arc] != space.path[place - 1]:
                space.cursors[place], space.stops[place] = arc, arc + 1
    return int(stop - first)


def _pop(space: Space, place: int) -> int:
    items, vertex = space.neighbors.items, space.path[place]
    first, stop = space.neighbors.starts[vertex], space.neighbors.starts[vertex + 1]
    if not place:
        for arc in range(first, stop):
            space.sides[items[arc]] = 0
    else:
        for arc in range(first, stop):
            other = np.uint32(items[np.uint64(arc)])
            first_place = space.touched_by[other]
            space.touched_by[other] = UNTOUCHED if first_place == place else first_place
    return int(stop - first)


def _cut_dead_end(space: Space, length: int) -> int:
    """If the path can't close, give up all of it that can't. Return the work done."""
    live, dead, tried, work = 1, length + 1, length, 0
    while dead - live > 1:
        can_close, steps = _can_close(space, tried)
        live, dead = (tried, dead) if can_close else (live, tried)
        tried, work = (live + dead) // 2, work + steps
    for place in range(dead - 1, length):
        space.cursors[place] = space.stops[place]
    return work


def _can_close(space: Space, length: int) -> tuple[bool, int]:
    """Search breadth first, back from the anchor to the end of the path's first `length` vertices.

    Also return the work done.
    """
    starts, items, stamps = space.neighbors.starts, space.neighbors.items, space.stamps
    space.position[_STAMP] += 2
    seen, end = space.position[_STAMP], space.path[length - 1]
    goal = seen + 1
    for arc in range(starts[end], starts[end + 1]):
        if space.kinds[arc] == space.onward and space.touched_by[items[arc]] == length - 1:
            stamps[items[arc]] = goal
    steps = starts[end + 1] - starts[end]
    space.queue[0], space.distances[0] = space.path[0], 0
    head, tail, rank = 0, 1, space.ranks[space.path[0]]
    while head < tail and length + space.distances[head] < space.size:
        vertex = space.queue[head]
        steps += 2 * (starts[vertex + 1] - starts[vertex])
        for arc in range(starts[vertex], starts[vertex + 1]):
            other = widened(items[arc])
            fits = space.sides[other] == 0 if head else _is_last(space, other)
            if fits and space.kinds[arc] == space.backward and space.ranks[other] > rank:
                if stamps[other] == goal:
                    return True, steps
                if stamps[other] != seen and space.touched_by[other] >= length:
                    stamps[other] = seen
                    space.queue[tail], space.distances[tail] = other, space.distances[head] + 1
                    tail += 1
        head += 1
    return False, steps
