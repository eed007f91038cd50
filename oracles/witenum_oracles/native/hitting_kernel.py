"""Depth-first search for minimal hitting sets: Murakami and Uno's MMCS (2014), with a size bound.

A node takes a narrow set that no pick hits, and picks each of its free elements in turn, barring
those that it has tried. A set that only one pick hits is critical for that pick. A hitting set is
minimal if each pick has a critical set, and later picks never give one back, so a branch ends
when a pick has none.

MMCS lists each pick's critical sets. Here a pick watches just one, and looks for another when that
is hit again. A watch stays good when picks are retracted, so it is never moved back.
"""

from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Vertices
from witenum_oracles.native.bitsets import Words, flip, lowest_bit, population
from witenum_oracles.native.bounds import gain, picks_needed
from witenum_oracles.native.families import Family
from witenum_oracles.native.kernel import Flags, Lists, Numbers, Progress, append_witness, widened

# The entries of `position`. EMPTIED says that an unhit set has no free element left.
DEPTH, BARRED, EMPTIED, BRANCHES = ENTRIES = range(4)
UNOPENED = _NONE = -1
# A node takes the narrowest of so many unhit sets, and under a tight bound the most useful of so
# many elements. Looking at more makes the tree smaller, and a large input's nodes slower.
_SETS_TO_COMPARE = 256
_ELEMENTS_TO_COMPARE = 32


class Space(NamedTuple):
    family: Family
    rivals: Lists  # element -> those that no witness holds together with it
    held: Vertices
    smallest: int
    size: int
    part: int
    parts: int
    shared_picks: int  # every part tries these first picks; then they take branches in turn
    position: Numbers
    free: Flags  # neither picked nor barred
    barred: Vertices  # a stack
    width: Vertices  # unhit set -> its free elements

    # Bitsets of sets.
    unhit: Words
    hit_once: Words
    watched: Words  # as a table of one row
    # For undoing a pick: block -> the sets that it was the first to hit, and the second.
    first_hits: Words
    second_hits: Words
    watches: Vertices  # pick -> the critical set that it watches
    watchers: Vertices  # watched set -> its pick

    # By depth.
    picks: Numbers
    unhit_counts: Numbers
    first_words: Numbers  # no earlier word of `unhit` has a set
    heights: Numbers  # the height of `barred` on arrival
    cursors: Numbers  # the range of the family's members that is left to try
    stops: Numbers
    bound_due: Numbers  # the depth from which the lower bound is worth another look

    # For `picks_needed`.
    stamps: Numbers
    tally: Numbers


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    position, picks = space.position, space.picks
    depth = position[DEPTH]
    while found < enough and work > 0:
        element = _NONE
        work -= 10
        if position[EMPTIED]:
            pass
        elif depth < len(space.held):
            element = _held_element(space, depth)
        elif space.unhit_counts[depth]:
            if space.cursors[depth] == UNOPENED:
                work -= _open(space, depth)
            element, steps = _next_element(space, depth)
            work -= steps
        elif depth >= space.smallest and (depth > space.shared_picks or not space.part):
            found = append_witness(rows, found, picks, depth)
            work -= depth
        if element == _NONE:
            if not depth:
                return found, work, True
            work -= _lift_bars(space, space.heights[depth])
            depth -= 1
            element = picks[depth]
            _retract(space, element)
        elif _is_in_this_part(space, depth):
            work -= _pick(space, depth, element)
            if _others_stay_needed(space, element):
                depth += 1
                work -= _bar_rivals(space, element)
                continue
            _retract(space, element)
        work -= _bar(space, element)
    position[DEPTH] = depth
    return found, work, False


def _held_element(space: Space, depth: int) -> int:
    element = widened(space.held[depth])
    return element if space.free[element] and gain(space.family, space.unhit, element) else _NONE


