"""What a user can ask of a problem."""

from dataclasses import dataclass
from typing import Literal, Protocol

from witenum.core.objective import Exact, Objective


class Verb(Protocol):
    @property
    def needs_witnesses(self) -> bool:
        """Or is their number enough?"""

    @property
    def error(self) -> float | None:
        """The share by which a count may be off."""

    @property
    def needs_all(self) -> bool:
        """Would one missed witness make its result wrong, without its saying so?"""


class Listing:
    error = None
    needs_witnesses = True
    needs_all = False


@dataclass(frozen=True)
class Counting:
    at_most: int | None
    # The share of the witnesses that may be left out, where that saves calls.
    error: float | None
    needs_witnesses = needs_all = False


@dataclass(frozen=True)
class Estimating:
    error: float
    rough: bool = False
    needs_witnesses = needs_all = False


@dataclass(frozen=True)
class Tallying:
    by: Literal["size", "element", "shape"]
    error = None
    needs_all = True

    @property
    def needs_witnesses(self) -> bool:
        return self.by != "size"


@dataclass(frozen=True)
class Sampling:
    n: int
    error = None
    needs_witnesses = needs_all = True


@dataclass(frozen=True)
class Ranking:
    objective: Objective
    # The list ends this share of the best cost away from it.
    within: Exact | None = None
    # Of the ranked witnesses, only those are shown that differ from each earlier one in so many
    # elements, and that hold no element which so many earlier ones hold.
    apart: int = 0
    max_uses: int | None = None
    # Or only those that beat all earlier ones by this other cost.
    second: Objective | None = None
    # Or only those that show another element to be in some witnesses, and not in others.
    for_backbone: bool = False
    # The objective only orders a listing, and users get no costs.
    is_listing: bool = False
    error = None
    needs_witnesses = True

    @property
    def needs_all(self) -> bool:
        return self.for_backbone or not self.is_listing
