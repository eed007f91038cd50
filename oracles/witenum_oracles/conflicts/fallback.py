"""Two systems for the same constraints: the second is asked where the first has no verdict."""

from dataclasses import dataclass
from typing import cast

from witenum_oracles.conflicts.system import System, Tester
from witenum_oracles.protocols import Checkpoint, NoVerdict
from witenum_oracles.subsets import Subset
from witenum_oracles.work import Result, Work


@dataclass(frozen=True)
class WithFallback:
    first: System
    second: System
    has_switches = False

    @property
    def elements(self) -> int:
        return self.first.elements

    def open(self, checkpoint: Checkpoint) -> Tester:
        return _Tester(self.first.open(checkpoint), self.second.open(checkpoint))


class _Tester:
    def __init__(self, first: Tester, second: Tester) -> None:
        self._first = self._latest = first
        self._second = second

    def new_work(self) -> int:
        return self._first.new_work() + self._second.new_work()

    def core(self, kept: Subset) -> Subset | None:
        self._latest = self._first
        try:
            return self._first.core(kept)
        except NoVerdict:
            self._latest = self._second
        return self._second.core(kept)

    def broken(self, among: Subset) -> Subset:
        return self._latest.broken(among)

    def close(self) -> None:
        self._first.close()
        self._second.close()


def without_pause(steps: Work[Result]) -> Result:
    """What a solver finds before it first pauses. If it does pause, there is no verdict."""
    try:
        next(steps)
    except StopIteration as end:
        return cast(Result, end.value)
    raise NoVerdict("the question is too hard for a quick try")
