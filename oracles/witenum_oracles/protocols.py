"""What an oracle can be asked, and the recipe that builds one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from functools import partial
from typing import TYPE_CHECKING, NoReturn, Protocol, TypeAlias

from witenum_oracles.subsets import EMPTY, Subset

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# One witness a row, its elements ascending. Kernels hand over arrays, so as to build no tuples.
Rows: TypeAlias = "list[tuple[int, ...]] | NDArray[np.int32]"

# Long work calls this several times a second. It raises when the run must stop.
Checkpoint: TypeAlias = Callable[[], None]


@dataclass(frozen=True)
class Scope:
    """The witnesses that one oracle is built for: those of one size that hold `holding`.

    An oracle without the EXTENSION ability ignores `holding`, and its asker must filter. Any oracle
    may pass over supersets of the sets in `avoiding`, as long as it does so in all of its answers.
    For a MONOTONE oracle, `size` is the largest size that is wanted.
    """

    size: int
    holding: Subset = EMPTY
    avoiding: tuple[Subset, ...] = ()
    # For a randomized oracle, which draws afresh for each call.
    seed: int = 0


@dataclass(frozen=True, slots=True)
class Answer:
    """Yes, no, or None for unknown. An oracle with nothing to add may return a plain bool.

    With a yes, `hint` is a subset of the question that is a yes too; with a no, a superset that is
    a no too. Without one, it is None.
    """

    verdict: bool | None
    hint: Subset | None = None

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


@dataclass(frozen=True)
class Rates:
    """The most that the chance of a wrong no, and of a wrong yes, can be in one call."""

    false_negative: float = 0.0
    false_positive: float = 0.0

    @property
    def exact(self) -> bool:
        return not (self.false_negative or self.false_positive)


def always(rates: Rates, size: int) -> Rates:
    """For `partial`: the same rates at every size."""
    return rates


@dataclass(frozen=True)
class Batch:
    """What one call of a listing oracle found.

    `rows` may be empty if only a count was wanted. `last` marks a part's final batch, so that the
    driver knows that it is done without spending another call.
    """

    count: int
    rows: Rows
    last: bool
    # From a MONOTONE oracle: every witness up to this size has now been listed.
    settled: int | None = None


class Oracle(Protocol):
    def close(self) -> None:
        """Free the solvers."""


class InclusionOracle(Oracle, Protocol):
    def contains(self, within: Subset) -> bool | Answer:
        """Is there a witness inside `within`?"""


class ExtensionOracle(InclusionOracle, Protocol):
    def extends(self, holding: Subset, within: Subset) -> bool | Answer:
        """Is there a witness that holds `holding` and lies inside `within`?"""


class ListingOracle(Oracle, Protocol):
    def parts(self) -> Sequence[int]:
        """The numbers of the parts. Each witness is in exactly one of them."""

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        """The witnesses of one part: a bounded batch for each call, and at least one."""


class Ability(Flag):
    """Which of the protocols above an oracle speaks."""

    INCLUSION = auto()
    EXTENSION = auto()
    LISTING = auto()
    # The oracle has no size of its own, and its witnesses are the minimal sets that say yes. One
    # oracle serves the whole run: `contains` is the monotone test, and a listing has every size.
    MONOTONE = auto()


EVERY_ABILITY = Ability.INCLUSION | Ability.EXTENSION | Ability.LISTING
_EXACT = partial(always, Rates())


@dataclass(frozen=True)
class Backend:
    """A picklable recipe for one problem's oracles. Each run builds its own from it."""

    name: str
    abilities: Ability
    build: Callable[[Scope, Checkpoint], Oracle]
    # By the size of a witness.
    rates: Callable[[int], Rates] = _EXACT
    # May a witness have `scope.size` elements or more, and hold none of `scope.avoiding`? A no
    # spares a search for minimal witnesses all the remaining sizes.
    any_from: Callable[[Scope, Checkpoint], bool] | None = None
    # Its calls share no state and release the GIL, so threads can make several at once.
    threaded: bool = False
    # Its calls run a user's function, which calls no checkpoint.
    runs_user_code: bool = False
