"""Counting oracle calls and seconds, and stopping a run at their limits."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Literal, TypeAlias

from witenum.engine.options import Options

# What stopped a run, by the name of its option.
Limit: TypeAlias = Literal["limit", "timeout", "max_calls"]
# Reading a journal is left out of a time-out for so long, so that even a short run gets further.
_FREE_SECONDS_OF_REPLAY = 0.5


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
        self._free_seconds = _FREE_SECONDS_OF_REPLAY

    def start(self) -> None:
        if self._options.timeout is not None:
            self._deadline = monotonic() + self._options.timeout

    @contextmanager
    def replaying(self) -> Iterator[None]:
        lent, self._free_seconds, started = self._free_seconds, 0, monotonic()
        self._deadline += lent
        try:
            yield
        finally:
            self._free_seconds = max(lent - (monotonic() - started), 0)
            self._deadline -= self._free_seconds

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
