"""How a strategy talks to the asking driver.

A strategy never calls an oracle. It is a task: a generator that yields steps and is resumed with
their answers. Tasks run in one thread, so they may share state between their steps.
"""

import random
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

from witenum.core.trust import Trust
from witenum_oracles.protocols import Answer, Checkpoint, Questions, Rates
from witenum_oracles.subsets import EMPTY, Subset, below, members

# More rows make fewer calls of a vectorized test, and more questions that prove needless.
_SEARCHERS_PER_MATRIX = 32


@dataclass(frozen=True)
class Goal:
    """List each witness of `size` among `elements` elements that holds `holding`, once.

    The oracle may know witnesses that don't hold `holding`; the run drops those if they are
    found. For a test with no size of its own, the goal is each minimal set of at most `size`.
    """

    elements: int
    size: int
    holding: Subset
    seed: int
    # How many calls the driver can have in flight. With `trust.batch`, each takes many questions.
    jobs: int
    # The oracle's own. The gate repeats each question, so a strategy may ignore them.
    rates: Rates
    # With `guarantee="each"`: the chance with which each witness may be missed.
    miss_chance: float | None
    # Takes a share of the run's epsilon, for a random choice of the strategy's own.
    take_risk: Callable[[], float]
    trust: Trust
    # Answers from before the task began: the crash guard's, and those of earlier runs, where this
    # one can't simply retrace them.
    known: Mapping[Subset, Answer]
    # Whether the task may yield a `Matrix`.
    takes_matrices: bool = False
    # The excluded elements, and the masking ones that this search leaves to others.
    excluded: Subset = EMPTY
    # Whether minimal sets may come as they are met. Otherwise the smaller ones come first.
    any_order: bool = False
    # For a ranking: what each element weighs, which is never negative. The lighter witnesses are
    # then wanted first, and may come in any order.
    weights: Sequence[int] = ()
    # For long work that can't `Pause`.
    checkpoint: Checkpoint = lambda: None

    @cached_property
    def max_question(self) -> int:
        return self.elements if self.trust.max_question is None else self.trust.max_question

    @property
    def universe(self) -> Subset:
        """The elements that a question may hold."""
        return below(self.elements) & ~self.excluded

    @property
    def always_held(self) -> Subset:
        """The masking elements of every question, in a search that infers."""
        return self.holding & self.trust.masking

    @property
    def batch(self) -> int:
        """How many questions one call can take."""
        return self.trust.batch or 1

    @property
    def searchers(self) -> int:
        """How many questions a search that learns from its answers should have in flight."""
        return self.jobs * min(self.batch, _SEARCHERS_PER_MATRIX)

    def weight(self, subset: Subset) -> int:
        return sum(map(self.weights.__getitem__, members(subset)))

    def random(self, purpose: str) -> random.Random:
        # A bare `Random(seed)` would repeat the draws of a user who made the input from that seed.
        return random.Random(f"witenum {purpose} {self.size} {self.seed}")


@dataclass(frozen=True, slots=True)
class Question:
    """Is there a witness inside `within`, that holds `holding`? The task gets the `Answer`.

    The gate repeats a randomized oracle's calls until the whole run is right with chance
    1 - epsilon. A task that can recover from a wrong answer, or promises less, may name the chance
    of a wrong no or of a wrong yes that it accepts instead.
    """

    within: Subset
    holding: Subset = EMPTY
    false_no: float | None = None
    false_yes: float | None = None


@dataclass(frozen=True, slots=True)
class Matrix:
    """Up to `trust.batch` questions. The task gets a dict of the answers that aren't a plain no."""

    rows: Questions


@dataclass(frozen=True, slots=True)
class Found:
    witness: Subset


@dataclass(frozen=True, slots=True)
class Undecided:
    """A candidate on which the oracle has no answer."""

    candidate: Subset
    # Or the candidate said yes, and it is this subset that has no answer.
    subset: Subset | None = None


@dataclass(frozen=True, slots=True)
class Settled:
    """Every minimal set up to this size has been found, or is undecided."""

    size: int


@dataclass(frozen=True, slots=True)
class Ranked:
    """Every minimal set that weighs less than this has been found."""

    weight: float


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


@dataclass(frozen=True, slots=True)
class Join:
    """Go on once every other task has ended."""


@dataclass(frozen=True, slots=True)
class Checks:
    """How to check what the search infers. The driver may start these tasks between any two steps.

    Both raise a `Contradiction` if the test doesn't answer as was inferred.
    """

    # It runs once, when the search ends or the verb has what it needs.
    audit: "Task"
    # Puts a set to the test itself, unless that has been done.
    ask: Callable[[Subset], "Task"]


Action: TypeAlias = (
    Question | Matrix | Found | Undecided | Settled | Ranked | Checks | Spawn | Pause | Wait | Join
)
Result = TypeVar("Result")
Actions: TypeAlias = Generator[Action, Answer, Result]
Task: TypeAlias = Actions[Any]
FirstTask: TypeAlias = Callable[[Goal], Task]


def intercepted(task: Task, handle: Callable[[Action], Actions[Any]]) -> Task:
    """`task` and all that it spawns, with `handle` taking each step, and returning its answer."""
    answer: Any = None
    while True:
        try:
            step = task.send(answer)
        except StopIteration:
            return
        spawned = isinstance(step, Spawn) and Spawn(intercepted(step.task, handle))
        answer = yield from handle(spawned or step)


class BrokenPromise(Exception):
    """The answers can't all be true. Each `{}` in `template` stands for one of `subsets`."""

    def __init__(self, template: str, *subsets: Subset) -> None:
        super().__init__(template)
        self.template = template
        self.subsets = subsets


class Contradiction(Exception):
    """A test that was taken to be monotone said `yes` to a subset of a `no`."""

    def __init__(self, yes: Subset, no: Subset) -> None:
        super().__init__(yes, no)
        self.yes = yes
        self.no = no
