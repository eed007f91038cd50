"""Placing a pattern's vertices in the graph, one place after another.

A vertex set may carry many copies, and it is listed for the first of them in lexicographic order,
so nothing needs remembering. If the set has no edge to spare, its copies differ only by the
pattern's symmetries, which the layout's `above` rules out. Otherwise a small search inside the set
looks for an earlier copy, a rival. It also runs on part of a copy, with the places that later ones
hang from left as they are. That keeps a dense set from being reached in every one of its orders.

A hub must not cost its degree each time that it is reached. So a place's `choices` leave out the
neighbors that can't be picked there, and a pick with few choices beside its degree isn't marked.

Directions and labels are the `rules`. Each helper that needs them takes them as an argument, so
that Numba compiles a kernel without any of their tests for the searches that have none.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Vertices
from witenum_oracles.native.bitsets import population
from witenum_oracles.native.growth import HUB_DEGREE
from witenum_oracles.native.kernel import (
    Flags,
    Lists,
    Numbers,
    Progress,
    first_from,
    widened,
    write_row,
)
from witenum_oracles.native.layouts import BOTH_WAYS, EVERY_FORWARD, NOWHERE, Layout
from witenum_oracles.native.rules import Rules

_NO_RIVAL, _RIVAL, _PAUSED = range(3)
# A pick is marked unless it has so many neighbors for each next choice, beyond `HUB_DEGREE`.
# Its edges are then looked up by binary search.
_NEIGHBORS_PER_CHOICE = 8


class Space(NamedTuple):
    starts: Numbers
    targets: Vertices
    names: Vertices  # vertex -> its element
    layout: Layout
    # A place's choices are the list `bases[place]`, plus its parent's pick if it has a parent.
    choices: Lists
    bases: Numbers
    rules: Rules | None
    induced: bool
    free: Flags  # allowed, and not picked
    held: Vertices
    distances: Vertices  # a row for each held vertex: the steps to each vertex
    part: int
    parts: int
    position: Numbers  # the depth; and of a paused search for a rival, its place and its ties
    picks: Numbers  # place -> vertex
    witness: Numbers  # the picks' elements, in the order of the layout's `slot`
    # By place: the choices still to try.
    cursors: Numbers
    stops: Numbers
    # depth -> the arcs among that many picks that the pattern doesn't use. It starts above 0 if
    # a set may have rivals without any.
    spare: Numbers
    unmarked: Numbers  # depth -> the latest place before it whose pick isn't marked
    # Row, vertex -> the kind of edge from a pick, or 0. A place has a second row for an unmarked
    # pick, which is right only for the vertices that were looked up.
    near: NDArray[np.integer]
    near_rows: Numbers  # place -> the row in use
    touching: Vertices  # vertex -> how many arcs join it to marked picks
    rival: Numbers  # place -> the place whose pick the rival puts there
    moved: Flags  # place -> whether the rival has used its pick


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    layout, picks, cursors, spare = space.layout, space.picks, space.cursors, space.spare
    depth, last = space.position[0], len(picks) - 1
    while found < enough and work > 0:
        if cursors[depth] == space.stops[depth]:
            if not depth:
                return found, work, True
            depth -= 1
            space.free[picks[depth]] = True
            work -= _mark(space, depth, -1)
            continue
        cursor = cursors[depth]
        vertex = widened(space.choices.items[np.uint64(cursor)])
        arcs_to_unmarked = _look_up(space, depth, vertex)
        fits = _fits(space, depth, vertex)
        if fits and depth == 1:
            fits = (picks[0] + cursor) % space.parts == space.part
        if fits:
            picks[depth] = vertex
            space.witness[np.uint64(layout.slot[depth])] = space.names[np.uint64(vertex)]
            unused = space.touching[vertex] + arcs_to_unmarked - layout.arcs[depth]
            spare[depth + 1] = spare[depth] + unused
            if unused and space.induced:
                fits = False
            elif depth < last and _is_dead_end(space, depth + 1):
                fits = False
                first, stop = _choices(space, depth + 1)
                work -= stop - first
            elif unused or (depth == last and spare[depth]):
                verdict, work = _seek_rival(space, depth, work)
                if verdict == _PAUSED:
                    break
                fits = verdict == _NO_RIVAL
        cursors[depth] += 1
        work -= 4
        if fits and depth == last:
            write_row(rows, found, space.witness)
            found += 1
        elif fits:
            space.free[vertex] = False
            _open(space, depth + 1)
            work -= _mark(space, depth, 1)
            depth += 1
    space.position[0] = depth
    return found, work, False


def _kind(rules: Rules | None, arc: int) -> int:
    return BOTH_WAYS if rules is None else widened(rules.kinds[np.uint64(arc)])


def _serves(rules: Rules | None, kind: int, wanted: int) -> bool:
    """Does an edge of this kind, or 0 for none, go the wanted ways?"""
    return kind != 0 if rules is None else kind & wanted == wanted


def _plays(rules: Rules | None, place: int, vertex: int) -> bool:
    return True if rules is None else rules.plays[np.uint64(place), np.uint64(vertex)]


def _edge(space: Space, place: int, vertex: int) -> int:
    """The kind of edge from the place's pick to the vertex, or 0."""
    return widened(space.near[np.uint64(space.near_rows[np.uint64(place)]), np.uint64(vertex)])


