"""What a search can end in besides a list: one witness, or a number."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Literal

from witenum.arguments import fraction
from witenum.engine.search import Search
from witenum.errors import Incomplete, InputError
from witenum.strategies.meeks import meeks
from witenum.strategies.meeks.bounded import BoundedCount, OverBudget, allowing_misses
from witenum.strategies.tasks import Goal, Task
from witenum.universe import Witness
from witenum_oracles.protocols import Rates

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


def count_witnesses(search: Search, at_most: int | None, error: float | None = None) -> Count:
    """With `error`, the count may leave out that share of the witnesses, where that saves calls."""
    if error is not None:
        error = fraction("error", error)
        require_whole_guarantee(search)
        if at_most is None:
            raise InputError("error needs at_most; for an estimate with no bound, use estimate")
    may_miss = search.options.guarantee == "each"
    if at_most is not None and search.strategy.name == "meeks":
        may_miss |= _bound_meeks(search, at_most, error)
    try:
        with closing(search.batches(counting=True)) as batches:
            for _ in batches:
                if at_most is not None and search.found > at_most:
                    return Count(at_most, "more-than", _chance_of_false_witness(search))
    except OverBudget:
        assert at_most is not None
        return Count(at_most, "more-than", search.options.epsilon)
    if not search.complete:
        return Count(search.found, "at-least", _chance_of_false_witness(search))
    return Count(
        search.found, "estimate" if may_miss and search.epsilon else "exact", search.epsilon
    )


def require_whole_guarantee(search: Search) -> None:
    if search.options.guarantee == "each":
        raise InputError('an error bounds the whole count, so it can\'t go with guarantee="each"')


def _bound_meeks(search: Search, at_most: int, error: float | None) -> bool:
    """Have the search count as Theorems 6.1 and 6.2 do. Returns whether it may miss witnesses."""
    selection, cautions = search.definition.selection, search.definition.cautions
    # The budget rests on the number of witnesses that the oracle knows, so the run must count all.
    budgeted = cautions.monotone and not (selection.minimal or selection.holding or cautions.verify)
    # A journal would pass the shorter list on to a later run as a whole one.
    if search.options.journal is not None or not any(r.false_negative for r in _rates(search)):
        error = None

    def start(goal: Goal) -> Task:
        goal = allowing_misses(goal, error) if error else goal
        return BoundedCount(goal, at_most).run() if budgeted else meeks(goal)

    search.first_task = start
    return error is not None


def _chance_of_false_witness(search: Search) -> float:
    """A missed witness leaves a lower bound true, but not one that was taken for minimal."""
    definition, rates = search.definition, _rates(search)
    if definition.selection.minimal:
        return search.epsilon
    doubtful = any(each.false_positive for each in rates) and not definition.cautions.verify
    return search.epsilon if doubtful else 0.0


def _rates(search: Search) -> Iterator[Rates]:
    return map(search.backend.rates, search.definition.possible_sizes)
