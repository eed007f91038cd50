"""What a user can ask of a problem, and how its result is read off a run."""

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import chain
from typing import Literal

from witenum.core.count import Count
from witenum.core.objective import Exact, Objective
from witenum.engine.plan import Plan
from witenum.engine.state import RunState
from witenum.errors import Incomplete
from witenum_oracles.protocols import Batch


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
    by: Literal["size", "element"]
    error = None
    needs_all = True

    @property
    def needs_witnesses(self) -> bool:
        return self.by == "element"


@dataclass(frozen=True)
class Drawing:
    n: int
    error = None
    needs_witnesses = needs_all = True


@dataclass(frozen=True)
class Ranking:
    objective: Objective
    # The list ends this share of the best cost away from it.
    within: Exact | None
    error = None
    needs_witnesses = needs_all = True


@dataclass(frozen=True)
class RankedBatch(Batch):
    """For `Ranking`: the next witnesses, and their costs as users see them."""

    costs: Sequence[float] = ()


def counted(plan: Plan, state: RunState, batches: Generator[Batch, None, None]) -> Count:
    at_most = plan.verb.at_most if isinstance(plan.verb, Counting) else None
    with closing(batches):
        for _ in batches:
            if at_most is not None and state.found > at_most:
                return Count(at_most, "more-than", _chance_of_false_witness(plan, state))
    if state.count is not None:
        return state.count
    if not state.complete:
        low, high = state.interval or (0, None)
        high = None if high is None else max(high, state.found)
        epsilon = _chance_of_false_witness(plan, state)
        return Count(state.found, "at-least", epsilon, low=low, high=high)
    may_miss = plan.options.guarantee == "each" and state.epsilon
    return Count(state.found, "estimate" if may_miss else "exact", state.epsilon, low=state.found)


def tallied(plan: Plan, state: RunState, batches: Generator[Batch, None, None]) -> dict[int, int]:
    """By each size that has witnesses, ascending, or by every element's index."""
    with closing(batches):
        if plan.verb.needs_witnesses:
            counts = _by_element(len(plan.definition.universe), batches)
        else:
            counts = _by_size(state, batches)
    _require_all(state, "counts")
    return counts if state.tally is None else state.tally


def drawn(
    plan: Plan, state: RunState, batches: Generator[Batch, None, None]
) -> list[tuple[int, ...]]:
    from witenum.strategies.sampling.reservoir import Reservoir  # It needs NumPy.

    assert isinstance(plan.verb, Drawing)
    reservoir = Reservoir(plan.verb.n, len(plan.definition.universe), plan.options.seed)
    with closing(batches):
        if not plan.verb.n:
            return []
        for batch in batches:
            reservoir.add(batch.rows)
    if state.sample is not None:
        return state.sample
    _require_all(state, "sample")
    return reservoir.sample()


def _by_size(state: RunState, batches: Iterator[Batch]) -> dict[int, int]:
    counts: Counter[int] = Counter()
    for batch in batches:
        if not isinstance(batch.rows, list):
            counts[batch.rows.shape[1]] += batch.count
        elif batch.rows:
            counts.update(map(len, batch.rows))
        else:
            counts[state.size or 0] += batch.count
    return dict(sorted(counts.items()))


def _by_element(elements: int, batches: Iterator[Batch]) -> dict[int, int]:
    import numpy as np

    counts = np.zeros(elements, np.int64)
    for batch in batches:
        rows = batch.rows
        flat = np.fromiter(chain.from_iterable(rows), np.intp) if isinstance(rows, list) else rows
        np.add.at(counts, flat.ravel(), 1)
    return dict(enumerate(counts.tolist()))


def _require_all(state: RunState, result: str) -> None:
    if state.stopped_by:
        raise Incomplete(f"{state.stopped_by} stopped the search before it had the {result}")
    if not state.complete:
        raise Incomplete(f"the oracle had no answer on some sets, which would skew the {result}")


def _chance_of_false_witness(plan: Plan, state: RunState) -> float:
    """A missed witness leaves a lower bound true, but not one that was taken for minimal."""
    false_yeses = plan.rates.false_positive and not plan.definition.trust.verify
    return state.epsilon if false_yeses or plan.definition.selection.minimal else 0.0
