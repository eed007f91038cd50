"""Minimal cuts, by putting one vertex after another on the near side or on the far side.

The near side grows from the sources. While a path still leads from it to the far side, that path's
first edge is either cut, which puts its head on the far side, or not, which puts it on the near
side. A branch ends if it has more disjoint paths than edges left to cut, or if a cut edge has
become needless, since its head no longer reaches a target. So few branches end without a cut.

Without terminals, each edge in turn is the first of a cut, and its ends are the terminals. Searches
go from both sides, so a small cut in a large graph costs only as much as its smaller side.
"""

from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Vertices
from witenum_oracles.native.arcs import Arcs
from witenum_oracles.native.kernel import Flags, Numbers, Progress, append_witness, widened
from witenum_oracles.native.layouts import NOWHERE

# The entries of `position`: how many roots are begun, how many arcs are on the trail, how many of
# those are cut, whether the branch is still to be looked at, and the latest flow and search.
_BEGUN, _DEPTH, _CUT, _IS_OPEN, _FLOW, _SEARCH = ENTRIES = range(6)
_NEAR, _FAR, _BLOCKED = range(3)
UNCUTTABLE = 2**30


class Space(NamedTuple):
    arcs: Arcs
    targets: Vertices  # by an arc's number, as the next two are: its head
    capacities: Vertices
    flows: Vertices
    flow_stamps: Numbers  # edge -> the flow to which its `flows` belong
    held: Vertices
    roots: Vertices  # the edges that come first in a cut, or only NOWHERE if there are terminals
    smallest: int
    size: int
    is_bounded: bool  # may a cut be too large?
    part: int  # parts take the roots in turn
    parts: int
    position: Numbers
    trail: Numbers  # the arcs that were decided
    picks: Numbers  # the edges that were cut
    is_cut: Flags
    # A row for each side: its terminals, and then the heads of the trail's arcs that went there.
    sides: Vertices
    terminal_counts: Numbers
    # For a search: its queue from each side, with its head, its tail and its work so far.
    queues: Vertices
    heads: Numbers
    tails: Numbers
    spent: Numbers
    stamps: Numbers  # vertex -> the search that reached it, plus the side from which it did
    via: Vertices  # vertex -> the arc that leads on toward that side


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    position = space.position
    while found < enough and work > 0:
        work -= 10
        if position[_IS_OPEN]:
            left = space.size - position[_CUT]
            paths, arc, spent = _disjoint_paths(space, left + 1 if space.is_bounded else 1)
            owed, is_minimal = _owed(space), False
            if max(paths, owed) <= left:
                is_minimal, checked = _heads_reach_targets(space)
                spent += checked
            if is_minimal and not paths and not owed and position[_CUT] >= space.smallest:
                found = append_witness(rows, found, space.picks, position[_CUT])
            position[_IS_OPEN] = is_minimal and paths > 0 and _branch(space, arc)
            work -= spent
        elif position[_DEPTH]:
            position[_DEPTH] -= 1
            arc = space.trail[position[_DEPTH]]
            if space.is_cut[arc >> 1]:
                space.is_cut[arc >> 1] = False
                position[_CUT] -= 1
                position[_IS_OPEN] = _keep(space, arc)
        elif position[_BEGUN] < len(space.roots):
            position[_IS_OPEN] = _begin(space, position[_BEGUN])
            position[_BEGUN] += 1
        else:
            return found, work, True
    return found, work, False


def _begin(space: Space, number: int) -> bool:
    """Return whether it is this part's turn. No later cut may have an earlier root."""
    arc = 2 * widened(space.roots[number])
    if arc < 0:
        return True
    space.sides[_NEAR, 0], space.sides[_FAR, 0] = space.targets[arc + 1], space.targets[arc]
    is_ours = number % space.parts == space.part and _branch(space, arc)
    space.capacities[arc] = space.capacities[arc + 1] = UNCUTTABLE
    return is_ours


def _branch(space: Space, arc: int) -> bool:
    """Cut the arc if that is allowed, and else keep it. Return whether either could be done."""
    if space.capacities[arc] == UNCUTTABLE:
        return _keep(space, arc)
    space.picks[space.position[_CUT]], space.is_cut[arc >> 1] = arc >> 1, True
    space.sides[_FAR, _count(space, _FAR)] = space.targets[arc]
    space.trail[space.position[_DEPTH]] = arc
    space.position[_DEPTH] += 1
    space.position[_CUT] += 1
    return True


def _keep(space: Space, arc: int) -> bool:
    for place in range(_count(space, _FAR)):
        if space.sides[_FAR, place] == space.targets[arc]:
            return False
    space.sides[_NEAR, _count(space, _NEAR)] = space.targets[arc]
    space.trail[space.position[_DEPTH]] = arc
    space.position[_DEPTH] += 1
    return True


