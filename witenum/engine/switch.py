"""For tests and benchmarks: run one method alone, or leave some out."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Switch(NamedTuple):
    alone: str | None = None
    without: tuple[str, ...] = ()


SWITCH = ContextVar("switch", default=Switch())  # noqa: B039


@contextmanager
def switched(*, alone: str | None = None, without: tuple[str, ...] = ()) -> Iterator[None]:
    """It holds for the runs that are made inside, however late they are read.

    A method that is `alone` runs wherever it can, even where it doesn't pay. The others wait until
    it gives up, and `Run.method` tells whether it did.
    """
    token = SWITCH.set(Switch(alone, without))
    try:
        yield
    finally:
        SWITCH.reset(token)
