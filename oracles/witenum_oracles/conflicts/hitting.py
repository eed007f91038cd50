"""Once every repair is known, a kernel lists the conflicts: they are the minimal hitting sets."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.conflicts.copies import Copies
from witenum_oracles.conflicts.findings import Findings
from witenum_oracles.graph import Vertices
from witenum_oracles.native import build_kernel
from witenum_oracles.protocols import Step, steps_of_parts
from witenum_oracles.subsets import Subset, members, subset_of


def other_conflicts(
    search: Findings, copies: Copies, position: bytes, *, counting: bool
) -> Iterator[Step]:
    """Those that the search hasn't found yet. No step is marked as the last."""
    found = _RowIndex(search.to_avoid, search.system.elements)
    firsts = np.array([each[0] for each in copies.of_element], np.int32)
    repeated = np.array([len(each) > 1 for each in copies.of_element], np.bool_)
    for step in _hitting_sets(search, position):
        rows = np.array(step.rows, np.int32, ndmin=2)[: step.count]
        rows = rows[~found.holds(rows)]
        stands_for_many = repeated[rows].any(axis=1)
        plain = firsts[rows[~stands_for_many]]
        if counting:
            count = sum(map(copies.count, rows[stands_for_many].tolist()))
            yield Step(step.work, counted=len(plain) + count, position=step.position)
            continue
        for some in copies.expanded(rows[stands_for_many].tolist()):
            yield Step(1 + len(some) * len(some[0]) // 10, some)
        yield Step(step.work, plain if plain.size else [()] * len(plain), position=step.position)


def _hitting_sets(search: Findings, position: bytes) -> Iterator[Step]:
    repairs = list(map(members, search.to_meet))
    elements, scope = search.system.elements, search.scope
    arguments: tuple[Any, ...] = elements, repairs, []
    oracle = build_kernel("minimal_hitting_sets", elements, arguments, scope, search.checkpoint)
    return steps_of_parts(oracle, oracle.parts(), counting=False, position=position)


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
