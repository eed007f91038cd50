"""Counting oracle calls and seconds, and stopping a run at their limits."""

import math
from time import monotonic
from typing import Literal, TypeAlias

from witenum.engine.options import Options

# What stopped a run, by the name of its option.
Limit: TypeAlias = Literal["limit", "timeout", "max_calls"]


class Stopped(Exception):
    """Unwinds a search when a limit is reached. It never reaches the user."""

    def __init__(self, limit: Limit) -> None:
        super().__init__(limit)
        self.limit = limit


class Meter:
    def __init__(self, options: Options) -> None:
        self.calls = 0
        # Those that the listings in flight may yet make.
        self.calls_reserved = 0
        self.seconds_in_calls = 0.0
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
        most = self._options.max_calls
        return math.inf if most is None else most - self.calls - self.calls_reserved

    def checkpoint(self) -> None:
        if self.out_of_time:
            raise Stopped("timeout")
