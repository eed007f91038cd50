"""Reading a family's sets into arrays, a column at a time.

A set is a path through the diagram, and its variables are the nodes at which it turns high. All
paths of a batch take their next turn together, and only where a set of the wanted size follows.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.diagrams.families import Families, Family
from witenum_oracles.protocols import Checkpoint

Numbers: TypeAlias = NDArray[np.intp]
# For each path: the path of the previous column that it goes on from, and its turn.
_Column: TypeAlias = tuple[Numbers, Numbers]

# Larger batches cost less for each set, until their tuples no longer fit the cache.
_MOST_ROWS = 8192
_MOST_CELLS = 2**19
_REMEMBERED_TURNS = 2**15


class RowReader:
    """`elements` has the element for each level that occurs in a set."""

    def __init__(
        self, families: Families, elements: Sequence[int | None], checkpoint: Checkpoint
    ) -> None:
        self._families = families
        self._checkpoint = checkpoint
        self._high = np.array(families.high, np.intp)
        by_level = np.array([each or 0 for each in (*elements, None)], np.int32)
        self._elements = by_level[families.level]
        self._turns = lru_cache(_REMEMBERED_TURNS)(self._find_turns)

    def rows(self, family: Family, size: int) -> Iterator[NDArray[np.int32]]:
        """The family's sets of this size, which is at least 1, in bounded batches."""
        most_rows = min(_MOST_ROWS, _MOST_CELLS // size)
        searches = [self._columns(np.array([family]), size, most_rows)]
        columns: list[_Column] = []
        while searches:
            del columns[len(searches) - 1 :]
            if (column := next(searches[-1], None)) is None:
                searches.pop()
                continue
            columns.append(column)
            if missing := size - len(columns):
                searches.append(self._columns(self._high[column[1]], missing, most_rows))
            else:
                yield self._traced_back(columns)

    def _columns(self, nodes: Numbers, missing: int, most_rows: int) -> Iterator[_Column]:
        """Every next turn of the paths that have come to these nodes, `most_rows` at a time."""
        distinct, places = np.unique(nodes, return_inverse=True)
        choices = [self._turns(node, missing) for node in distinct.tolist()]
        turns, lengths = np.concatenate(choices), np.fromiter(map(len, choices), np.intp)
        # The new paths are numbered. Those from one old path end where its choices do.
        ends = lengths[places].cumsum()
        offsets = lengths.cumsum()[places] - ends
        for first in range(0, ends[-1], most_rows):
            paths = np.arange(first, min(first + most_rows, ends[-1]))
            parents = ends.searchsorted(paths, side="right")
            yield parents, turns[paths + offsets[parents]]

    def _find_turns(self, node: Family, missing: int) -> Numbers:
        """The nodes at which this family's sets of `missing` variables turn first."""
        self._checkpoint()
        high, low, sizes = self._families.high, self._families.low, self._families.sizes
        turns = []
        while sizes[node] >> missing & 1:
            if sizes[high[node]] >> missing - 1 & 1:
                turns.append(node)
            node = low[node]
        return np.array(turns, np.intp)

    def _traced_back(self, columns: list[_Column]) -> NDArray[np.int32]:
        paths = np.arange(len(columns[-1][0]))
        rows = np.empty((len(paths), len(columns)), np.int32)
        for place, (parents, turns) in enumerate(reversed(columns)):
            rows[:, place] = self._elements[turns[paths]]
            paths = parents[paths]
        rows.sort(axis=1)
        return rows
