"""The result of counting."""

from dataclasses import dataclass
from typing import Literal

from witenum.errors import Incomplete

_WORDING = {"exact": "", "more-than": "more than ", "at-least": "at least ", "estimate": "about "}


@dataclass(frozen=True)
class Count:
    """A number of witnesses, and how to read it.

    `kind` is "exact", "more-than" (there are more than `at_most`), "at-least" (a limit stopped the
    search) or "estimate". `epsilon` is the chance that it is wrong: 0 when it is certain.
    """

    value: int
    kind: Literal["exact", "more-than", "at-least", "estimate"]
    epsilon: float = 0.0

    def __int__(self) -> int:
        if self.kind in ("more-than", "at-least"):
            raise Incomplete(f"the count is only known to be {self}; its bound is in .value")
        return self.value

    def __str__(self) -> str:
        return f"{_WORDING[self.kind]}{self.value}"
