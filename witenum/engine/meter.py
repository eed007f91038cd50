"""Counting oracle calls and seconds, and stopping a run at their limits."""

import math
from enum import Enum
from time import monotonic

from witenum.engine.options import Options


class Limit(Enum):
    """What stopped a run, by the name of its option."""

    WITNESSES = "limit"
    TIME = "timeout"
    CALLS = "max_calls"


class Stopped(Exception):
    """Unwinds a search when a limit is reached. It never reaches the user."""

    def __init__(self, limit: Limit) -> None:
        super().__init__(limit)
        self.limit = limit


class Meter:
    def __init__(self, options: Options) -> None:
        self.calls = 0
        self._options = options
        self._deadline = math.inf

    def start(self) -> None:
        if self._options.timeout is not None:
            self._deadline = monotonic() + self._options.timeout

    @property
    def out_of_time(self) -> bool:
        return monotonic() >= self._deadline

    @property
    def seconds_left(self) -> float:
        return self._deadline - monotonic()

    @property
    def calls_left(self) -> float:
        return math.inf if self._options.max_calls is None else self._options.max_calls - self.calls

    def checkpoint(self) -> None:
        if self.out_of_time:
            raise Stopped(Limit.TIME)

    def begin_call(self) -> None:
        self.checkpoint()
        if self.calls_left <= 0:
            raise Stopped(Limit.CALLS)
        self.calls += 1
