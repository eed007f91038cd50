"""For kernels: sets as the rows of a table of 64-bit words. A row's first `words` words count."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Words: TypeAlias = NDArray[np.int64]


def bitset_of(flags: NDArray[np.bool_]) -> Words:
    """A table of one row, for setting a kernel up."""
    padded = np.append(flags, np.zeros(64 - len(flags) % 64, np.bool_))
    return np.packbits(padded, bitorder="little").view("<i8").astype(np.int64)[None, :]


def population(word: int) -> int:
    """Compiled, this is one instruction, and so is `lowest_bit`."""
    return (int(word) % 2**64).bit_count()


def lowest_bit(word: int) -> int:
    return (int(word) & -int(word)).bit_length() - 1


def flip(sets: Words, row: int, member: int) -> None:
    sets[np.uint64(row), np.uint64(member >> 6)] ^= np.int64(1) << (member & 63)


def add(sets: Words, row: int, member: int) -> None:
    sets[np.uint64(row), np.uint64(member >> 6)] |= np.int64(1) << (member & 63)


def has(sets: Words, row: int, member: int) -> bool:
    return bool(sets[np.uint64(row), np.uint64(member >> 6)] >> (member & 63) & 1)


def count(sets: Words, row: int, words: int) -> int:
    total = 0
    for word in range(words):
        total += population(sets[row, word])
    return total


def pop(sets: Words, row: int, words: int) -> int:
    """Remove and return the lowest member, or -1."""
    for word in range(words):
        if sets[row, word]:
            member = word * 64 + lowest_bit(sets[row, word])
            sets[row, word] &= sets[row, word] - 1
            return member
    return -1
