"""The collector of rankings: witnesses come in any order, and go out once a bound proves them."""

import math
import warnings
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial

from witenum.core.objective import WeightedObjective
from witenum.engine.best.computed import ComputedKeys
from witenum.engine.best.cost_order import CostOrder
from witenum.engine.best.keys import Keys, plain
from witenum.engine.best.lightest_first import lightest_first
from witenum.engine.best.screening import Screening
from witenum.engine.best.weighted import WeightedKeys
from witenum.engine.choice import methods_for
from witenum.engine.drivers.asking import asked, steering_weights
from witenum.engine.journal.ranks import Ranks
from witenum.engine.listing import ListCollector
from witenum.engine.meter import Stopped
from witenum.engine.plan import Plan
from witenum.engine.search import FIRST_FEW, Search
from witenum.engine.verbs import Ranking
from witenum_oracles.methods import Method, Request, Serves
from witenum_oracles.protocols import Cost, GaveUp, Row, Step, Steps
from witenum_oracles.turns import Turns

# Without a limit, so many witnesses are kept at first. A kernel lists them again far quicker than
# Python keeps them all, and most readers stop early. Each further round keeps this many times more.
_FIRST_CAPACITY = 10_000
_GROWTH = 30
_LARGEST_STEP = 4_096


class BestCollector:
    """Its steps have the next witnesses, with their costs as users see them."""

    _keys: Keys
    _order: CostOrder

    def __init__(self, verb: Ranking) -> None:
        self._verb = verb
        self._ranks: Ranks | None = None
        self._listing: ListCollector | None = None
        self._doubt = (
            verb.objective.doubt if isinstance(verb.objective, WeightedObjective) else None
        )

    def unproven(self) -> list[tuple[Row, float]]:
        """The best witnesses that were met but not proven to come next."""
        met = self._order.unproven() if hasattr(self, "_order") else []
        return [(row, plain(self._keys.cost(key))) for key, row in met]

    def steps(self, search: Search) -> Steps:
        plan, objective, within = search.plan, self._verb.objective, self._verb.within
        if isinstance(objective, WeightedObjective):
            self._keys = WeightedKeys(objective, plan.definition.selection)
        else:
            self._keys = ComputedKeys(objective, search)
        keys = self._keys
        self._order = order = self._new_order(plan)
        request = replace(
            plan.request, ceiling=None if within is None else partial(keys.ceiling, within)
        )
        # Listing keeps its own record, whatever the objective, but other methods have only this.
        only_lists = len(self._methods(search, keys.request(request))) == 1
        if search.journal and not only_lists and plan.rates.exact and keys.identity:
            self._ranks = search.journal.ranks(
                keys.identity, reads_gates=isinstance(keys, ComputedKeys)
            )
            with search.state.meter.replaying():
                entries, through = self._ranks.earlier()
                order.restore(entries, through)
                request = replace(request, known=[row for _, row in entries])
                yield from self._proven(search)
        yield from self._proven(search)
        while not order.is_complete:
            yield from self._in_turns(search, keys.request(replace(request, floor=order.floor)))
            if order.is_complete or not order.needs_room:
                break
            order.reopen(_GROWTH)
            # Another seed makes the workers build new oracles, which have listed nothing yet.
            options = replace(search.plan.options, seed=search.plan.options.seed + 1)
            search = replace(search, plan=replace(plan, options=options))
        search.state.complete = order.is_complete and search.audit()
        if self._ranks and order.is_complete:
            self._ranks.finish(order.ceiling)

    def _new_order(self, plan: Plan) -> CostOrder:
        objective, within, limit = self._verb.objective, self._verb.within, plan.options.limit
        weighted = isinstance(objective, WeightedObjective)
        lists_quickly = (
            weighted and plan.backend.threaded and plan.rates.exact and not plan.first_task
        )
        return CostOrder(
            math.inf if limit is None else limit,
            _FIRST_CAPACITY if lists_quickly and limit is None else math.inf,
            None if within is None else partial(self._keys.ceiling, within),
            # Past a share of 1, a best that is further below zero has a higher ceiling.
            ceiling_only_falls=within is not None and within <= 1,
            exact=isinstance(objective, WeightedObjective) or not objective.tolerance,
        )

    def _methods(self, search: Search, request: Request) -> list[Method]:
        row = "listing", search.plan.backend.name, Serves.RANKING
        own = [Method(*row, lambda *_: self._listed(search, request))]
        if isinstance(self._keys, WeightedKeys):
            own += lightest_first(search, self._keys, self._order)
        return methods_for(search.plan, request, [Serves.RANKING], own)

    def _in_turns(self, search: Search, request: Request) -> Steps:
        """It ends when no method gets any further, or when the order needs more room."""
        order, state, methods = self._order, search.state, self._methods(search, request)
        screenings = {
            each: Screening(search, each) for each in methods if search.plan.is_in_table(each)
        }
        # Nearly all that a method finds may fail its screening, so then listing never waits.
        if any(each.tests for each in screenings.values()) and not search.plan.switch.alone:
            methods.sort(key=lambda each: each in screenings)
        with closing(Turns[Method]()) as turns, suppress(GaveUp):
            for method in methods:
                steps = search.steps_of(method, request)
                if method in screenings:
                    steps = self._ranked(steps, screenings[method])
                turns.add(method, steps, method.share, search.set_up_of(method, request))
            for method, step in turns:
                if step.bound > order.bound or not state.found:
                    listing = self._listing if method.name == "listing" else None
                    state.method = listing.method if listing else method
                order.bound = max(order.bound, step.bound)
                yield from self._proven(search)
                if order.is_complete or order.needs_room:
                    return

    def _ranked(self, steps: Steps, screening: Screening) -> Steps:
        passes = screening.is_witness if screening.tests else None
        with closing(steps):
            for step in steps:
                work = step.work + self._keys.enter_ranked(step, self._order, passes)
                bound = self._keys.bound(step.bound)
                yield Step(work + screening.take_work(), bound=bound, credit=step.credit)
        yield Step(bound=math.inf)

    def _listed(self, search: Search, request: Request) -> Steps:
        """A list by size proves only as much as the lightest sets of the sizes that are left."""
        plan, keys, undecided = search.plan, self._keys, search.state.undecided
        plan = replace(plan, options=replace(plan.options, limit=None))
        # Only a strategy's candidates stand for themselves alone.
        hide = plan.definition.selection.minimal or plan.all_sizes_at_once or not plan.first_task
        largest, driver = plan.definition.selection.sizes[-1], None

        def doubts() -> Iterator[Cost]:
            for row in undecided:
                yield keys.least_of_undecided(row, with_supersets=hide and len(row) < largest)

        if (first_task := plan.first_task) and (weights := steering_weights(plan, request)):
            plan = replace(plan, options=replace(plan.options, order="any"))
            driver = partial(asked, first_task, weights=weights)
        self._listing, smallest = ListCollector(replace(search, plan=plan), driver), 0
        with closing(self._listing.steps()) as steps:
            for step in steps:
                yield from map(Step, keys.enter(step.rows, self._order))
                if step.bound > smallest:
                    smallest = int(min([step.bound, *map(len, undecided)]))
                bound = keys.least_of_size(smallest)
                if driver:
                    bound = max(bound, min([keys.bound(search.state.ranked), *doubts()]))
                yield Step(step.work, bound=bound, credit=step.credit)
        yield Step(bound=min(doubts(), default=math.inf))
        raise GaveUp  # With doubts left, another method may yet prove more.

    def _proven(self, search: Search) -> Steps:
        order = self._order
        while order.left and order.has_proven:
            if search.inferring and (few := FIRST_FEW - search.state.found) > 0:
                search.confirm([row for _, row in order.next_proven(few)])
            entries = order.release(_LARGEST_STEP)
            rows = [row for _, row in entries]
            if not order.left or order.is_complete:
                search.audit()
            if self._ranks:
                self._ranks.add(entries)
            if self._doubt and (doubt := next(filter(None, map(self._doubt, rows)), None)):
                self._doubt = None
                warnings.warn(doubt, stacklevel=1)
            costs = [plain(self._keys.cost(key)) for key, _ in entries]
            yield Step(rows=rows, costs=costs)
            if order.left and order.has_proven:
                search.state.meter.checkpoint()
        if not order.left:
            raise Stopped("limit")