def _open(space: Space, depth: int) -> int:
    """Choose a node's set, or none if no witness of a wanted size is below. Return the work."""
    starts, unhit = space.family.members.starts, space.unhit_counts[depth]
    missing = space.size - depth
    most_picks = min(unhit, len(space.free) - depth - space.position[BARRED])
    space.cursors[depth] = space.stops[depth] = 0
    if not missing or depth + most_picks < space.smallest:
        return 0
    narrowest, steps = _narrowest(space, depth)
    if depth >= space.bound_due[depth] and 1 < missing < most_picks and space.width[narrowest] > 1:
        needed, bound_steps = picks_needed(
            space.family, space.unhit, unhit, space.free, space.stamps, space.tally, missing
        )
        steps += bound_steps + len(space.unhit)
        if needed > missing:
            return steps
        # A pick seldom costs more than two of the picks to spare.
        space.bound_due[depth] = depth + 1 + (missing - needed) // 2
    space.cursors[depth], space.stops[depth] = starts[narrowest], starts[narrowest + 1]
    return steps


def _narrowest(space: Space, depth: int) -> tuple[int, int]:
    """An unhit set with few free elements, and the work done."""
    word = start = space.first_words[depth]
    while not space.unhit[np.uint64(word)]:
        word += 1
    space.first_words[depth] = word
    narrowest, least, seen = 0, len(space.free) + 1, 0
    while seen < min(space.unhit_counts[depth], _SETS_TO_COMPARE) and least > 1:
        rest = space.unhit[np.uint64(word)]
        while rest:
            each = word * 64 + lowest_bit(rest)
            rest &= rest - 1
            seen += 1
            if space.width[np.uint64(each)] < least:
                narrowest, least = each, widened(space.width[np.uint64(each)])
        word += 1
    return narrowest, seen + word - start


def _next_element(space: Space, depth: int) -> tuple[int, int]:
    """The element of the node's set to try next, or `_NONE`; and the work done."""
    items, blocks = space.family.members.items, space.family.blocks.starts
    cursor, stop, is_last = space.cursors[depth], space.stops[depth], depth + 1 == space.size
    best, steps = _NONE, 0
    while cursor < stop and best == _NONE:
        element = widened(items[np.uint64(cursor)])
        steps += 1 + is_last * (blocks[element + 1] - blocks[element])
        if space.free[element] and (
            not is_last or gain(space.family, space.unhit, element) == space.unhit_counts[depth]
        ):
            best = element
        else:
            cursor += 1
    space.cursors[depth] = cursor
    if space.bound_due[depth] == depth + 1 and not is_last:
        most = 0
        for place in range(cursor, min(stop, cursor + _ELEMENTS_TO_COMPARE)):
            element = widened(items[np.uint64(place)])
            if space.free[element]:
                steps += 1 + blocks[element + 1] - blocks[element]
                hits = gain(space.family, space.unhit, element)
                if hits > most:
                    best, most = element, hits
    return best, steps


def _is_in_this_part(space: Space, depth: int) -> bool:
    if depth != space.shared_picks:
        return True
    space.position[BRANCHES] += 1
    return bool((space.position[BRANCHES] - 1) % space.parts == space.part)


def _pick(space: Space, depth: int, element: int) -> int:
    """The element hits some unhit set. Return the work done, and that of retracting it."""
    blocks, masks = space.family.blocks, space.family.masks
    first, stop = blocks.starts[np.uint64(element)], blocks.starts[np.uint64(element + 1)]
    hits = critical = 0
    for each in range(first, stop):
        block = np.uint64(each)
        word = np.uint32(blocks.items[block])
        new, again = space.unhit[word] & masks[block], space.hit_once[word] & masks[block]
        space.first_hits[block], space.second_hits[block] = new, again
        space.unhit[word] ^= new
        space.hit_once[word] ^= new | again
        hits += population(new)
        if new:
            critical = widened(word) * 64 + lowest_bit(new)
    _watch(space, element, critical)
    space.picks[depth], space.free[element] = element, False
    space.unhit_counts[depth + 1] = space.unhit_counts[depth] - hits
    space.first_words[depth + 1] = space.first_words[depth]
    space.bound_due[depth + 1] = space.bound_due[depth]
    space.heights[depth + 1] = space.position[BARRED]
    space.cursors[depth + 1] = UNOPENED
    return int(3 * (stop - first))


