"""Sets of elements as integers: element i is bit i.

`|`, `&` and `& ~` are union, intersection and difference, and `bit_count()` is the size.
"""

from collections.abc import Iterable, Iterator
from itertools import compress, count
from typing import TypeAlias

Subset: TypeAlias = int

EMPTY: Subset = 0

# Up to this many members, a step for each member beats one pass over every bit.
_FEW = 24
_DIGITS_TO_FLAGS = bytes.maketrans(b"01", b"\0\1")


def single(element: int) -> Subset:
    return 1 << element


def below(stop: int) -> Subset:
    """The elements 0..stop-1."""
    return (1 << stop) - 1


def subset_of(elements: Iterable[int]) -> Subset:
    elements = list(elements)
    if len(elements) <= _FEW:
        subset = EMPTY
        for element in elements:
            subset |= 1 << element
        return subset
    digits = bytearray(b"0") * (max(elements) + 1)
    for element in elements:
        digits[~element] = 49  # "1"
    return int(digits, 2)


def members(subset: Subset) -> list[int]:
    """The elements, ascending."""
    if subset.bit_count() > _FEW:
        return list(compress(count(), flags(subset)))
    elements = []
    while subset:
        element = subset.bit_length() - 1
        elements.append(element)
        subset ^= 1 << element
    return elements[::-1]


def singles(subset: Subset) -> Iterator[Subset]:
    """Each element as a set of its own, ascending."""
    return map(single, members(subset))


def flags(subset: Subset) -> bytes:
    """One byte an element, 1 for a member, as far as the highest member."""
    return bin(subset)[:1:-1].encode().translate(_DIGITS_TO_FLAGS) if subset else b""


def highest(subset: Subset) -> int:
    return subset.bit_length() - 1


def is_inside(inner: Subset, outer: Subset) -> bool:
    return inner & outer == inner
