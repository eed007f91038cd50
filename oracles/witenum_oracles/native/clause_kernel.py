"""Branching on clauses, for the models that have just so many true variables.

A variable is free until it is picked, which makes it true, or barred. A clause is violated if it
would be false with every free variable false. One of its positive variables must then be picked, so
the search takes the narrowest such clause, and first picks and then bars its most useful variable.
A branch ends when the picks that are left can't mend all the violated clauses.
"""

from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Vertices
from witenum_oracles.native.bitsets import Words, add, flip, has, lowest_bit
from witenum_oracles.native.bounds import gain, picks_needed
from witenum_oracles.native.families import Family
from witenum_oracles.native.kernel import Flags, Lists, Numbers, Progress, widened, write_row

_DEAD_END = -1
# The entries of `position`.
_DEPTH, BARRED, _APPLIED, _NEXT_LAST, _BRANCHES = ENTRIES = range(5)


class Clauses(NamedTuple):
    """No clause repeats a variable. Those with fewer positive variables come first."""

    positive: Family  # of each clause's positive variables
    negative: Lists  # clause -> variables
    positive_in: Lists  # variable -> clauses
    negative_in: Lists


class Space(NamedTuple):
    clauses: Clauses
    held: Vertices
    part: int
    parts: int
    shared_picks: int  # every part tries these first picks; then they take branches in turn
    position: Numbers
    picks: Numbers
    free: Flags
    barred: Vertices  # a stack; only its first `position[_APPLIED]` are counted in `width`
    width: Vertices  # clause -> its positive variables that aren't barred
    waiting: Vertices  # clause -> its negative variables that aren't picked
    armed: Words  # one bitset: the clauses that wait for none
    unhit: Words  # depth -> the clauses with no positive variable picked
    violated: Words  # the armed ones among those, as of the last survey
    heights: Numbers  # depth -> the height of `barred` before that pick
    # For `picks_needed`.
    stamps: Numbers
    tally: Numbers


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    position, picks = space.position, space.picks
    depth, size = position[_DEPTH], len(picks)
    while found < enough and work > 0:
        work -= _apply_bars(space)
        variable = _DEAD_END
        if depth < len(space.held):
            if space.free[space.held[depth]]:
                variable = widened(space.held[depth])
        else:
            violated, narrowest = _survey(space, depth)
            work -= violated + space.unhit.shape[1] + 10
            if depth == size:
                if not violated:
                    write_row(rows, found, picks)
                    found += 1
            elif depth == size - 1:
                found, steps = _finish(space, violated, narrowest, rows, found, enough)
                work -= steps
                if position[_NEXT_LAST]:
                    break
            elif not violated or space.width[narrowest]:
                variable, steps = _choose(space, depth, violated, narrowest)
                work -= steps
        if variable == _DEAD_END:
            if not depth:
                return found, work, True
            depth -= 1
            _retract(space, depth)
            _bar(space, picks[depth])
        elif _is_in_this_part(space, depth):
            work -= _pick(space, depth, variable)
            depth += 1
        else:
            _bar(space, variable)
    position[_DEPTH] = depth
    return found, work, False


def _survey(space: Space, depth: int) -> tuple[int, int]:
    """How many clauses are violated, and the narrowest of them if there are any."""
    violated, narrowest, least = 0, 0, len(space.free) + 1
    for word in range(space.unhit.shape[1]):
        rest = space.violated[word] = space.unhit[depth, word] & space.armed[0, word]
        while rest:
            clause = word * 64 + lowest_bit(rest)
            rest &= rest - 1
            violated += 1
            if space.width[np.uint64(clause)] < least:
                narrowest, least = clause, space.width[np.uint64(clause)]
    return violated, narrowest


def _choose(space: Space, depth: int, violated: int, narrowest: int) -> tuple[int, int]:
    """The variable to branch on, or `_DEAD_END`; and the work done."""
    free, positive = space.free, space.clauses.positive
    missing = len(space.picks) - depth
    if len(free) - depth - space.position[BARRED] < missing:
        return _DEAD_END, 0
    if not violated:
        variable = 0
        while not free[variable]:
            variable += 1
        return variable, variable
    steps = 0
    if violated > missing:
        needed, steps = picks_needed(
            positive, space.violated, violated, free, space.stamps, space.tally, missing
        )
        if needed > missing:
            return _DEAD_END, steps
    best, most, starts = _DEAD_END, 0, positive.members.starts
    for place in range(starts[narrowest], starts[narrowest + 1]):
        variable = widened(positive.members.items[place])
        if free[variable]:
            mended = gain(positive, space.violated, variable)
            if mended > most:
                best, most = variable, mended
    return best, steps


