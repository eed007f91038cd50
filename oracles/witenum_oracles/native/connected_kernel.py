"""Growing connected sets from an anchor, with a quota for each color.

This is Wernicke's ESU. The vertices next to the set wait in a queue. Each in turn is picked, which
queues its unseen neighbors, and is then passed over for good, so no set is reached twice.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Vertices
from witenum_oracles.native.kernel import Flags, Numbers, Progress, widened, write_row

# With fewer vertices than this still to pick, a dead end costs less than looking for one.
_LOOKING_AHEAD_PAYS_FROM = 5


class Space(NamedTuple):
    starts: Numbers
    targets: Vertices  # each vertex's are sorted by color
    colors: Vertices
    quotas: Numbers  # color -> how many more to pick
    unseen: Flags  # allowed, and neither an anchor so far nor in the queue
    anchors: Vertices
    held: Flags
    distances: Vertices  # a row for each held vertex but the anchor: the steps to each vertex
    part: int
    parts: int
    position: Numbers  # the number of anchors taken, and the depth
    picks: Numbers
    queue: Vertices
    # By depth, which is the number of picks: the stretch of the queue that is still to try.
    cursors: Numbers
    ends: Numbers
    owed: Numbers  # depth -> how many held vertices are not yet picked
    # The rest is for a census, and `census.py` describes its codes. Otherwise `tally` is empty.
    kinds: NDArray[np.int8]  # for each of `targets`
    field_width: int
    links: Vertices  # vertex -> a field for each pick, with the kind of its edge to the vertex
    codes: Numbers  # depth -> the code of that many picks
    tally: Numbers  # code -> how many sets have it


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    colors, quotas, picks, queue = space.colors, space.quotas, space.picks, space.queue
    cursors, ends, owed = space.cursors, space.ends, space.owed
    taken, depth = space.position[0], space.position[1]
    size = len(picks)
    any_last_will_do = len(rows) == 0 and len(quotas) == 1
    while found < enough and work > 0:
        work -= 4
        missing = size - depth
        if cursors[depth] == ends[depth]:
            if depth:
                depth -= 1
                quotas[colors[picks[depth]]] += 1
                _release(space, ends[depth], ends[depth + 1])
                if len(space.tally):
                    work -= _toggle_links(space, depth)
                if space.held[picks[depth]]:
                    cursors[depth] = ends[depth]
            elif taken < len(space.anchors):
                queue[0] = space.anchors[taken]
                space.unseen[queue[0]] = False
                cursors[0] = 0
                taken += 1
            else:
                return found, work, True
            continue
        if missing == 1 and any_last_will_do and not owed[depth]:
            found += ends[depth] - cursors[depth]
            if len(space.tally):
                for place in range(cursors[depth], ends[depth]):
                    space.tally[np.uint64(_code(space, depth, queue[np.uint64(place)]))] += 1
                work -= ends[depth] - cursors[depth]
            cursors[depth] = ends[depth]
            continue
        vertex = picks[depth] = queue[cursors[depth]]
        cursors[depth] += 1
        owed[depth + 1] = owed[depth] - widened(space.held[vertex])
        if not quotas[colors[vertex]]:
            cursors[depth] = _past_its_color(space, cursors[depth] - 1)
            continue
        if owed[depth + 1] >= missing:
            continue
        if missing == 1:
            write_row(rows, found, picks)
            found += 1
            continue
        quotas[colors[vertex]] -= 1
        if len(space.tally):
            space.codes[depth + 1] = _code(space, depth, vertex)
            work -= _toggle_links(space, depth)
        depth += 1
        if depth == 3 and (taken + cursors[1] + cursors[2]) % space.parts != space.part:
            cursors[depth] = ends[depth] = ends[depth - 1]
            continue
        cursors[depth] = cursors[depth - 1]
        ends[depth] = _enqueue(space, vertex, ends[depth - 1])
        work -= space.starts[vertex + 1] - space.starts[vertex]
        if owed[depth]:
            work -= depth * len(space.distances)
            if _held_is_too_far(space, depth):
                cursors[depth] = ends[depth]
        if missing > _LOOKING_AHEAD_PAYS_FROM:
            steps, reached = _look_ahead(space, cursors[depth], ends[depth], missing - 1)
            work -= steps
            if reached < missing - 1:
                cursors[depth] = ends[depth]
    space.position[0], space.position[1] = taken, depth
    return found, work, False


def _code(space: Space, depth: int, vertex: int) -> int:
    """Of so many picks and then the vertex."""
    shift = space.field_width * (depth * (depth - 1) >> 1)
    return widened(space.codes[depth] | space.links[np.uint32(vertex)] << shift)


def _toggle_links(space: Space, depth: int) -> int:
    """Tell the pick's neighbors that it has come, or gone. Return the work done."""
    first, stop = space.starts[space.picks[depth]], space.starts[space.picks[depth] + 1]
    for arc in range(first, stop):
        field = widened(space.kinds[np.uint64(arc)]) << space.field_width * depth
        space.links[np.uint32(space.targets[np.uint64(arc)])] ^= field
    return int(stop - first)


def _enqueue(space: Space, vertex: int, end: int) -> int:
    """Queue the vertex's unseen neighbors, and return the new end."""
    for arc in range(space.starts[vertex], space.starts[vertex + 1]):
        other = np.uint32(space.targets[np.uint64(arc)])
        # Without a branch, which the processor would often mispredict.
        wanted = space.unseen[other] & (space.quotas[np.uint32(space.colors[other])] > 0)
        space.queue[np.uint64(end)] = other
        space.unseen[other] ^= wanted
        end += widened(wanted)
    return end


def _past_its_color(space: Space, place: int) -> int:
    """The next place in the queue to try. What one pick has queued is sorted by color."""
    level, color = 0, space.colors[space.queue[place]]
    while space.ends[level] <= place:
        level += 1
    stride = 1
    while place + stride < space.ends[level] and space.colors[space.queue[place + stride]] == color:
        place, stride = place + stride, 2 * stride
    return place + 1


def _release(space: Space, first: int, stop: int) -> None:
    for place in range(first, stop):
        space.unseen[np.uint32(space.queue[np.uint64(place)])] = True


def _held_is_too_far(space: Space, depth: int) -> bool:
    for row in range(len(space.distances)):
        nearest = space.distances[row, space.picks[0]]
        for level in range(1, depth):
            nearest = min(nearest, space.distances[row, space.picks[level]])
        if nearest > len(space.picks) - depth:
            return True
    return False


def _look_ahead(space: Space, cursor: int, end: int, wanted: int) -> tuple[int, int]:
    """The work done, and how many vertices the set could still reach, if fewer than `wanted`."""
    steps, place, reach = 0, cursor, end
    while place < reach < cursor + wanted:
        vertex = space.queue[place]
        reach = _enqueue(space, vertex, reach)
        steps += space.starts[vertex + 1] - space.starts[vertex]
        place += 1
    _release(space, end, reach)
    return steps, reach - cursor
