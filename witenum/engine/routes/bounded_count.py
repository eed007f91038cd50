"""Counting up to a bound, with a strategy that has a way of its own to do that."""

import math
from collections.abc import Generator
from fractions import Fraction
from functools import partial

from witenum.core.count import Count
from witenum.engine.drivers.asking import AskingDriver
from witenum.engine.plan import Plan
from witenum.engine.routes.by_size import batches as by_size
from witenum.engine.search import Search
from witenum.engine.verbs import Counting
from witenum.strategies.meeks.bounded import OverBudget
from witenum_oracles.protocols import Batch


def applies(plan: Plan) -> bool:
    bounded = isinstance(plan.verb, Counting) and plan.verb.at_most is not None
    return bounded and plan.strategy.start_bounded is not None


def batches(search: Search) -> Generator[Batch, None, None]:
    plan, state, verb = search.plan, search.state, search.plan.verb
    start = plan.strategy.start_bounded
    assert isinstance(verb, Counting)
    assert start
    selection, trust = plan.definition.selection, plan.definition.trust
    # The budget rests on the number of witnesses that the oracle knows, so the run must count all.
    narrowed = selection.minimal or selection.holding or selection.excluded
    counts_all = trust.monotone and not (narrowed or trust.verify)
    at_most = verb.at_most if counts_all and not plan.needs_filter else None
    # A journal would pass the shorter list on to a later run as a whole one.
    error = verb.error if plan.rates.false_negative and not search.journal else None
    # The share that is left out might be just those that meet the requirements.
    error = None if plan.needs_filter else error
    try:
        driver = partial(AskingDriver, lambda goal: start(goal, at_most, error))
        yield from by_size(search, driver)
    except OverBudget:
        state.count = Count(at_most or 0, "more-than", plan.options.epsilon)
    if error and state.complete:
        high = math.floor(state.found / (1 - Fraction(str(error))))
        state.count = Count(state.found, "estimate", state.epsilon, low=state.found, high=high)