def _finish(
    space: Space, violated: int, narrowest: int, rows: Vertices, found: int, enough: int
) -> tuple[int, int]:
    """Try each last pick. Return `found` and the work done; after a pause, call it again."""
    positive, negative_in = space.clauses.positive, space.clauses.negative_in
    depth = len(space.picks) - 1
    first, stop = 0, len(space.free)
    if violated:
        first, stop = positive.members.starts[narrowest], positive.members.starts[narrowest + 1]
    steps = 4 * (stop - first)
    for place in range(first + space.position[_NEXT_LAST], stop):
        if found == enough:
            space.position[_NEXT_LAST] = place - first
            return found, 0
        variable = widened(positive.members.items[place]) if violated else place
        if space.free[variable] and (
            not violated or gain(positive, space.violated, variable) == violated
        ):
            harmless = True
            for each in range(negative_in.starts[variable], negative_in.starts[variable + 1]):
                clause = negative_in.items[each]
                harmless &= space.waiting[clause] > 1 or not has(space.unhit, depth, clause)
                steps += 1
            if harmless:
                space.picks[depth] = variable
                write_row(rows, found, space.picks)
                found += 1
    space.position[_NEXT_LAST] = 0
    return found, steps


def _is_in_this_part(space: Space, depth: int) -> bool:
    if depth != space.shared_picks:
        return True
    space.position[_BRANCHES] += 1
    return bool(space.position[_BRANCHES] % space.parts == space.part)


def _pick(space: Space, depth: int, variable: int) -> int:
    """Return the work done."""
    (_, blocks, masks), negative_in = space.clauses.positive, space.clauses.negative_in
    space.picks[depth], space.free[variable] = variable, False
    space.heights[depth] = space.position[BARRED]
    for word in range(space.unhit.shape[1]):
        space.unhit[depth + 1, word] = space.unhit[depth, word]
    for block in range(blocks.starts[variable], blocks.starts[variable + 1]):
        space.unhit[depth + 1, blocks.items[block]] &= ~masks[block]
    first, stop = negative_in.starts[variable], negative_in.starts[variable + 1]
    for place in range(first, stop):
        clause = negative_in.items[place]
        space.waiting[clause] -= 1
        if not space.waiting[clause]:
            add(space.armed, 0, clause)
        elif space.waiting[clause] == 1 and not space.width[clause]:
            _bar_last_negative(space, clause)
    return int(2 * (stop - first) + space.unhit.shape[1])


def _retract(space: Space, depth: int) -> None:
    """Undo the pick at this depth, and the bars since. They have all been applied."""
    positive_in, negative_in = space.clauses.positive_in, space.clauses.negative_in
    for height in range(space.heights[depth], space.position[BARRED]):
        variable = space.barred[height]
        space.free[variable] = True
        for place in range(positive_in.starts[variable], positive_in.starts[variable + 1]):
            space.width[np.uint32(positive_in.items[np.uint64(place)])] += 1
    space.position[BARRED] = space.position[_APPLIED] = space.heights[depth]
    pick = space.picks[depth]
    for place in range(negative_in.starts[pick], negative_in.starts[pick + 1]):
        clause = negative_in.items[place]
        if not space.waiting[clause]:
            flip(space.armed, 0, clause)
        space.waiting[clause] += 1


def _bar(space: Space, variable: int) -> None:
    space.free[variable] = False
    space.barred[space.position[BARRED]] = variable
    space.position[BARRED] += 1


def _bar_last_negative(space: Space, clause: int) -> None:
    negative = space.clauses.negative
    for place in range(negative.starts[clause], negative.starts[clause + 1]):
        if space.free[negative.items[place]]:
            _bar(space, widened(negative.items[place]))


def _apply_bars(space: Space) -> int:
    """Narrow the clauses, which may bar more variables. Return the work done."""
    positive_in, position, steps = space.clauses.positive_in, space.position, 1
    while position[_APPLIED] < position[BARRED]:
        variable = space.barred[position[_APPLIED]]
        position[_APPLIED] += 1
        for place in range(positive_in.starts[variable], positive_in.starts[variable + 1]):
            clause = np.uint32(positive_in.items[np.uint64(place)])
            space.width[clause] -= 1
            steps += 2
            if not space.width[clause] and space.waiting[clause] == 1:
                _bar_last_negative(space, widened(clause))
    return steps
