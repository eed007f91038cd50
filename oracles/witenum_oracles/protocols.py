"""What an oracle can be asked, and the recipe that builds one."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Flag, auto
from fractions import Fraction
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple, NoReturn, Protocol, TypeAlias

from witenum_oracles.subsets import EMPTY, Subset, subset_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# A witness's elements, ascending. In a large universe this is smaller than a `Subset`, and it
# hashes well, which a few bits of a long integer don't.
Row: TypeAlias = tuple[int, ...]
# One witness a row, its elements ascending. Kernels hand over arrays, so as to build no tuples.
Rows: TypeAlias = "list[tuple[int, ...]] | NDArray[np.int32]"

# Several questions: as sets, or as an array with the elements of one in each row.
Questions: TypeAlias = "list[Subset] | NDArray[np.int32]"

Cost: TypeAlias = int | Fraction | float
# Long work calls this several times a second. It raises when the run must stop.
Checkpoint: TypeAlias = Callable[[], None]


@dataclass(frozen=True)
class Scope:
    """The witnesses that an oracle is built for: of one size, with `holding` and no `excluded`.

    An oracle without the EXTENSION ability may ignore both, and its asker must filter. Any oracle
    may pass over supersets of the sets in `avoiding`, as long as it does so in all of its answers.
    For a MINIMAL_SETS oracle, `size` is the largest size that is wanted.
    """

    size: int
    holding: Subset = EMPTY
    avoiding: tuple[Subset, ...] = ()
    # For a randomized oracle, which draws afresh for each call.
    seed: int = 0
    excluded: Subset = EMPTY
    # For a search of several sizes, the smallest size that is wanted. `size` is then the largest.
    smallest: int = 0


@dataclass(frozen=True, slots=True)
class Answer:
    """Yes, no, or None for unknown. An oracle with nothing to add may return a plain bool.

    With a yes, `hint` is a subset of the question that is a yes too; with a no, a superset that is
    a no too. Without one, it is None.
    """

    verdict: bool | None
    hint: Subset | None = None
    # How the oracle came to it, for a message. A no has one only if it was nearly a yes.
    reason: str = field(default="", compare=False)

    @property
    def yes(self) -> bool:
        return self.verdict is True

    @property
    def no(self) -> bool:
        return self.verdict is False

    @property
    def unknown(self) -> bool:
        return self.verdict is None

    def __bool__(self) -> NoReturn:
        raise TypeError("an answer has three values; use .yes, .no or .unknown")


NO = Answer(False)


def question_at(questions: Questions, row: int) -> Subset:
    return questions[row] if isinstance(questions, list) else subset_of(questions[row].tolist())


@dataclass(frozen=True)
class Rates:
    """The most that the chance of a wrong no, and of a wrong yes, can be in one call."""

    false_negative: float = 0.0
    false_positive: float = 0.0

    @property
    def exact(self) -> bool:
        return not (self.false_negative or self.false_positive)

    def calls_per_answer(self, risk: float) -> int:
        """About how many calls it takes to be wrong with at most this chance."""
        miss, false_alarm = self.false_negative, self.false_positive
        calls = [1.0]
        for wrong, other in ((miss, false_alarm), (false_alarm, miss)):
            if wrong:
                # The mean evidence of a call, when the truth is on the side that `wrong` imitates.
                drift = (1 - other) * math.log((1 - other) / wrong)
                drift += other * math.log(other / (1 - wrong)) if other else 0
                calls.append(-math.log(risk) / drift)
        return math.ceil(max(calls))

    def at_any_size(self, size: int) -> Rates:
        return self


class Step(NamedTuple):
    """What a method did between two pauses. Every method reports its progress in this one form.

    It is a tuple, which is made several times quicker than a frozen dataclass.
    """

    # In the unit of `work.py`. Before work that it can't pause in, a method may tell it in advance.
    work: int = 0
    rows: Rows = []  # noqa: RUF012
    # How many witnesses it found besides `rows`, where only their number is wanted.
    counted: int = 0
    # No witness that is still to come has a lower cost or, in a listing, a smaller size.
    bound: Cost = -math.inf
    # In a listing: no witness is larger.
    largest: float = math.inf
    # In a ranking without weights: the cost of each row.
    costs: Sequence[Cost] = ()
    # Sets on which the oracle has no answer, and why. Each witness that it misses holds one.
    undecided: tuple[tuple[tuple[int, ...], str], ...] = ()
    # Work that its turns aren't charged for, since any other method would need as much for these
    # witnesses, or since it is sure to end soon.
    credit: int = 0
    # This ends a part of a listing, which saves the call that would find that out.
    last: bool = False
    # The bundle of parts that it belongs to, from a driver. `last` then ends the bundle.
    bundle: int | None = None
    # Tells where a listing could go on from, as long as it hasn't taken another step.
    position: Callable[[], bytes] | None = None

    @property
    def count(self) -> int:  # type: ignore[override]
        return len(self.rows) + self.counted

    def tuples(self) -> Iterable[tuple[int, ...]]:
        """The rows one by one, which the fast path never needs."""
        return self.rows if isinstance(self.rows, list) else map(tuple, self.rows.tolist())

    def by_size(self) -> list[Rows]:
        """The rows, in runs that have one size."""
        if isinstance(self.rows, list):
            return [list(group) for _, group in groupby(self.rows, len)]
        return [self.rows] if len(self.rows) else []

    def keeping(self, is_wanted: Callable[[tuple[int, ...]], bool]) -> Step:
        return self._replace(rows=list(filter(is_wanted, self.tuples()))) if self.count else self


Steps: TypeAlias = Generator[Step, None, None]


class Unsuitable(ValueError):
    """A back end finds that it can't take this input. The message is for the user."""


