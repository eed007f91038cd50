"""How a strategy talks to the asking driver.

A strategy never calls an oracle. It is a task: a generator that yields steps and is resumed with
their answers. Tasks run in one thread, so they may share state between their steps.
"""

import random
from collections.abc import Generator
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from witenum_oracles.subsets import Subset, below


@dataclass(frozen=True)
class Goal:
    """List each witness of `size` among `elements` elements that holds `holding`, once.

    The oracle may know witnesses that don't hold `holding`; those are not to be listed.
    """

    elements: int
    size: int
    holding: Subset
    seed: int

    @property
    def universe(self) -> Subset:
        return below(self.elements)

    def random(self, purpose: str) -> random.Random:
        # A bare `Random(seed)` would repeat the draws of a user who made the input from that seed.
        return random.Random(f"witenum {purpose} {self.size} {self.seed}")


@dataclass(frozen=True, slots=True)
class Question:
    """Is there a witness inside `within`? The task is resumed with the answer."""

    within: Subset


@dataclass(frozen=True, slots=True)
class Found:
    witness: Subset


@dataclass(frozen=True, slots=True)
class Spawn:
    """Start another task. It goes first, and the spawner goes on when the driver has room."""

    task: "Task"


@dataclass(frozen=True, slots=True)
class Pause:
    """Nothing to ask yet. Long bookkeeping yields this, so that the limits can act."""


Result = TypeVar("Result")
Steps: TypeAlias = Generator[Question | Found | Spawn | Pause, bool, Result]
Task: TypeAlias = Steps[None]


class BrokenPromise(Exception):
    """The answers can't all be true. Each `{}` in `template` stands for one of `subsets`."""

    def __init__(self, template: str, *subsets: Subset) -> None:
        super().__init__(template)
        self.template = template
        self.subsets = subsets
