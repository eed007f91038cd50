"""What a search can end in besides a list: one witness, or a number."""

from contextlib import closing
from dataclasses import dataclass
from typing import Literal

from witenum.engine.search import Search
from witenum.errors import Incomplete
from witenum.universe import Witness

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


def first_witness(search: Search) -> Witness | None:
    with closing(search.batches()) as batches:
        for batch in batches:
            return search.definition.universe.witnesses(batch.rows[:1])[0]
    if search.stopped_by:
        raise Incomplete(
            f"{search.stopped_by.value} stopped the search before it found a witness; "
            f"there may still be one"
        )
    if search.undecided:
        raise Incomplete("no witness was found, but the oracle had no answer on some candidates")
    return None


def count_witnesses(search: Search, at_most: int | None) -> Count:
    with closing(search.batches(counting=True)) as batches:
        for _ in batches:
            if at_most is not None and search.found > at_most:
                return Count(at_most, "more-than")
    return Count(search.found, "exact" if search.complete else "at-least")
