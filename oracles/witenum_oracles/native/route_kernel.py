"""Depth-first search for paths and cycles as sets of edges, within a band of costs.

A route is given up once no walk that completes it is cheap enough. To list, all costs are 0, and
that leaves the test of whether a target is in reach. A cycle starts at its first anchor, and is
given up once it is too far from there.

A route may also wall itself in, with exponentially many ways to go nowhere. So whenever a while
brings no witness, a search from the far end shows how much of the route can still get there.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Vertices
from witenum_oracles.native.arcs import Arcs
from witenum_oracles.native.kernel import (
    Flags,
    Numbers,
    Progress,
    append_witness,
    first_from,
    widened,
)

# The entries of `position`. IDLE is the work since the last witness, or the last test for a wall.
_BEGUN, _LENGTH, _IDLE = ENTRIES = range(3)
# Those of `band`. Costs from FLOOR to below CEILING are wanted; no higher one is below NEXT.
FLOOR, CEILING, NEXT = range(3)
# The rows of `steps`: back to a cycle's anchor as it was begun, and for the test.
_HOME, _TEST = range(2)
UNREACHED = 2**31 - 1
# The idle work between two tests, for each arc that a test may have to look at.
_IDLE_PER_ARC = 8


class Network(NamedTuple):
    """What the searches among the same edges share."""

    forward: Arcs
    backward: Arcs
    weights: NDArray[np.float64]  # by edge
    # Edges left, vertex -> the least cost of a walk to a target. The last row serves for any more.
    rest: NDArray[np.float64]
    times: Numbers  # by edge, unless it is empty
    is_source: Flags
    is_target: Flags
    targets: Vertices


class Space(NamedTuple):
    network: Network
    closed: bool
    directed: bool
    smallest: int
    size: int
    radius: int  # how far from a cycle's anchor the steps back to it are known
    anchors: Vertices
    held: Vertices
    distances: Vertices  # a row for each held edge: the steps from its tail to each vertex
    part: int  # parts take the first arcs in turn
    parts: int
    band: NDArray[np.float64]
    position: Numbers
    free: Flags  # neither on the route, nor the anchor of earlier cycles
    # For each place on the route: its vertex, the cost so far, the edge taken, and those to try.
    path: Numbers
    costs: NDArray[np.float64]
    picks: Numbers
    cursors: Numbers
    stops: Numbers
    # A row for each use of `_spread`: the steps from each vertex, and the vertices that it reached.
    steps: Vertices
    queues: Vertices
    reached: Numbers


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    position, network, band = space.position, space.network, space.band
    length, idle = position[_LENGTH], position[_IDLE]
    while found < enough and work > 0:
        spent, place = 4, length - 1
        if not length:
            if position[_BEGUN] == len(space.anchors):
                return found, work, True
            _push(space, 0, widened(space.anchors[position[_BEGUN]]), 0.0)
            spent += _spread(space, _HOME, space.radius) if space.closed else 0
            position[_BEGUN] += 1
            length = 1
        elif space.cursors[place] == space.stops[place]:
            space.free[space.path[place]] = place > 0 or not space.closed
            length -= 1
        elif idle > _IDLE_PER_ARC * len(network.forward.heads):
            spent += _cut_dead_end(space, length)
            idle = -spent
        else:
            arc = np.uint64(space.cursors[place])
            space.cursors[place] += 1
            vertex, left = widened(network.forward.heads[arc]), space.size - length
            space.picks[place] = network.forward.numbers[arc] >> 1
            if _may_take(space, place, vertex, left):
                cost = space.costs[place] + network.weights[np.uint64(space.picks[place])]
                if _is_witness(space, place, vertex) and _is_below(band, cost):
                    if cost >= band[FLOOR]:
                        found = append_witness(rows, found, space.picks, length)
                    idle = 0
                rest = network.rest[np.uint64(min(left, len(network.rest) - 1)), np.uint64(vertex)]
                if left and space.free[np.uint64(vertex)] and _is_below(band, cost + rest):
                    _push(space, length, vertex, cost)
                    length += 1
        work -= spent
        idle += spent
    position[_LENGTH], position[_IDLE] = length, idle
    return found, work, False


def _is_below(band: NDArray[np.float64], cost: float) -> bool:
    """Is it below the ceiling? If not, the next band must not start above it."""
    if cost < band[CEILING]:
        return True
    band[NEXT] = min(band[NEXT], cost)
    return False


def _may_take(space: Space, place: int, vertex: int, left: int) -> bool:
    """For the edge that was just picked, which leads to the vertex."""
    if space.closed and min(space.steps[_HOME, np.uint64(vertex)], space.radius + 1) > left:
        return False
    if not (space.free[np.uint64(vertex)] or (space.closed and vertex == space.path[0])):
        return False
    if _owed(space, place, vertex, left) > left:
        return False
    if not place:
        return bool(space.cursors[0] % space.parts == space.part)
    times = space.network.times
    if not len(times):
        return True
    # A cycle's anchor may be anywhere in time, so its clock goes round from the first edge's time.
    first = times[space.picks[0]] if space.closed else 0
    before, now = times[space.picks[place - 1]] - first, times[space.picks[place]] - first
    return bool(before % len(times) < now % len(times))


def _is_witness(space: Space, place: int, vertex: int) -> bool:
    """Without directions, a route that can be read both ways counts in only one of them."""
    network, start = space.network, space.path[0]
    if place + 1 < space.smallest or _owed(space, place, vertex, 0):
        return False
    if space.closed:
        return bool(vertex == start and (space.directed or space.picks[0] < space.picks[place]))
    reversible = not space.directed and network.is_source[vertex] and network.is_target[start]
    return bool(network.is_target[vertex] and (start < vertex or not reversible))


def _owed(space: Space, place: int, vertex: int, left: int) -> int:
    """How many held edges the route lacks; more than `left` if one of them is out of reach."""
    owed = 0
    for row in range(len(space.held)):
        is_picked = False
        for earlier in range(place + 1):
            is_picked |= space.picks[earlier] == space.held[row]
        if not is_picked:
            owed += 1 + left * widened(space.distances[row, vertex] > left)
    return owed


def _push(space: Space, place: int, vertex: int, cost: float) -> None:
    arcs = space.network.forward
    first, stop = arcs.starts[np.uint64(vertex)], arcs.starts[np.uint64(vertex + 1)]
    space.path[place], space.costs[place], space.free[np.uint64(vertex)] = vertex, cost, False
    if space.closed and place + 1 == space.size:
        first = first_from(arcs.heads, first, stop, space.path[0])
        stop = first_from(arcs.heads, first, stop, space.path[0] + 1)
    space.cursors[place], space.stops[place] = first, stop


def _spread(space: Space, row: int, radius: int) -> int:
    """Find the steps along free vertices to where the route must end. Return the work done."""
    arcs, steps, queues = space.network.backward, space.steps, space.queues
    for place in range(space.reached[row]):
        steps[row, queues[row, place]] = UNREACHED
    head = tail = work = 0
    for place in range(1 if space.closed else len(space.network.targets)):
        end = space.path[0] if space.closed else widened(space.network.targets[place])
        if space.closed or space.free[end]:
            queues[row, tail], steps[row, end] = end, 0
            tail += 1
    while head < tail and steps[row, queues[row, head]] < radius:
        vertex = queues[row, head]
        for arc in range(arcs.starts[vertex], arcs.starts[vertex + 1]):
            other = np.uint32(arcs.heads[np.uint64(arc)])
            if space.free[other] and steps[row, other] == UNREACHED:
                queues[row, tail], steps[row, other] = other, steps[row, vertex] + 1
                tail += 1
        work += arcs.starts[vertex + 1] - arcs.starts[vertex]
        head += 1
    space.reached[row] = tail
    return work + tail


def _cut_dead_end(space: Space, length: int) -> int:
    """Give up the last places, as far as none has a way to the end. Return the work done."""
    arcs, work = space.network.forward, _spread(space, _TEST, space.size)
    for place in range(length - 1, -1, -1):
        for arc in range(arcs.starts[space.path[place]], arcs.starts[space.path[place] + 1]):
            if space.steps[_TEST, arcs.heads[arc]] != UNREACHED:
                return work
        space.cursors[place] = space.stops[place]
        if not space.closed and space.network.is_target[space.path[place]]:
            break  # Other routes may end there.
    return work
