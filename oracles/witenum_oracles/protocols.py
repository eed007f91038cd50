"""What an oracle can be asked, and the recipe that builds one."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, field
from enum import Flag, auto
from itertools import groupby
from typing import TYPE_CHECKING, NoReturn, Protocol, TypeAlias

from witenum_oracles.subsets import EMPTY, Subset, subset_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# One witness a row, its elements ascending. Kernels hand over arrays, so as to build no tuples.
Rows: TypeAlias = "list[tuple[int, ...]] | NDArray[np.int32]"

# Several questions: as sets, or as an array with the elements of one in each row.
Questions: TypeAlias = "list[Subset] | NDArray[np.int32]"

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
    # For a `OnePass`, the smallest size that is wanted. `size` is then the largest.
    smallest: int = 0
    # For a `OnePass`: the run ends after so many witnesses, so the first matter more than the rate.
    limit: int | None = None


@dataclass(frozen=True, slots=True)
class Answer:
    """Yes, no, or None for unknown. An oracle with nothing to add may return a plain bool.

    With a yes, `hint` is a subset of the question that is a yes too; with a no, a superset that is
    a no too. Without one, it is None.
    """

    verdict: bool | None
    hint: Subset | None = None
    # How the oracle came to it, for a message.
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


@dataclass(frozen=True)
class Batch:
    """What one call of a listing oracle found.

    `rows` may be empty if only a count was wanted. `last` marks a part's final batch, so that the
    driver knows that it is done without spending another call.
    """

    count: int
    rows: Rows
    last: bool
    # From a MINIMAL_SETS oracle: every witness up to this size has now been listed.
    settled: int | None = None
    # Set by a driver that joins parts into bundles. `last` then marks the bundle's final batch.
    bundle: int | None = None
    # From an oracle that knows how much the call took, in the unit of `work.py`.
    work: int | None = None
    # Sets on which the oracle has no answer, and why. Each witness that it misses holds one.
    undecided: tuple[tuple[tuple[int, ...], str], ...] = ()

    def tuples(self) -> Iterable[tuple[int, ...]]:
        """One by one, which the fast path never needs."""
        return self.rows if isinstance(self.rows, list) else map(tuple, self.rows.tolist())

    def by_size(self) -> Iterator[Batch]:
        """Its rows, in runs that have one size."""
        if not isinstance(self.rows, list):
            yield from [Batch(self.count, self.rows, last=False)] if len(self.rows) else []
            return
        for _, group in groupby(self.rows, len):
            rows = list(group)
            yield Batch(len(rows), rows, last=False)

    def keeping(self, is_wanted: Callable[[tuple[int, ...]], bool]) -> Batch:
        rows = list(filter(is_wanted, self.tuples()))
        return Batch(len(rows), rows, self.last, self.settled, self.bundle)

    def without(self, repeats: Set[tuple[int, ...]]) -> Batch:
        return self.keeping(lambda row: row not in repeats) if repeats and self.count else self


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

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        """The witnesses of one part: a bounded batch for each call, and at least one."""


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


@dataclass(frozen=True)
class SizeBound:
    """None of a scope's witnesses, from `smallest` to `size`, is outside `low` to `high`."""

    low: float = 0
    high: float = math.inf
    # If a size from `low` on has no witness, no larger size has one.
    no_gaps: bool = False
    # The work of setting up a search of one size, which no batch tells.
    set_up: int = 0


# Between its bounds it pauses with a number: the work that it has done or, before it loads a
# library or a large model, is about to do.
BoundSteps: TypeAlias = Generator[SizeBound | int, None, None]
SizeBounds: TypeAlias = Callable[[Scope, Checkpoint], BoundSteps]


class NoVerdict(Exception):
    """A solver can tell neither that there is a solution nor that there is none."""


class GaveUp(Exception):
    """A `OnePass` finds that it doesn't suit this input, or is over its budget."""


@dataclass(frozen=True)
class OnePass:
    """A `ListingOracle` for all sizes in one search, so that no work is repeated for each size.

    It lists exactly the witnesses with `scope.smallest` to `scope.size` elements that hold
    `scope.holding` and none of `scope.excluded`. Rows of one array have one size, and those of a
    list may differ. Long preparation goes in empty batches that tell their `work`, so that other
    methods get their turns; a negative `work` claims a head start. It may raise `GaveUp` while it
    is built or cut into parts and, if it has one part, until its first witness.
    """

    # What a run calls it, and what a journal knows its parts by.
    name: str
    build: Callable[[Scope, Checkpoint], ListingOracle]
    # It has one part, lists smaller witnesses first, and marks its batches as `settled`.
    ascending: bool = False
    # Asked for one size, it is the quickest way to list that size, and remembers no witness.
    serves_one_size: bool = False
    # Where smaller witnesses must come first, it takes turns with the search by size, and gets this
    # much work for each unit of that one's. With 0 it serves only where any order will do.
    share: float = 1
    # It is another method than its back end's own, so it is left out if the user names that.
    stands_in: bool = False
    # It is ascending, and prepares at length. Then it counts each size at once, in the batch that
    # settles it.
    counts: bool = False
    # It starts sooner than the search by size and then falls behind, so only `order="any"` gets it.
    only_on_request: bool = False
    # It is ascending and soon falls behind, so it serves only a list in order, up to this limit.
    up_to_limit: int | None = None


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
    # Rules sizes out, in steps that take turns with the search. It may use all that a scope says.
    size_bounds: SizeBounds | None = None
    # If its oracle is a solver on a model: the `ModelRecipe` that it was made of.
    model_recipe: object = None
    # What `auto` builds instead: an oracle that may hand hard work to another solver.
    adaptive_build: Callable[[Scope, Checkpoint], Oracle] | None = None
    # Ways to list its minimal witnesses, and all of them, in one search. The best come first.
    minimal_passes: tuple[OnePass, ...] = ()
    all_sizes_passes: tuple[OnePass, ...] = ()
