"""Listing one size after another, upward. It serves every verb and every problem.

Methods that only bound the sizes may rule some out. That can cost more than the sizes that it
saves, so they take turns with the search, and only while it finds nothing.
"""

import math
from contextlib import closing
from dataclasses import replace

from witenum.engine.choice import methods_for
from witenum.engine.drivers import Driver
from witenum.engine.search import Search
from witenum.engine.stages import Selecting, search_scope, verifying
from witenum_oracles.methods import Method, Request, Serves
from witenum_oracles.protocols import Cost, GaveUp, Row, Scope, Step, Steps
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import Subset, subset_of
from witenum_oracles.turns import MINOR, Turns

# With fewer sizes left, bounds can save less, and get a minor share.
_MANY_SIZES = 16
_WORK_TO_TELL_MINIMAL = 10


class SizeAfterSize:
    def __init__(self, search: Search, driver: Driver) -> None:
        plan = search.plan
        self._search = search
        self._driver = driver
        self._selecting = Selecting(search)
        self._filters = verifying(search)
        self._minimality: _Minimality | None = None
        sizes = plan.definition.possible_sizes
        if plan.all_sizes_at_once:
            sizes = sizes[-1:]
        elif plan.definition.selection.minimal and sizes and not plan.method:
            # Smaller sets make others not minimal, selected or not.
            sizes = range(plan.definition.selection.holding.bit_count(), sizes.stop)
            self._minimality = _Minimality(search)
            self._filters.append(self._minimality.stage)
        self._sizes = sizes
        self._size = sizes.start
        # No witness that is left has a size outside these.
        self._low: Cost = (plan.definition.gapless_from or 0) if sizes[1:] else 0
        self._high = math.inf

    def steps(self) -> Steps:
        while self._size in self._sizes:
            with closing(Turns[Method | None]()) as turns:
                self._add_bounds(turns)
                turns.add(None, self._to_the_next_witnesses())
                for method, step in turns:
                    if method:
                        self._low = max(self._low, step.bound)
                        self._high = min(self._high, step.largest)
                        # The search pays for them, so they earn no other method a turn.
                        step = Step(step.work, credit=step.work)
                    if step.count or (method and self._first_open not in self._sizes):
                        turns.keep_only(None)
                    yield self._selecting.shown(step)

    def _scope_of(self, size: int) -> Scope | None:
        """None if it is known that no witness is left."""
        return self._minimality.scope(size) if self._minimality else self._search.plan.scope(size)

    def _add_bounds(self, turns: Turns[Method | None]) -> None:
        plan, left = self._search.plan, range(self._first_open, self._sizes.stop)
        if self._sizes[1:] and left and (scope := self._scope_of(self._size)):
            request = replace(plan.request, sizes=left, avoiding=scope.avoiding)
            for method in methods_for(plan, request, [Serves.SIZES]):
                share = method.share * (1 if len(left) > _MANY_SIZES else MINOR)
                turns.add(method, self._bounds(method, request), share, method.set_up)

    def _bounds(self, method: Method, request: Request) -> Steps:
        yield from self._search.steps_of(method, request)
        raise GaveUp  # Its end is not the listing's.

    def _to_the_next_witnesses(self) -> Steps:
        """It ends after the first size that has any."""
        search, options, found = self._search, self._search.plan.options, False
        # Other workers would go on with their jobs.
        can_stop = options.jobs == 1 and options.executor is None
        while not found and (size := self._size) in self._sizes:
            scope = self._scope_of(size)
            self._size = self._first_open if scope else self._sizes.stop
            if scope and self._size == size:
                search.state.size, search.state.share = size, None
                steps = search_scope(search, scope, self._driver, self._filters, self._selecting)
                with closing(steps):
                    for step in steps:
                        if self._minimality:
                            self._minimality.found += map(subset_of, step.tuples())
                        found |= bool(step.count)
                        yield step
                        if can_stop and not found and self._first_open > size:
                            break
                    else:
                        self._size += 1
                        self._high = size if not found and self._ends_at_a_gap() else self._high
            elif search.journal:
                search.journal.finish_empty(range(size, self._size))
            if self._size > size:
                yield Step(bound=self._size)

    @property
    def _first_open(self) -> int:
        """The first size, from the present one on, that isn't ruled out; or the end of them."""
        first = max(self._size, self._low)
        return int(first) if first <= min(self._high, self._sizes[-1]) else self._sizes.stop

    def _ends_at_a_gap(self) -> bool:
        """Does a size without a witness show that no larger one has any?"""
        plan, undecided = self._search.plan, self._search.state.undecided
        is_gapless = plan.definition.gapless_from is not None and not plan.definition.requirements
        return is_gapless and plan.rates.exact and not (plan.strategy.takes_risks or undecided)


class _Minimality:
    """A witness that isn't minimal holds one that is, and that one was found at a smaller size.

    It can have been missed if a set is undecided; or with `containing`, since the search sees just
    the witnesses that hold those elements. Then exact oracles for the smaller sizes are asked about
    each candidate.
    """

    def __init__(self, search: Search) -> None:
        self.found: list[Subset] = []
        self._search = search
        self._holding = search.plan.definition.selection.holding
        self._smaller = SubsetIndex()
        self._exact_gate = search.gates_by_size(search.plan.definition.backends[0])

    def scope(self, size: int) -> Scope | None:
        """None if plainly no minimal set has this size or more."""
        plan = self._search.plan
        for witness in self.found[len(self._smaller.sets) :]:
            self._smaller.add(witness)
        # An element that is a witness by itself is in no larger minimal one.
        usable = len(plan.definition.universe) - len(self._smaller.by_size[1])
        if usable < size or self._smaller.any_inside(self._holding):
            return None
        return replace(plan.scope(size), avoiding=tuple(self.found))

    def stage(self, step: Step) -> Step:
        work = step.work + _WORK_TO_TELL_MINIMAL * step.count
        return step._replace(work=work).keeping(self._is_minimal)

    def _is_minimal(self, row: Row) -> bool:
        witness, state, reason = subset_of(row), self._search.state, None
        state.meter.checkpoint()
        if self._smaller.any_inside(witness):
            return False
        for size in range(len(row) if self._holding or state.undecided else 0):
            if (answer := self._exact_gate(size).ask(witness)).yes:
                return False
            reason = answer.reason if answer.unknown else reason
        if reason is not None:
            state.undecided[row] = f"it may not be minimal: {reason}"
        return reason is None
