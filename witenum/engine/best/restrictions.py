"""What a ranked witness must meet besides its problem: exact tests, and rules for the methods."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from witenum_oracles.protocols import Row
from witenum_oracles.rules import Rule, tightest

if TYPE_CHECKING:
    from witenum_oracles.graph import Vertices

RowTest: TypeAlias = Callable[[Row], bool]

# A kernel's array is tried on so many of the latest rules, until so few rows are left. More would
# take longer than the exact tests of those rows.
_MOST_RULES, _FEWEST_ROWS = 256, 8
_WORK_PER_RULE, _WORK_PER_CELL, _WORK_PER_TEST = 15, 0.002, 3


class Restrictions:
    """They only ever tighten. Whatever passes the tests meets the rules."""

    def __init__(self, elements: int) -> None:
        self.elements = elements
        self.tests: list[RowTest] = []
        self.rules: list[Rule] = []
        # No set meets the rules.
        self.admit_nothing = False
        self._work = 0.0

    def add(self, rule: Rule) -> None:
        self.rules.append(rule)
        least = sum([weight for weight in rule.weights.values() if weight < 0])
        least += min(rule.rest, 0) * (self.elements - len(rule.weights))
        self.admit_nothing |= least > rule.most

    def admit(self, row: Row) -> bool:
        self._work += _WORK_PER_TEST
        return all(test(row) for test in self.tests)

    def likely(self, rows: Vertices) -> Vertices:
        """The places of the rows that meet the latest rules."""
        import numpy as np

        places = np.arange(len(rows), dtype=np.int32)
        for rule in reversed(tightest(self.rules[-_MOST_RULES:])):
            if len(rows) < _FEWEST_ROWS:
                break
            weights = np.full(self.elements, rule.rest)
            weights[list(rule.weights)] = list(rule.weights.values())
            self._work += _WORK_PER_RULE + _WORK_PER_CELL * (rows.size + self.elements)
            meets = sum(map(weights.take, rows.T), np.zeros(len(rows), np.int64)) <= rule.most
            rows, places = rows.compress(meets, axis=0), places[meets]
        return places

    def take_work(self) -> int:
        """What was done since this was last called."""
        work, self._work = int(self._work), 0
        return work
