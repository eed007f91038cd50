"""A system whose elements are groups of another system's elements."""

from collections.abc import Sequence
from dataclasses import dataclass

from witenum_oracles.conflicts.system import System, Tester
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members, subset_of


@dataclass(frozen=True)
class Grouped:
    inner: System
    # For each element of `inner`, its group.
    group_of: Sequence[int]
    elements: int
    has_switches = False

    def open(self, checkpoint: Checkpoint) -> Tester:
        return _Tester(self, self.inner.open(checkpoint))

    def inside(self, groups: Subset) -> Subset:
        chosen = set(members(groups))
        return subset_of(each for each, group in enumerate(self.group_of) if group in chosen)

    def meeting(self, inner: Subset) -> Subset:
        return subset_of({self.group_of[each] for each in members(inner)})


class _Tester:
    def __init__(self, system: Grouped, inner: Tester) -> None:
        self._system = system
        self._inner = inner

    def new_work(self) -> int:
        return self._inner.new_work()

    def core(self, kept: Subset) -> Subset | None:
        core = self._inner.core(self._system.inside(kept))
        return None if core is None else self._system.meeting(core)

    def broken(self, among: Subset) -> Subset:
        return self._system.meeting(self._inner.broken(self._system.inside(among)))

    def close(self) -> None:
        self._inner.close()
