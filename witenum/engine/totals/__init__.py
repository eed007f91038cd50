"""The collector of counts and samples: listing takes turns with the methods that need no list.

Listing wins where witnesses are few, a counter where the problem falls into pieces, and sampling
where witnesses are common.
"""

import math
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any

from witenum.core.count import Count
from witenum.engine.best import every_witness
from witenum.engine.choice import methods_for
from witenum.engine.drivers import Driver
from witenum.engine.drivers.asking import asked
from witenum.engine.meter import Stopped
from witenum.engine.plan import Plan
from witenum.engine.search import FIRST_FEW, Search, run_steps
from witenum.engine.state import RunState
from witenum.engine.totals.rough import rough_methods
from witenum.engine.totals.sampling import Sampler
from witenum.engine.verbs import Counting, Estimating, Sampling, Tallying
from witenum.errors import Incomplete
from witenum.strategies.meeks.bounded import OverBudget
from witenum_oracles.counting import missing_package
from witenum_oracles.counting.counter import ANY_SIZE
from witenum_oracles.methods import Method, Request, Serves, Totals
from witenum_oracles.protocols import Row, Step, Steps
from witenum_oracles.turns import ALONE, Turns


class TotalCollector:
    """Each of `count`, `tally` and `sample` takes a run that hasn't begun to its end."""

    def __init__(self, plan: Plan, state: RunState) -> None:
        self._plan = plan
        self._state = state
        self._driver: Driver | None = None
        self._sampler = Sampler()
        self._at_most = plan.verb.at_most if isinstance(plan.verb, Counting) else None
        # The sample of what has been listed.
        self._drawn: Callable[[], list[Row]] = list
        # From a method that ended before the listing did.
        self._result: Totals | Count | list[Row] | None = None
        # The methods that took turns, and how many witnesses those without a list know of.
        self._methods: list[Method] = []
        self._at_least = 0

    def count(self) -> Count:
        plan, state, at_most = self._plan, self._state, self._at_most
        missed = self._bound_the_strategy(at_most)
        try:
            with closing(self._steps()) as steps:
                for _ in steps:
                    if at_most is not None and state.found > at_most:
                        return Count(at_most, "more-than", self._chance_of_false_witness())
        except OverBudget:
            return Count(at_most or 0, "more-than", plan.options.epsilon)
        if isinstance(self._result, Count):
            return self._result
        if not state.complete:
            self._name_what_is_missing()
            low, high = self._sampler.interval(found := max(state.found, self._at_least))
            return Count(found, "at-least", self._chance_of_false_witness(), low=low, high=high)
        high = math.floor(state.found / (1 - Fraction(str(missed)))) if missed else None
        may_miss = missed or (plan.options.guarantee == "each" and state.epsilon)
        if may_miss:
            return Count(state.found, "estimate", state.epsilon, low=state.found, high=high)
        return Count(state.found, "exact", state.epsilon, low=state.found)

    def tally(self) -> dict[Any, int]:
        """By each size or shape that has witnesses, ascending, or by every element's index."""
        if self._plan.verb == Tallying("shape"):
            return self._census()
        by_element, state = self._plan.verb.needs_witnesses, self._state
        with closing(self._steps()) as steps:
            elements = len(self._plan.definition.universe)
            counts = _by_element(elements, steps) if by_element else _by_size(state, steps)
        self._require_all("counts")
        if isinstance(totals := self._result, Totals):
            return dict(enumerate(totals.by_element or ())) if by_element else totals.by_size
        return counts

    def sample(self) -> list[Row]:
        from witenum.strategies.sampling.reservoir import Reservoir  # It needs NumPy.

        plan = self._plan
        assert isinstance(plan.verb, Sampling)
        if not plan.verb.n:
            return []
        reservoir = Reservoir(plan.verb.n, len(plan.definition.universe), plan.options.seed)
        self._drawn = reservoir.sample
        with closing(self._steps()) as steps:
            for step in steps:
                if len(step.rows):
                    reservoir.add(step.rows)
        drawn = self._result.sample if isinstance(self._result, Totals) else self._result
        if isinstance(drawn, list):
            return drawn
        self._require_all("sample")
        return reservoir.sample()

    def _census(self) -> dict[Any, int]:
        assert self._plan.definition.shape_counter
        counts, shapes_of = Counter[Any](), self._plan.definition.shape_counter()
        with closing(self._steps()) as steps:
            for rows in chain.from_iterable(step.by_size() for step in steps):
                counts.update(shapes_of(rows))
        self._require_all("counts")
        found = self._result.by_shape or {} if isinstance(self._result, Totals) else counts
        return dict(sorted(found.items(), key=lambda item: (len(item[0]), item[0])))

    def _steps(self) -> Steps:
        return run_steps(self._plan, self._state, self._in_turns)

    def _in_turns(self, search: Search) -> Steps:
        plan, state, request = search.plan, search.state, _request(search.plan)
        steps = _told_late(every_witness(search, self._driver))
        listing = Method("listing", plan.backend.name, Serves.TOTALS, lambda *_: steps)
        methods = [listing]
        if request.sizes and not (search.journal and search.journal.has_finished(request.sizes)):
            own = [listing, *self._sampler.methods(search), *rough_methods(search)]
            methods = methods_for(plan, request, [Serves.TOTALS], own)
        self._methods = sorted(methods, key=lambda each: (each.share != ALONE, each is not listing))
        with closing(Turns[Method]()) as turns:
            for method in self._methods:
                # A counter works in this thread, while the listing's work is spread over all jobs.
                share = method.share / (plan.options.jobs if plan.is_in_table(method) else 1)
                set_up = search.set_up_of(method, request)
                turns.add(method, search.steps_of(method, request), share, set_up)
            for method, step in turns:
                if method is listing:
                    if self._at_most is not None and state.found + step.count > self._at_most:
                        search.audit()
                    yield step
                elif not state.found:
                    state.method = method
                    self._at_least = max(self._at_least, step.counted)
        if turns.winner is not listing:
            state.method, self._result = turns.winner, turns.result
            search.audit()
        elif search.inferring:
            search.confirm(self._drawn()[:FIRST_FEW])
        if isinstance(totals := self._result, Totals) and totals.is_estimate:
            self._result = _estimate(search, sum(totals.by_size.values()))
        elif isinstance(totals, Totals):
            yield from _the_rest(search, totals.by_size)

    def _name_what_is_missing(self) -> None:
        for method in self._methods:
            if self._state.stopped_by == "timeout" and (package := missing_package(method.name)):
                warnings.warn(
                    f"the count ran out of time, and {method.name} may be quicker; install "
                    f"{package}, on a system that it supports",
                    stacklevel=1,
                )

    def _bound_the_strategy(self, at_most: int | None) -> float | None:
        """A strategy may have its own way to count up to a bound. Returns the share it may miss."""
        plan, start = self._plan, self._plan.strategy.start_bounded
        if at_most is None or not start:
            return None
        selection, trust = plan.definition.selection, plan.definition.trust
        # The budget rests on the number of witnesses that the oracle knows, so all must count.
        narrowed = selection.minimal or selection.holding or selection.excluded or plan.needs_filter
        budget = at_most if trust.monotone and not (narrowed or trust.verify) else None
        # A journal would pass the shorter list on as a whole one. And the share that is left out
        # might be just those that meet the requirements.
        may_miss = plan.rates.false_negative and plan.options.journal is None
        error = plan.verb.error if may_miss and not plan.needs_filter else None
        self._driver = partial(asked, lambda goal: start(goal, budget, error))
        return error

    def _require_all(self, result: str) -> None:
        if stopped_by := self._state.stopped_by:
            raise Incomplete(f"{stopped_by} stopped the search before it had the {result}")
        if not self._state.complete:
            raise Incomplete(
                f"the oracle had no answer on some sets, which would skew the {result}"
            )

    def _chance_of_false_witness(self) -> float:
        """A missed witness leaves a lower bound true, but not one that was taken for minimal."""
        plan = self._plan
        false_yeses = plan.rates.false_positive and not plan.definition.trust.verify
        return self._state.epsilon if false_yeses or plan.definition.selection.minimal else 0.0


