"""What an oracle can be asked, and the recipe that builds one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import TYPE_CHECKING, Protocol, TypeAlias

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

    An oracle without the EXTENSION ability ignores `holding`, and its asker must filter.
    """

    size: int
    holding: Subset = EMPTY


@dataclass(frozen=True)
class Batch:
    """What one call of a listing oracle found.

    `rows` may be empty if only a count was wanted. `last` marks a part's final batch, so that the
    driver knows that it is done without spending another call.
    """

    count: int
    rows: Rows
    last: bool


class Oracle(Protocol):
    def close(self) -> None:
        """Free the solvers."""


class InclusionOracle(Oracle, Protocol):
    def contains(self, within: Subset) -> bool:
        """Is there a witness inside `within`?"""


class ExtensionOracle(InclusionOracle, Protocol):
    def extends(self, holding: Subset, within: Subset) -> bool:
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


EVERY_ABILITY = Ability.INCLUSION | Ability.EXTENSION | Ability.LISTING


@dataclass(frozen=True)
class Backend:
    """A picklable recipe for one problem's oracles. Each run builds its own from it."""

    name: str
    abilities: Ability
    build: Callable[[Scope, Checkpoint], Oracle]