def _look_up(space: Space, depth: int, vertex: int) -> int:
    """Enter the vertex's edges from the unmarked picks in `near`. Return the number of arcs."""
    arcs, place = 0, space.unmarked[np.uint64(depth)]
    while place != NOWHERE:
        first, stop = space.starts[space.picks[place]], space.starts[space.picks[place] + 1]
        arc = first_from(space.targets, first, stop, vertex)
        kind = _kind(space.rules, arc) if arc < stop and space.targets[arc] == vertex else 0
        space.near[space.near_rows[place], vertex] = kind
        arcs += population(kind & BOTH_WAYS)
        place = space.unmarked[place]
    return arcs


def _fits(space: Space, place: int, vertex: int) -> bool:
    """For one of the place's choices, which has the edge from the parent: its last link."""
    layout = space.layout
    if not space.free[vertex]:
        return False
    for link in range(layout.firsts[place], layout.firsts[place + 1] - 1):
        if not _serves(space.rules, _edge(space, layout.links[link], vertex), layout.wants[link]):
            return False
    owed = 0
    for row in range(len(space.held)):
        if space.free[space.held[row]] and space.held[row] != vertex:
            owed += 1
            if space.distances[row, vertex] > layout.reach[place]:
                return False
    return owed < len(space.picks) - place


def _is_dead_end(space: Space, place: int) -> bool:
    """A quick look for the common neighbor that closes a cycle, before the last pick is marked."""
    layout = space.layout
    if layout.firsts[place + 1] - layout.firsts[place] < 2 or layout.parent[place] != place - 1:
        return False
    other, wanted = layout.links[layout.firsts[place]], layout.wants[layout.firsts[place]]
    if space.near_rows[other] != other:
        return False
    (first, stop), lowest, open_ends = _choices(space, place), _lowest(space, place), False
    for choice in range(first, stop):
        vertex = np.uint32(space.choices.items[np.uint64(choice)])
        closes = _serves(space.rules, space.near[np.uint64(other), vertex], wanted)
        open_ends |= closes & space.free[vertex] & (vertex >= lowest)
    return not open_ends


def _mark(space: Space, place: int, change: int) -> int:
    """Tell the pick's neighbors that it has come (1) or gone (-1). Return the work done."""
    if space.near_rows[place] != place:
        return 0
    first, stop = space.starts[space.picks[place]], space.starts[space.picks[place] + 1]
    for arc in range(first, stop):
        other = np.uint32(space.targets[np.uint64(arc)])
        kind = _kind(space.rules, arc)
        space.near[np.uint64(place), other] = kind if change > 0 else 0
        space.touching[other] += change * (1 + (kind & BOTH_WAYS == BOTH_WAYS))
    return int(stop - first)


def _open(space: Space, place: int) -> None:
    """Set out its choices, and decide by them whether to mark the pick before it."""
    (first, stop), pick = _choices(space, place), space.picks[place - 1]
    if space.layout.above[place] != NOWHERE:
        first = first_from(space.choices.items, first, stop, _lowest(space, place))
    space.cursors[place], space.stops[place] = first, stop
    degree = space.starts[pick + 1] - space.starts[pick]
    is_hub = degree > HUB_DEGREE + _NEIGHBORS_PER_CHOICE * (stop - first)
    space.unmarked[place] = place - 1 if is_hub else space.unmarked[place - 1]
    space.near_rows[place - 1] = place - 1 + is_hub * len(space.picks)


def _choices(space: Space, place: int) -> tuple[int, int]:
    parent, starts = space.layout.parent[place], space.choices.starts
    number = space.bases[place] + (0 if parent == NOWHERE else space.picks[parent])
    return starts[np.uint64(number)], starts[np.uint64(number + 1)]


def _lowest(space: Space, place: int) -> int:
    above = space.layout.above[place]
    return 0 if above == NOWHERE else widened(space.picks[above]) + 1


def _seek_rival(space: Space, depth: int, work: int) -> tuple[int, int]:
    """The verdict on the picks up to `depth`, and the work left. After a pause, call it again.

    On its first `ties` places the rival agrees with the picks. It goes from the last place to the
    first, because a rival that agrees for longer is found sooner.
    """
    layout, picks, rival, moved = space.layout, space.picks, space.rival, space.moved
    place, ties = space.position[1], space.position[2]
    if place == NOWHERE:
        for each in range(depth + 1):
            rival[each], moved[each] = each, each < depth
        place = ties = depth
    while work > 0:
        source = rival[place] + 1
        while source <= depth and (
            moved[source]
            or (place == ties and picks[source] >= picks[place])
            or not _may_move(space, layout, source, place, depth)
        ):
            source += 1
        work -= depth + 2
        if source > depth and place > 0:
            place -= 1
            moved[rival[place]] = False
            ties = min(ties, place)
        elif source > depth or place == depth:
            space.position[1] = NOWHERE
            return _NO_RIVAL if source > depth else _RIVAL, work
        else:
            rival[place], moved[source] = source, True
            place += 1
            rival[place] = ties - 1
    space.position[1], space.position[2] = place, ties
    return _PAUSED, work


def _may_move(space: Space, layout: Layout, source: int, place: int, depth: int) -> bool:
    """May the rival put the pick of `source` at `place`?"""
    if source != place and max(layout.last_link[source], layout.last_link[place]) > depth:
        return False
    for link in range(layout.firsts[place], layout.firsts[place + 1]):
        other = space.rival[layout.links[link]]
        wanted = layout.wants[link]
        # Only an earlier pick's edges are known, so this one may be seen from its other end.
        if source < other:
            wanted = (wanted & EVERY_FORWARD) << 1 | wanted >> 1 & EVERY_FORWARD
        kind = _edge(space, min(source, other), space.picks[max(source, other)])
        if not _serves(space.rules, kind, wanted):
            return False
    return _plays(space.rules, place, space.picks[source])
