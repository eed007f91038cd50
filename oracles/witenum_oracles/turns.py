"""The one scheduler: methods take turns by the work that they have done.

No method wins on every input. So the one that is furthest behind its share takes the next step, and
the first to end answers. Work, unlike time, is the same in every run, so a seed fixes the result.
"""

import math
from collections.abc import Generator, Hashable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from witenum_oracles.protocols import GaveUp, Step

Key = TypeVar("Key", bound=Hashable)

# The shares of the work. One that is ALONE has an equal share beside those that were added before
# it, and those that were added after it wait until it gives up.
MINOR, HALF, EQUAL, MAJOR, ALONE = 0.25, 0.5, 1.0, 4.0, math.inf


@dataclass(slots=True)
class _Taker:
    steps: Generator[Step, None, Any]
    share: float
    # Its work, less its credit, divided by its share.
    clock: float

    def charge(self, work: float) -> None:
        self.clock += work / (EQUAL if self.share == ALONE else self.share)


class Turns(Generic[Key]):
    """Iterating gives each step with its method's key, until one method ends.

    It raises `GaveUp` once all have given up. Closing it closes the steps of all.
    """

    def __init__(self, longest_turn: float = math.inf) -> None:
        # The method that ended, and what its steps returned.
        self.winner: Key | None = None
        self.result: Any = None
        self._longest_turn = longest_turn
        self._takers: dict[Key, _Taker] = {}
        self._now = 0.0

    def add(
        self, key: Key, steps: Generator[Step, None, Any], share: float = EQUAL, set_up: float = 0
    ) -> None:
        """It is charged `set_up` in advance. A negative one is a head start on all the others.

        Among equals, the first to be added goes first.
        """
        clocks = [each.clock for each in self._takers.values() if set_up < 0]
        self._takers[key] = taker = _Taker(steps, share, min([self._now, *clocks]))
        taker.charge(set_up)

    def replace(self, key: Key, steps: Generator[Step, None, Any]) -> None:
        """Give a method its next task. It keeps its standing."""
        self._takers[key].steps.close()
        self._takers[key].steps = steps

    def postpone(self, key: Key, work: float) -> None:
        """Let each equal method do so much more work before this one's next turn."""
        self._takers[key].clock += work

    def drop(self, key: Key) -> None:
        admitted = len(self._admitted())
        waiting = list(self._takers.values())[admitted:]
        self._takers.pop(key).steps.close()
        for taker in waiting[: max(0, len(self._admitted()) - admitted + 1)]:
            taker.clock += self._now  # It has no claim to the turns that went by.

    def keep_only(self, key: Key) -> None:
        for other in [each for each in self._takers if each != key]:
            self.drop(other)

    def __contains__(self, key: Key) -> bool:
        return key in self._takers

    def __len__(self) -> int:
        return len(self._takers)

    def __iter__(self) -> Iterator[tuple[Key, Step]]:
        while admitted := self._admitted():
            key, taker = min(admitted, key=lambda each: each[1].clock)
            self._now = max(self._now, taker.clock)
            try:
                step = next(taker.steps)
            except StopIteration as ended:
                self.winner, self.result = key, ended.value
                return
            except GaveUp:
                self.drop(key)
                continue
            taker.charge(step.work - step.credit)
            if step.credit and (others := [e.clock for _, e in admitted if e is not taker]):
                taker.clock = max(taker.clock, min(others) - self._longest_turn)
            yield key, step
        raise GaveUp

    def close(self) -> None:
        while self._takers:
            self._takers.popitem()[1].steps.close()

    def _admitted(self) -> list[tuple[Key, _Taker]]:
        admitted = []
        for entry in self._takers.items():
            admitted.append(entry)
            if entry[1].share == ALONE:
                break
        return admitted