def _retract(space: Space, element: int) -> None:
    """Undo the last pick, once the bars since are lifted."""
    blocks = space.family.blocks
    for each in range(blocks.starts[np.uint64(element)], blocks.starts[np.uint64(element + 1)]):
        block = np.uint64(each)
        word = np.uint32(blocks.items[block])
        space.unhit[word] ^= space.first_hits[block]
        space.hit_once[word] ^= space.first_hits[block] | space.second_hits[block]
    flip(space.watched, 0, widened(space.watches[np.uint64(element)]))


def _others_stay_needed(space: Space, element: int) -> bool:
    """After its pick: can each earlier pick whose watched set it hit find another critical set?"""
    blocks = space.family.blocks
    for block in range(blocks.starts[np.uint64(element)], blocks.starts[np.uint64(element + 1)]):
        word = widened(blocks.items[np.uint64(block)])
        lost = space.second_hits[np.uint64(block)] & space.watched[0, np.uint64(word)]
        while lost:
            old = word * 64 + lowest_bit(lost)
            lost &= lost - 1
            watcher = widened(space.watchers[np.uint64(old)])
            new = _critical_set(space, watcher)
            if new == _NONE:
                return False
            flip(space.watched, 0, old)
            _watch(space, watcher, new)
    return True


def _critical_set(space: Space, pick: int) -> int:
    """One of the last, since the search turns to the first sets first; or `_NONE`."""
    blocks = space.family.blocks
    for block in range(blocks.starts[pick + 1] - 1, blocks.starts[pick] - 1, -1):
        word = widened(blocks.items[np.uint64(block)])
        critical = space.family.masks[np.uint64(block)] & space.hit_once[np.uint64(word)]
        if critical:
            return word * 64 + lowest_bit(critical)
    return _NONE


def _watch(space: Space, pick: int, critical: int) -> None:
    space.watches[np.uint64(pick)], space.watchers[np.uint64(critical)] = critical, pick
    flip(space.watched, 0, critical)


def _bar_rivals(space: Space, element: int) -> int:
    rivals, steps = space.rivals, 0
    for place in range(rivals.starts[np.uint64(element)], rivals.starts[np.uint64(element + 1)]):
        rival = widened(rivals.items[np.uint64(place)])
        steps += _bar(space, rival) if space.free[rival] else 1
    return steps


def _bar(space: Space, element: int) -> int:
    space.free[np.uint64(element)] = False
    space.barred[np.uint64(space.position[BARRED])] = element
    space.position[BARRED] += 1
    return _widen(space, element, -1)


def _lift_bars(space: Space, height: int) -> int:
    """A node starts with no set emptied, so none is left so."""
    steps = 0
    for place in range(height, space.position[BARRED]):
        element = widened(space.barred[np.uint64(place)])
        space.free[np.uint64(element)] = True
        steps += _widen(space, element, 1)
    space.position[BARRED], space.position[EMPTIED] = height, 0
    return steps


def _widen(space: Space, element: int, change: int) -> int:
    """Change the width of the element's unhit sets. Return the work done."""
    blocks, steps, emptied = space.family.blocks, 0, False
    for block in range(blocks.starts[np.uint64(element)], blocks.starts[np.uint64(element + 1)]):
        word = widened(blocks.items[np.uint64(block)])
        rest = space.family.masks[np.uint64(block)] & space.unhit[np.uint64(word)]
        steps += 1 + population(rest)
        while rest:
            each = np.uint64(word * 64 + lowest_bit(rest))
            rest &= rest - 1
            space.width[each] += change
            emptied |= space.width[each] == 0
    space.position[EMPTIED] |= emptied
    return steps
