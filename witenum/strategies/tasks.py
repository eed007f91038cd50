"""How a strategy talks to the asking driver.

A strategy never calls an oracle. It is a task: a generator that yields steps and is resumed with
their answers. Tasks run in one thread, so they may share state between their steps.
"""

import random
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from witenum.definition import CrashGuard
from witenum_oracles.protocols import Answer, Rates
from witenum_oracles.subsets import EMPTY, Subset, below


@dataclass(frozen=True)
class Goal:
    """List each witness of `size` among `elements` elements that holds `holding`, once.

    The oracle may know witnesses that don't hold `holding`; the run drops those if they are
    found. With a monotone test, the goal is each minimal set of at most `size` elements.
    """

    elements: int
    size: int
    holding: Subset
    seed: int
    # How many questions the driver can have in flight.
    slots: int
    # The oracle's own. The driver repeats each question, so a strategy may ignore them.
    rates: Rates
    # With `guarantee="each"`: the chance with which each witness may be missed.
    miss_chance: float | None
    # Takes a share of the run's epsilon, for a gamble of the strategy's own.
    take_risk: Callable[[], float]
    # Never ask about more elements than this.
    max_question: int
    # The calls to end with (None for the default), and whether to infer answers at all.
    audit: int | None
    monotone: bool
    crash_guard: CrashGuard | None = None
    # Earlier runs' questions and answers, where this run can't simply retrace them.
    known: Sequence[tuple[Subset, Answer]] = ()

    @property
    def universe(self) -> Subset:
        return below(self.elements)

    def random(self, purpose: str) -> random.Random:
        # A bare `Random(seed)` would repeat the draws of a user who made the input from that seed.
        return random.Random(f"witenum {purpose} {self.size} {self.seed}")


@dataclass(frozen=True, slots=True)
class Question:
    """Is there a witness inside `within`, that holds `holding`? The task gets the `Answer`.

    The driver repeats a randomized oracle's calls until the whole run is right with chance
    1 - epsilon. A task that can recover from a wrong answer, or promises less, may name the chance
    of a wrong no or of a wrong yes that it accepts instead.
    """

    within: Subset
    holding: Subset = EMPTY
    false_no: float | None = None
    false_yes: float | None = None


@dataclass(frozen=True, slots=True)
class Found:
    witness: Subset


@dataclass(frozen=True, slots=True)
class Undecided:
    """A candidate on which the oracle has no answer."""

    candidate: Subset


@dataclass(frozen=True, slots=True)
class Settled:
    """With a monotone test: every minimal set up to this size has been found, or is undecided."""

    size: int


@dataclass(frozen=True, slots=True)
class Spawn:
    """Start another task. It goes first, and the spawner goes on when the driver has room."""

    task: "Task"


@dataclass(frozen=True, slots=True)
class Pause:
    """Nothing to ask yet. Long bookkeeping yields this, so that the limits can act."""

    # The share of the goal's candidates that is settled, if the strategy knows it.
    share: float | None = None


@dataclass(frozen=True, slots=True)
class Wait:
    """Go on once every other task is blocked and, if a question is in flight, one is answered."""


Step: TypeAlias = Question | Found | Undecided | Settled | Spawn | Pause | Wait
Result = TypeVar("Result")
Steps: TypeAlias = Generator[Step, Answer, Result]
Task: TypeAlias = Steps[None]


class BrokenPromise(Exception):
    """The answers can't all be true. Each `{}` in `template` stands for one of `subsets`."""

    def __init__(self, template: str, *subsets: Subset) -> None:
        super().__init__(template)
        self.template = template
        self.subsets = subsets