def _request(plan: Plan) -> Request:
    verb, options = plan.verb, plan.options
    by = verb.by if isinstance(verb, Tallying) else None
    # A method that goes by the clock would make a run that `max_calls` stops unrepeatable.
    error = verb.error if isinstance(verb, Estimating) else 0.0
    return replace(
        plan.request,
        # A journal keeps a count by size.
        by_size=by == "size" or (plan.counts_only and options.journal is not None),
        by_element=by == "element",
        by_shape=by == "shape",
        draws=verb.n if isinstance(verb, Sampling) else None,
        error=None if verb.needs_all or options.max_calls is not None else error,
        # The other half is the sampler's.
        risk=options.epsilon / 2,
    )


def _estimate(search: Search, value: int) -> Count:
    """From a value that is off by a factor of at most 1 + `error`."""
    factor, found = 1 + Fraction(str(search.plan.verb.error)), search.state.found
    ends = math.floor(value / factor), value, math.ceil(value * factor)
    low, value, high = (max(each, found) for each in ends)
    return Count(value, "estimate", search.plan.options.epsilon, low=low, high=high)


def _the_rest(search: Search, counts: dict[int, int]) -> Steps:
    """What a counter adds to the witnesses so far. `limit` cuts it off as it does a listing."""
    plan, state = search.plan, search.state
    # A count's record holds no witnesses, and only such a record may be called finished.
    if search.journal and plan.counts_only and ANY_SIZE not in counts:
        for size in plan.definition.possible_sizes:
            if not (record := search.journal.size_record(size)).finished:
                record.finish(counts.get(size, 0))
    rest = sum(counts.values()) - state.found
    yield Step(counted=rest if state.room is None else min(rest, state.room))
    if state.room is not None and state.room <= rest:
        raise Stopped("limit")
    state.finish()


def _told_late(steps: Steps) -> Steps:
    """A step's work earns the other methods turns only once it is known not to be the last."""
    untold = 0
    with closing(steps):
        for step in steps:
            if work := step.work - step.credit:
                step, untold = step._replace(credit=step.work - untold), work
            yield step


def _by_size(state: RunState, steps: Iterator[Step]) -> dict[int, int]:
    counts: Counter[int] = Counter()
    for step in steps:
        for rows in step.by_size():
            counts[len(rows[0])] += len(rows)
        if step.counted:
            counts[state.size or 0] += step.counted
    return dict(sorted(counts.items()))


def _by_element(elements: int, steps: Iterator[Step]) -> dict[int, int]:
    import numpy as np

    counts = np.zeros(elements, np.int64)
    for rows in (step.rows for step in steps if len(step.rows)):
        flat = np.fromiter(chain.from_iterable(rows), np.intp) if isinstance(rows, list) else rows
        np.add.at(counts, flat.ravel(), 1)
    return dict(enumerate(counts.tolist()))
