"""What a user can ask of a problem, and how a count is read off a run."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass

from witenum.core.count import Count
from witenum.engine.plan import Plan
from witenum.engine.state import RunState
from witenum_oracles.protocols import Batch


class Listing:
    error = None
    needs_witnesses = True


@dataclass(frozen=True)
class Counting:
    at_most: int | None
    # The share of the witnesses that may be left out, where that saves calls.
    error: float | None
    needs_witnesses = False


@dataclass(frozen=True)
class Estimating:
    error: float
    needs_witnesses = False


def counted(plan: Plan, state: RunState, batches: Generator[Batch, None, None]) -> Count:
    at_most = plan.verb.at_most if isinstance(plan.verb, Counting) else None
    with closing(batches):
        for _ in batches:
            if at_most is not None and state.found > at_most:
                return Count(at_most, "more-than", _chance_of_false_witness(plan, state))
    if state.count is not None:
        return state.count
    if not state.complete:
        return Count(state.found, "at-least", _chance_of_false_witness(plan, state))
    may_miss = plan.options.guarantee == "each" and state.epsilon
    return Count(state.found, "estimate" if may_miss else "exact", state.epsilon, low=state.found)


def _chance_of_false_witness(plan: Plan, state: RunState) -> float:
    """A missed witness leaves a lower bound true, but not one that was taken for minimal."""
    false_yeses = plan.rates.false_positive and not plan.definition.trust.verify
    return state.epsilon if false_yeses or plan.definition.selection.minimal else 0.0
