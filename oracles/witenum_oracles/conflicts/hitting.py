"""Once every repair is known, a kernel lists the conflicts: they are the minimal hitting sets."""

from collections.abc import Iterator
from contextlib import closing

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.conflicts.copies import Copies
from witenum_oracles.conflicts.search import Search
from witenum_oracles.graph import Vertices
from witenum_oracles.native import native_pass
from witenum_oracles.protocols import Batch, Rows
from witenum_oracles.subsets import Subset, members, subset_of


def other_conflicts(search: Search, copies: Copies, *, counting: bool) -> Iterator[Batch]:
    """Those that the search hasn't found yet. No batch is marked as the last."""
    found = _RowIndex(search.to_avoid, search.system.elements)
    firsts = np.array([each[0] for each in copies.of_element], np.int32)
    repeated = np.array([len(each) > 1 for each in copies.of_element], np.bool_)
    for batch in _hitting_sets(search):
        rows = np.array(batch.rows, np.int32, ndmin=2)[: batch.count]
        rows = rows[~found.holds(rows)]
        stands_for_many = repeated[rows].any(axis=1)
        plain = firsts[rows[~stands_for_many]]
        listed: Rows = [] if counting else plain if plain.size else [()] * len(plain)
        yield Batch(len(plain), listed, last=False, work=batch.work)
        if counting:
            count = sum(map(copies.count, rows[stands_for_many].tolist()))
            yield Batch(count, [], last=False, work=0)
            continue
        for some in copies.expanded(rows[stands_for_many].tolist()):
            yield Batch(len(some), some, last=False, work=len(some) * len(some[0]) // 10)


def _hitting_sets(search: Search) -> Iterator[Batch]:
    repairs = list(map(members, search.to_meet))
    one_pass = native_pass("minimal_hitting_sets", *[search.system.elements] * 2, repairs, [])
    with closing(one_pass.build(search.scope, search.checkpoint)) as oracle:
        for part in oracle.parts():
            yield from oracle.batches(part, counting=False)


class _RowIndex:
    """Tells which rows of an array are among some sets. Sums of random keys rule most out."""

    def __init__(self, sets: list[Subset], elements: int) -> None:
        self._sets = set(sets)
        self._keys = np.random.default_rng(0).integers(2**32, size=elements)
        self._sums = np.array([self._keys[members(each)].sum() for each in sets], np.int64)

    def holds(self, rows: Vertices) -> NDArray[np.bool_]:
        held = np.isin(self._keys[rows].sum(axis=1), self._sums)
        held[held.copy()] = [subset_of(row) in self._sets for row in rows[held].tolist()]
        return held
