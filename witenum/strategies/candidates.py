"""All the candidates of one size as NumPy arrays, with the elements of one in each row."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.subsets import EMPTY, Subset, members

Array: TypeAlias = NDArray[Any]

# Rows made in one step. More spread NumPy's overhead, and fewer stay in the cache.
_ROWS = 8192
_YESES_AT_ONCE = 4096


def candidate_arrays(
    holding: Subset, universe: Subset, size: int, yeses: list[Subset], rows: int
) -> Iterator[Array]:
    """The sets that hold `holding` and none of `yeses`, so many `rows` at a time.

    An empty array comes now and then, so that the limits can act.
    """
    rests = {yes & ~holding for yes in yeses}
    if EMPTY in rests:
        return
    usable = universe & ~holding & ~sum(rest for rest in rests if rest.bit_count() == 1)
    free, held = np.array(members(usable), np.int32), np.array(members(holding), np.int32)
    inside = sorted((members(rest) for rest in rests if not rest & ~usable), key=len)
    avoided = [np.searchsorted(free, list(alike)) for _, alike in groupby(inside, len)]
    left = np.empty((0, size), np.int32)
    for block in _completed(np.empty((1, 0), np.int32), size - len(held), len(free), avoided):
        if len(block):
            whole = np.hstack([np.broadcast_to(held, (len(block), len(held))), free[block]])
            left = np.concatenate([left, whole])
        yield left[:0]
        while len(left) >= rows:
            yield left[:rows]
            left = left[rows:]
    yield left


def _completed(prefixes: Array, size: int, elements: int, avoided: list[Array]) -> Iterator[Array]:
    """Each way to extend these rising rows to `size`, depth first, so that memory stays flat."""
    length = prefixes.shape[1]
    if length == size or not len(prefixes):
        yield prefixes
        return
    firsts = prefixes[:, -1] + 1 if length else np.zeros(1, np.int32)
    counts = np.maximum(elements - (size - length - 1) - firsts, 0)
    ends = np.cumsum(counts)
    for start in range(0, int(ends[-1]), _ROWS):
        numbers = np.arange(start, min(start + _ROWS, ends[-1]))
        parents = np.searchsorted(ends, numbers, "right")
        added = numbers - (ends - counts - firsts)[parents]
        longer = np.column_stack([prefixes[parents], added.astype(np.int32)])
        yield from _completed(_without(longer, elements, avoided), size, elements, avoided)


def _without(rows: Array, elements: int, avoided: list[Array]) -> Array:
    """The rows that hold no avoided set."""
    if not (avoided := [sets for sets in avoided if sets.shape[1] <= rows.shape[1]]):
        return rows
    present = np.zeros((elements, len(rows)), bool)
    present[rows, np.arange(len(rows))[:, None]] = True
    # For each element, a bit for each row that holds it.
    columns = np.packbits(present, 1)
    spoiled = np.zeros(columns.shape[1], np.uint8)
    for sets in avoided:
        for start in range(0, len(sets), _YESES_AT_ONCE):
            holders = np.bitwise_and.reduce(columns[sets[start : start + _YESES_AT_ONCE].T])
            spoiled |= np.bitwise_or.reduce(holders)
    kept: Array = rows[np.unpackbits(spoiled, count=len(rows)) == 0]
    return kept
