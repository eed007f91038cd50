"""A uniform sample of a list that is too long to keep."""

from heapq import heappush, heappushpop
from random import Random
from typing import Any

import numpy as np

from witenum_oracles.protocols import Rows

_WORD = 2**64 - 1


class Reservoir:
    """It keeps the witnesses with the highest random keys.

    A key depends only on the seed and the witness, so the order of the list makes no difference.
    """

    def __init__(self, capacity: int, elements: int, seed: int) -> None:
        random = Random(f"witenum reservoir {seed}")
        self._capacity = capacity
        self._offset = random.getrandbits(64)
        self._tokens = np.frombuffer(random.randbytes(8 * elements), "<u8")
        self._token_list: list[int] = self._tokens.tolist()
        self._kept: list[tuple[int, tuple[int, ...]]] = []

    def add(self, rows: Rows) -> None:
        if isinstance(rows, list):
            sums = (sum(self._token_list[element] for element in row) for row in rows)
            keys = [self._key(each) for each in sums]
        else:
            array = self._key(sum(self._tokens.take(column) for column in rows.T))
            high = array >= (self._kept[0][0] if len(self._kept) == self._capacity else 0)
            keys, rows = array[high].tolist(), list(map(tuple, rows[high].tolist()))
        for entry in zip(keys, rows, strict=True):
            (heappush if len(self._kept) < self._capacity else heappushpop)(self._kept, entry)

    def sample(self) -> list[tuple[int, ...]]:
        """In the order of their keys, which is a random one."""
        return [row for _, row in sorted(self._kept)]

    def _key(self, tokens: Any) -> Any:
        """SplitMix64's finalizer, for a sum of tokens or an array of them."""
        key = (tokens + self._offset) & _WORD
        key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9 & _WORD
        key = (key ^ key >> 27) * 0x94D049BB133111EB & _WORD
        return key ^ key >> 31
