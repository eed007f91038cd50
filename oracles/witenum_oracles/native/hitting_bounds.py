"""How many more picks a hitting set needs at least. These are the clause kernel's two bounds."""

import numpy as np

from witenum_oracles.native.bitsets import lowest_bit, population
from witenum_oracles.native.hitting_space import STAMP, Space


def gain(space: Space, element: int) -> int:
    """How many unhit sets the element is in."""
    blocks, total = space.family.blocks, 0
    for block in range(blocks.starts[np.uint64(element)], blocks.starts[np.uint64(element + 1)]):
        word = np.uint32(blocks.items[np.uint64(block)])
        total += population(space.family.masks[np.uint64(block)] & space.unhit[word])
    return total


def picks_needed(space: Space, depth: int, missing: int) -> tuple[int, int]:
    """The bound, or any number above `missing` if it is; and the work done."""
    packed, steps = _pack(space, depth, missing)
    if packed > missing:
        return packed, steps
    steps += len(space.free) + len(space.family.masks)
    return max(packed, _fewest_by_gains(space, depth)), steps


def _pack(space: Space, depth: int, missing: int) -> tuple[int, int]:
    """Count unhit sets that share no free element, up to one too many; and the work done."""
    members, stamps = space.family.members, space.stamps
    space.position[STAMP] += 1
    stamp = space.position[STAMP]
    packed, steps = 0, len(space.unhit)
    for word in range(space.first_words[depth], len(space.unhit)):
        rest = space.unhit[np.uint64(word)]
        while rest and packed <= missing:
            each = word * 64 + lowest_bit(rest)
            rest &= rest - 1
            first, stop = members.starts[np.uint64(each)], members.starts[np.uint64(each + 1)]
            place = first
            while place < stop and stamps[np.uint32(members.items[np.uint64(place)])] != stamp:
                place += 1
            steps += place - first + 1
            if place == stop:
                packed += 1
                for place in range(first, stop):
                    element = np.uint32(members.items[np.uint64(place)])
                    stamps[element] = stamp * space.free[element]
    return packed, steps


def _fewest_by_gains(space: Space, depth: int) -> int:
    """How many of the largest gains it takes to add up to the number of unhit sets."""
    tally, largest = space.tally, 0
    for element in range(len(space.free)):
        if space.free[element]:
            hits = gain(space, element)
            tally[np.uint64(hits)] += 1
            largest = max(largest, hits)
    unhit, needed = space.unhit_counts[depth], 0
    for hits in range(largest, 0, -1):
        if unhit > 0 and tally[hits]:
            taken = min(tally[hits], (unhit + hits - 1) // hits)
            needed += taken
            unhit -= taken * hits
        tally[hits] = 0
    tally[0] = 0
    return needed
