"""The result of counting."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from witenum.errors import Incomplete

_WORDING = {
    "exact": "",
    "more-than": "more than ",
    "at-least": "at least ",
    "estimate": "about ",
    "rough": "roughly ",
}


@dataclass(frozen=True, eq=False, repr=False)
class Count:
    """A number of witnesses, and how to read it.

    `kind` is "exact", "more-than" (there are more than `at_most`), "at-least" (a limit stopped the
    search), "estimate" or "rough". `epsilon` is the chance that it is wrong: 0 when it is certain.
    The true number is from `low` to `high`, which is None where nothing bounds it.

    An exact count equals its integer, and is false when that is 0.
    """

    value: int
    kind: Literal["exact", "more-than", "at-least", "estimate", "rough"]
    epsilon: float = 0.0
    low: int = field(default=0, kw_only=True)
    high: int | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.kind in ("exact", "at-least", "more-than"):
            object.__setattr__(self, "low", max(self.low, self.value + (self.kind == "more-than")))
        if self.kind == "exact":
            object.__setattr__(self, "high", self.value)

    def __int__(self) -> int:
        if self.kind in ("more-than", "at-least"):
            raise Incomplete(f"the count is only known to be {self}; its bound is in .value")
        return self.value

    def __bool__(self) -> bool:
        return self.kind != "exact" or self.value != 0

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Count):
            return (self.value, self.kind, self.epsilon) == (other.value, other.kind, other.epsilon)
        return other == self.value if self.kind == "exact" else NotImplemented

    def __hash__(self) -> int:
        return hash(self.value if self.kind == "exact" else (self.value, self.kind, self.epsilon))

    def __str__(self) -> str:
        return f"{_WORDING[self.kind]}{digits(self.value)}"

    def __repr__(self) -> str:
        return f"Count(value={digits(self.value)}, kind={self.kind!r}, epsilon={self.epsilon!r})"


def digits(number: int, separator: str = "") -> str:
    """In decimal, however long: `str` refuses an integer of more than 4,300 digits."""
    return format(Decimal(number), separator)
