"""Random elements of a set. Listing a large set to draw from it would take far longer."""

from collections.abc import Iterator
from random import Random

from witenum_oracles.subsets import EMPTY, Subset, members

# Up to so many elements are shuffled at once.
_FEW = 16


def random_part(subset: Subset, size: int, random: Random) -> Subset:
    """`size` of its elements, or all if it has no more. Each such part is equally likely."""
    if size >= subset.bit_count():
        return subset
    part = EMPTY
    while size > 0:
        half = subset & random.getrandbits(subset.bit_length())
        if (count := half.bit_count()) > size:
            subset = half
        else:
            part, subset, size = part | half, subset ^ half, size - count
    return part


def shuffled(subset: Subset, random: Random) -> Iterator[int]:
    while subset:
        some = random_part(subset, _FEW, random)
        subset ^= some
        elements = members(some)
        random.shuffle(elements)
        yield from elements
