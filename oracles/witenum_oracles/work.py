"""Work, by which methods take turns. Unlike time, it is the same in every run.

A unit is meant to take about a microsecond. It need only be right to within a small factor.
"""

from collections.abc import Callable, Generator
from contextlib import closing
from typing import TypeAlias, TypeVar

from witenum_oracles.protocols import Checkpoint, Step

Result = TypeVar("Result")
Old = TypeVar("Old")
New = TypeVar("New")
# A computation that pauses often, and yields the work done since its last pause.
Work: TypeAlias = Generator[int, None, Result]


def result_of(work: Generator[object, None, Result]) -> Result:
    """Take a computation to its end, with no turns for any other."""
    while True:
        try:
            next(work)
        except StopIteration as ended:
            result: Result = ended.value
            return result


def as_steps(work: Work[Result]) -> Generator[Step, None, Result]:
    return mapped(Step, work)


def mapped(
    function: Callable[[Old], New], work: Generator[Old, None, Result]
) -> Generator[New, None, Result]:
    """Like `map`, but it passes the result on, and closes the computation."""
    with closing(work):
        while True:
            try:
                yield function(next(work))
            except StopIteration as ended:
                result: Result = ended.value
                return result


class OutOfSteps(Exception):
    pass


class StepLimit:
    """A checkpoint that also ends a function which has called it too often."""

    def __init__(self, most: int, checkpoint: Checkpoint) -> None:
        self.steps = 0
        self._most = most
        self._checkpoint = checkpoint

    def __call__(self) -> None:
        self.steps += 1
        if self.steps > self._most:
            raise OutOfSteps
        self._checkpoint()