class Oracle(Protocol):
    def close(self) -> None:
        """Free the solvers."""


class InclusionOracle(Oracle, Protocol):
    def contains(self, within: Subset) -> bool | Answer:
        """Is there a witness inside `within`?"""


class ExtensionOracle(InclusionOracle, Protocol):
    def extends(self, holding: Subset, within: Subset) -> bool | Answer:
        """Is there a witness that holds `holding` and lies inside `within`?"""


class MatrixOracle(InclusionOracle, Protocol):
    def contains_each(self, questions: Questions) -> dict[int, Answer]:
        """Many questions in one call. The answers go by row, and plain nos are left out."""


class ListingOracle(Oracle, Protocol):
    def parts(self) -> Sequence[int]:
        """The numbers of the parts. Each witness is in exactly one of them."""

    def steps(self, part: int, *, counting: bool, position: bytes = b"") -> Iterator[Step]:
        """List one part, from a `position` that one of its steps told, or else from its start.

        Each step that tells work is one call, and the final one is marked as the `last`. Rows of
        one array have one size, and those of a list may differ.
        """


def steps_of_parts(
    oracle: ListingOracle, parts: Sequence[int], *, counting: bool, position: bytes = b""
) -> Iterator[Step]:
    """Several parts as one. A position has the place of a part, and then the oracle's own."""
    first, _, position = (position or b"0").partition(b" ")
    for place in range(int(first), len(parts)):
        for step in oracle.steps(parts[place], counting=counting, position=position):
            if step.last:
                following = partial(_placed, place + 1, bytes)
                yield step._replace(last=place + 1 == len(parts), position=following)
                break
            yield step._replace(position=step.position and partial(_placed, place, step.position))
        position = b""
    if not parts:
        yield Step(last=True)


def _placed(place: int, position: Callable[[], bytes]) -> bytes:
    return b"%d %b" % (place, position())


class FunctionOracle:
    """For `partial`: a function of a set and a checkpoint as an inclusion oracle."""

    def __init__(self, function: Callable[..., object], scope: Scope, checkpoint: Checkpoint):
        self.contains = lambda within: function(within, checkpoint)

    def close(self) -> None:
        pass


class Ability(Flag):
    """Which of the protocols above an oracle speaks."""

    INCLUSION = auto()
    EXTENSION = auto()
    LISTING = auto()
    # The oracle has no size of its own, and its witnesses are the minimal sets that say yes. One
    # oracle serves the whole run: `contains` is the monotone test, and a listing has every size.
    MINIMAL_SETS = auto()


EVERY_ABILITY = Ability.INCLUSION | Ability.EXTENSION | Ability.LISTING


class NoVerdict(Exception):
    """A solver can tell neither that there is a solution nor that there is none."""


class GaveUp(Exception):
    """A method has nothing more to give, so the others must go on without it."""


@dataclass(frozen=True)
class Backend:
    """A picklable recipe for one problem's oracles. Each run builds its own from it."""

    name: str
    abilities: Ability
    build: Callable[[Scope, Checkpoint], Oracle]
    # By the size of a witness.
    rates: Callable[[int], Rates] = Rates().at_any_size
    # Its calls share no state and release the GIL, so threads can make several at once.
    threaded: bool = False
    # Its calls run a user's function, which calls no checkpoint.
    runs_user_code: bool = False
    # It is a user's test, so its being monotone is only a promise.
    is_black_box: bool = False
    # If its oracle is a solver on a model: the `ModelRecipe` that it was made of.
    model_recipe: object = None
    # Only `auto` takes it. Users can't name it.
    only_under_auto: bool = False
