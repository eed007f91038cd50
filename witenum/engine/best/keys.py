"""What the collector needs to know of an objective, whatever its kind."""

import sys
from fractions import Fraction
from typing import Any, Protocol

from witenum.core.objective import Exact
from witenum.engine.best.cost_order import CostOrder
from witenum.engine.best.restrictions import RowTest
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Cost, Row, Rows, Step
from witenum_oracles.rules import Rule
from witenum_oracles.work import Work

_LARGEST_FLOAT = int(sys.float_info.max)


class Keys(Protocol):
    """It turns witnesses into keys, of which lower is better, and keys into the user's costs."""

    @property
    def identity(self) -> Any:
        """All that decides the keys, as plain data; or None if that can't be told."""

    @property
    def are_all_equal(self) -> bool:
        """Is every key known to be 0?"""

    def key(self, row: Row) -> Cost | None:
        """None if a solver can't tell it. The set is then undecided."""

    def cost(self, key: Cost) -> Cost: ...

    def margin(self, key: Cost) -> float:
        """Keys that differ from this one by no more are ties."""

    def rule(self, highest: Cost, subject: str) -> Rule | None:
        """One that every set with at most this key meets, if the cost is linear."""

    def ceiling(self, within: Exact, best: Cost) -> Cost:
        """The highest key whose cost is within this share of the best key's cost."""

    def enter(self, rows: Rows, order: CostOrder) -> Work[None]:
        """Add witnesses that were listed."""

    def enter_ranked(self, step: Step, order: CostOrder, passes: RowTest | None) -> int:
        """Add those of a ranking's sets that pass the test. Returns the work that it took."""

    def least_of_size(self, smallest: int) -> Cost:
        """No witness with so many elements, or more, has a lower key."""

    def least_of_undecided(self, row: Row, *, with_supersets: bool) -> Cost:
        """The lowest key that this set could have, if it were a witness."""

    def request(self, request: Request) -> Request:
        """From one in keys, one in a ranking method's own terms."""

    def bound(self, bound: Cost) -> Cost:
        """From a ranking method's bound, one on keys."""


def plain(cost: Cost) -> float:
    """As users get it: an int if it is exact and whole, and else a float."""
    if isinstance(cost, Fraction):
        return round(cost) if cost.denominator == 1 or abs(cost) > _LARGEST_FLOAT else float(cost)
    return cost + 0  # It turns -0.0 into 0.0.