def _count(space: Space, side: int) -> int:
    cut = space.position[_CUT]
    return widened(space.terminal_counts[side] + (cut if side else space.position[_DEPTH] - cut))


def _owed(space: Space) -> int:
    owed = 0
    for edge in space.held:
        owed += not space.is_cut[edge]
    return owed


def _disjoint_paths(space: Space, most: int) -> tuple[int, int, int]:
    """How many join the sides, up to `most`; the first arc of the first; and the work done."""
    space.position[_FLOW] += 1
    first, work = widened(NOWHERE), 0
    for paths in range(most):
        _new_search(space)
        _enter(space, _NEAR, 0, _count(space, _NEAR), _NEAR)
        _enter(space, _FAR, 0, _count(space, _FAR), _FAR)
        arc = _search(space)
        work += space.spent[_NEAR] + space.spent[_FAR]
        if arc == NOWHERE:
            return paths, first, work
        _send(space, widened(space.via[space.targets[arc]]), _FAR)
        arc = _send(space, arc, _NEAR)
        first = first if paths else arc
    return most, first, work


def _heads_reach_targets(space: Space) -> tuple[bool, int]:
    """Does each cut edge's head reach a target, avoiding the near side? And the work done."""
    space.position[_FLOW] += 1
    work = 0
    for place in range(space.terminal_counts[_FAR], _count(space, _FAR)):
        _new_search(space)
        _enter(space, _NEAR, 0, _count(space, _NEAR), _BLOCKED)
        _enter(space, _FAR, 0, place, _FAR)
        _enter(space, _FAR, place, place + 1, _NEAR)
        is_stuck = space.tails[_NEAR] > 0 and _search(space) == NOWHERE
        work += space.spent[_NEAR] + space.spent[_FAR]
        if is_stuck:
            return False, work
    return True, work


def _new_search(space: Space) -> None:
    space.position[_SEARCH] += 3
    for side in range(2):
        space.heads[side] = space.tails[side] = space.spent[side] = 0


def _enter(space: Space, side: int, first: int, stop: int, role: int) -> None:
    """Let the search start from some of a side's vertices, or else avoid them."""
    for place in range(first, stop):
        _reach(space, widened(space.sides[side, place]), role, NOWHERE)
    space.spent[side] += stop - first


def _reach(space: Space, vertex: int, side: int, arc: int) -> None:
    if space.stamps[vertex] < space.position[_SEARCH]:
        space.stamps[vertex], space.via[vertex] = space.position[_SEARCH] + side, arc
        if side != _BLOCKED:
            space.queues[side, space.tails[side]] = vertex
            space.tails[side] += 1


def _search(space: Space) -> int:
    """An arc with room for more flow that joins the two searches. The cheaper one goes next."""
    arcs, heads = space.arcs, space.heads
    while heads[_NEAR] < space.tails[_NEAR] and heads[_FAR] < space.tails[_FAR]:
        side = widened(_after_next(space, _FAR) < _after_next(space, _NEAR))
        vertex, space.spent[side] = space.queues[side, heads[side]], _after_next(space, side)
        heads[side] += 1
        for place in range(arcs.starts[vertex], arcs.starts[vertex + 1]):
            arc, other = arcs.numbers[np.uint64(place)] ^ side, widened(arcs.heads[place])
            if _flow(space, arc) < space.capacities[arc] and not space.is_cut[arc >> 1]:
                if space.stamps[other] == space.position[_SEARCH] + 1 - side:
                    return widened(arc)
                _reach(space, other, side, arc)
    return NOWHERE


def _after_next(space: Space, side: int) -> int:
    """The side's work, once it has looked at its next vertex."""
    vertex, starts = space.queues[side, space.heads[side]], space.arcs.starts
    return widened(space.spent[side] + 2 * (starts[vertex + 1] - starts[vertex]))


def _flow(space: Space, arc: int) -> int:
    return widened(space.flows[arc]) if space.flow_stamps[arc >> 1] == space.position[_FLOW] else 0


def _send(space: Space, arc: int, side: int) -> int:
    """Add a unit of flow to the arc, and to those that join it to a side. Return the last."""
    last = arc
    while arc != NOWHERE:
        flow = _flow(space, arc) + 1
        space.flows[arc], space.flows[arc ^ 1] = flow, -flow
        space.flow_stamps[arc >> 1] = space.position[_FLOW]
        last, arc = arc, widened(space.via[space.targets[arc ^ 1 ^ side]])
    return last
