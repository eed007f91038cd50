"""For the clause kernel and the hitting set kernel: how many more picks must hit some sets.

`unhit` is a bitset of the family's sets. Each has a `free` element, and only those are picked.
"""

import numpy as np

from witenum_oracles.native.bitsets import Words, lowest_bit, population
from witenum_oracles.native.families import Family
from witenum_oracles.native.kernel import Flags, Numbers


def gain(family: Family, unhit: Words, element: int) -> int:
    """How many unhit sets the element is in."""
    blocks, total = family.blocks, 0
    for block in range(blocks.starts[np.uint64(element)], blocks.starts[np.uint64(element + 1)]):
        word = np.uint32(blocks.items[np.uint64(block)])
        total += population(family.masks[np.uint64(block)] & unhit[word])
    return total


def picks_needed(
    family: Family,
    unhit: Words,
    count: int,
    free: Flags,
    stamps: Numbers,
    tally: Numbers,
    most: int,
) -> tuple[int, int]:
    """For `count` unhit sets: the bound, or any number above `most` if it is; and the work done.

    The rest is room to work in, all zeros at first: `stamps` has an entry for each element and one
    more, and `tally` one for each set and one more.
    """
    packed, steps = _pack(family, unhit, free, stamps, most)
    if packed > most:
        return packed, steps
    steps += len(free) + len(family.masks)
    return max(packed, _fewest_by_gains(family, unhit, count, free, tally)), steps


def _pack(family: Family, unhit: Words, free: Flags, stamps: Numbers, most: int) -> tuple[int, int]:
    """Count unhit sets that share no free element, up to one too many; and the work done."""
    # An element's stamp is the last packing that it was in. The spare one numbers the packings.
    stamp = stamps[-1] = stamps[-1] + 1
    members, packed, steps = family.members, 0, 0
    for word in range(len(unhit)):
        rest = unhit[np.uint64(word)]
        while rest and packed <= most:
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
                    stamps[element] = stamp * free[element]
    return packed, steps


def _fewest_by_gains(family: Family, unhit: Words, count: int, free: Flags, tally: Numbers) -> int:
    """How many of the largest gains it takes to add up to `count`. It leaves `tally` all zeros."""
    largest = needed = 0
    for element in range(len(free)):
        if free[element]:
            hits = gain(family, unhit, element)
            tally[np.uint64(hits)] += 1
            largest = max(largest, hits)
    for hits in range(largest, 0, -1):
        if count > 0 and tally[hits]:
            taken = min(tally[hits], (count + hits - 1) // hits)
            needed += taken
            count -= taken * hits
        tally[hits] = 0
    tally[0] = 0
    return needed
