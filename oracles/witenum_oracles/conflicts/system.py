"""Constraints that can be kept or dropped one by one. Each is an element.

A conflict is a minimal set of them that has no solution, and a repair a minimal set without which
the rest have one. The methods in this package know a system only through these two protocols.
"""

from typing import Literal, Protocol, TypeAlias

from witenum_oracles.protocols import Checkpoint, Oracle
from witenum_oracles.subsets import Subset

# Conflicts, or repairs.
Wanted: TypeAlias = Literal["mus", "mcs"]


class Tester(Oracle, Protocol):
    def new_work(self) -> int:
        """The work done since this was last asked."""

    def core(self, kept: Subset) -> Subset | None:
        """Some or all of `kept` that have no solution together, or None if `kept` has one.

        It may raise `NoVerdict`.
        """

    def broken(self, among: Subset) -> Subset:
        """Those of `among` that the latest solution isn't known to meet. None of them was kept."""


class System(Protocol):
    """A picklable recipe for testers."""

    @property
    def elements(self) -> int: ...

    @property
    def has_switches(self) -> bool:
        """Is its tester a `SwitchTester`?"""

    def open(self, checkpoint: Checkpoint) -> Tester: ...
