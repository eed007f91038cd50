"""The collector of rankings: witnesses come in any order, and go out once a bound proves them."""

import math
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import Any, cast

from witenum.core.objective import WeightedObjective
from witenum.engine.best.choosers import Chooser, NoSecondCost
from witenum.engine.best.cost_order import CostOrder
from witenum.engine.best.keys import Keys
from witenum.engine.best.near_best import best_witness, listed_near_best, on_base
from witenum.engine.best.output import Output, chooser_of, keys_of
from witenum.engine.best.partial_lists import PartialLists
from witenum.engine.best.restrictions import Restrictions
from witenum.engine.best.screening import Screening
from witenum.engine.best.weighted import WeightedKeys
from witenum.engine.choice import methods_for
from witenum.engine.drivers import Driver
from witenum.engine.drivers.asking import asked, steering_weights
from witenum.engine.listing import ListCollector, listed_to_the_end
from witenum.engine.meter import Stopped
from witenum.engine.plan import Plan
from witenum.engine.search import Search
from witenum.engine.verbs import Ranking
from witenum_oracles.methods import Method, Request, Serves
from witenum_oracles.protocols import Cost, GaveUp, Row, Step, Steps
from witenum_oracles.rules import Rule, RuleUse
from witenum_oracles.turns import Turns

# Without a limit, so many witnesses are kept at first. A kernel lists them again far quicker than
# Python keeps them all, and most readers stop early. Each further round keeps this many times more.
_FIRST_CAPACITY = 10_000
_GROWTH = 30
# But the rules that a chooser adds in one round filter the next.
_GROWTH_IF_CHOSEN = 2
# A chooser's next witness is much like its last. So the method that has given them for the least
# work isn't charged for this share of it. More leaves the others less chance to overtake it.
_CREDIT = 7 / 8


def every_witness(search: Search, driver: Driver | None = None) -> Steps:
    """The run's own list, for a verb that takes it in any order."""
    state = search.state
    if not (near := search.plan.definition.near_best):
        yield from listed_to_the_end(search, driver)
        return
    with closing(listed_near_best(search, near, ranked)) as steps:
        for step in steps:
            yield step._replace(rows=step.rows[: state.room])
            if state.room is not None and state.room <= step.count:
                raise Stopped("limit")
            state.room = state.room and state.room - step.count
    state.finish()


def ranked(search: Search) -> Steps:
    assert isinstance(search.plan.verb, Ranking)
    return BestCollector(search.plan.verb).steps(search)


class BestCollector:
    """Its steps have the next witnesses, with their costs as users see them."""

    _keys: Keys
    _order: CostOrder
    _output: Output
    # The search whose list is the method `listing`.
    _to_list: Search

    def __init__(self, verb: Ranking) -> None:
        self._verb = verb
        self._listing: ListCollector | None = None

    def unproven(self) -> list[tuple[Row, Any]]:
        """The best witnesses that were met but not proven to come next."""
        return self._output.unproven() if hasattr(self, "_output") else []

    def steps(self, search: Search) -> Steps:
        restrictions = Restrictions(len(search.plan.definition.universe))
        search, ceilings = yield from self._without_near_best(search, restrictions)
        if search.state.undecided:
            return
        plan, within = search.plan, self._verb.within
        self._keys = keys = keys_of(self._verb.objective, search)
        chooser = chooser_of(self._verb, keys, search, restrictions)
        self._order = order = self._new_order(plan, restrictions, chooser)
        self._output = output = Output(self._verb, keys, order, chooser, plan.options.limit)
        requirements = plan.definition.requirements
        adds_rules = bool(chooser and chooser.always_adds_a_rule)
        request = replace(
            plan.request,
            limit=1 if adds_rules else plan.options.limit,
            adds_rules=adds_rules,
            ceiling=None if within is None else partial(keys.ceiling, within),
            further=requirements and requirements.model,
            rules=restrictions.rules,
            for_backbone=self._verb.for_backbone and keys.are_all_equal and not ceilings,
        )
        # Listing keeps its own record, whatever the objective, but other methods have only this.
        # And of witnesses that tie, a chooser must keep the same ones again.
        needs_ranks = chooser or len(self._methods(search, keys.request(request))) > 1
        is_known = keys.identity and (not chooser or chooser.identity)
        if needs_ranks and is_known and plan.rates.exact and not plan.definition.near_best:
            request = replace(request, known=(yield from output.replayed(search, ceilings)))
        with suppress(NoSecondCost):
            yield from output.proven(search)
            while not order.is_complete:
                yield from self._in_turns(search, request)
                if order.is_complete or not order.needs_room:
                    break
                order.reopen(_GROWTH_IF_CHOSEN if chooser else _GROWTH)
                search, self._to_list = map(_with_new_oracles, (search, self._to_list))
            search.state.complete = order.is_complete and search.audit()
            output.finish()
        if search.state.complete and self._verb.is_listing:
            search.state.settle(math.inf)

    def _without_near_best(
        self, search: Search, restrictions: Restrictions
    ) -> Generator[Step, None, tuple[Search, list[object]]]:
        """A base's methods serve `near_best` if it is ranked by its own cost, or that is linear.

        Returns the search on that base, and what tells the ceilings that are now restrictions.
        """
        self._to_list = search
        ceilings: list[object] = []
        while (near := search.plan.definition.near_best) and not search.plan.needs_filter:
            verb, limit = self._verb, search.plan.options.limit
            if near.objective is verb.objective and not ceilings:
                within = near.within if verb.within is None else min(near.within, verb.within)
                self._verb = replace(verb, within=within)
                self._to_list = search = on_base(search, near, self._verb, limit)
                continue
            keys = keys_of(near.objective, search)
            if not isinstance(keys, WeightedKeys) or not keys.rule(0, ""):
                break
            if (row := (yield from best_witness(search, near, ranked))) is None:
                break
            highest = keys.ceiling(near.within, keys.key(row))
            restrictions.add(cast(Rule, keys.rule(highest, f"ceiling {len(ceilings)}")))
            restrictions.tests.append(partial(_is_at_most, keys, highest))
            ceilings.append((keys.identity, highest))
            search = on_base(search, near, verb, limit)
        return search, ceilings

    def _new_order(
        self, plan: Plan, restrictions: Restrictions, chooser: Chooser | None
    ) -> CostOrder:
        objective, within = self._verb.objective, self._verb.within
        limit = None if chooser else plan.options.limit
        weighted = isinstance(objective, WeightedObjective)
        lists_quickly = (
            weighted and plan.backend.threaded and plan.rates.exact and not plan.first_task
        )
        return CostOrder(
            math.inf if limit is None else limit,
            _FIRST_CAPACITY if lists_quickly and limit is None else math.inf,
            None if within is None else partial(self._keys.ceiling, within),
            restrictions,
            # Past a share of 1, a best that is further below zero has a higher ceiling.
            ceiling_only_falls=within is not None and within <= 1,
            exact=isinstance(objective, WeightedObjective) or not objective.tolerance,
            any_order=self._verb.for_backbone,
        )

    def _methods(self, search: Search, request: Request) -> list[Method]:
        row = "listing", search.plan.backend.name, Serves.RANKING
        own = [Method(*row, lambda *_: self._listed(self._to_list, request))]
        if isinstance(self._keys, WeightedKeys):
            own += PartialLists(search, self._keys, self._order, self._output.chooser).methods()
        return methods_for(search.plan, request, [Serves.RANKING], own)

    def _in_turns(self, search: Search, request: Request) -> Steps:
        """It ends when no method gets any further, or when the order needs more room."""
        order, state = self._order, search.state
        methods = self._methods(search, self._from_here(request))
        screenings = {
            each: Screening(search, each) for each in methods if search.plan.is_in_table(each)
        }
        if not search.plan.switch.alone and self._lists_at_once(screenings):
            methods.sort(key=lambda each: each in screenings)
        spent = Counter[Method]()
        with closing(Turns[Method]()) as turns, suppress(GaveUp):
            for method in methods:
                steps = self._started(search, method, request)
                if method in screenings:
                    steps = self._ranked(steps, screenings[method])
                set_up = search.set_up_of(method, self._from_here(request))
                turns.add(method, self._with_filtering(steps), method.share, set_up)
            work, solves, given = (Counter[Method]() for _ in range(3))
            for method, step in turns:
                work[method] += step.work
                solves[method] += step.bound > -math.inf
                if step.bound > order.bound or not state.found:
                    listing = self._listing if method.name == "listing" else None
                    state.method = listing.method if listing else method
                order.bound = max(order.bound, step.bound)
                yield Step(step.work)
                found, spent[method] = state.found, spent[method] + step.work
                yield from self._output.proven(search)
                if self._output.chooser and state.found > found:
                    given[method] += state.found - found
                    is_quickest = method is min(given, key=lambda each: work[each] / given[each])
                    turns.postpone(method, -_CREDIT * is_quickest * spent.pop(method))
                if order.is_complete or order.needs_room:
                    return
                # A loop waits for as long as it would have taken over what another has proven.
                for each in methods if state.found > found else ():
                    if each.work_per_witness and each is not method and each in turns:
                        pace = max(each.work_per_witness(request), work[each] / (solves[each] + 1))
                        turns.postpone(each, (state.found - found) * pace)

    def _lists_at_once(self, screenings: dict[Method, Screening]) -> bool:
        """Listing doesn't wait if it needs no proof, or if the others' sets may be unwanted."""
        verb = self._verb
        if verb.for_backbone and any(each.rule_use is RuleUse.NONE for each in screenings):
            return True
        if self._to_list.plan.definition.near_best or (verb.is_listing and not verb.for_backbone):
            return True
        return any(each.tests for each in screenings.values())

    def _from_here(self, request: Request) -> Request:
        """In a method's own terms, for what is still to come."""
        if chooser := self._output.chooser:
            request = replace(request, known=chooser.kept.copy())
        if chooser and request.ceiling and chooser.kept:
            request = replace(request, ceiling=lambda _: self._order.ceiling)
        return self._keys.request(replace(request, floor=self._order.floor))

    def _started(self, search: Search, method: Method, request: Request) -> Steps:
        """A method that reads the rules only once is started again for each new one."""
        if method.rule_use is RuleUse.NONE and self._output.chooser:
            request = replace(request, limit=None)
        while True:
            rules = len(request.rules)
            with closing(search.steps_of(method, self._from_here(request))) as steps:
                for step in steps:
                    yield step
                    if method.rule_use is RuleUse.AT_START and len(request.rules) > rules:
                        break
                else:
                    return

    def _with_filtering(self, steps: Steps) -> Steps:
        """A method is charged for the tests of its sets."""
        with closing(steps):
            for step in steps:
                yield step._replace(work=step.work + self._order.restrictions.take_work())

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
        near, smallest, driver = plan.definition.near_best, 0, None
        # Only a strategy's candidates stand for themselves alone.
        hide = plan.definition.selection.minimal or plan.all_sizes_at_once or not plan.first_task
        largest = plan.definition.selection.sizes[-1]

        def doubts() -> Iterator[Cost]:
            for row in undecided:
                with_supersets = hide and len(row) < largest
                # An undecided set may hold back any witness that is near the best.
                yield (
                    -math.inf
                    if near
                    else keys.least_of_undecided(row, with_supersets=with_supersets)
                )

        if near:
            steps = listed_near_best(replace(search, plan=plan), near, ranked)
        else:
            if (first_task := plan.first_task) and (weights := steering_weights(plan, request)):
                plan = replace(plan, options=replace(plan.options, order="any"))
                driver, search.state.ranked = partial(asked, first_task, weights=weights), -math.inf
            self._listing = ListCollector(replace(search, plan=plan), driver)
            steps = self._listing.steps()
        with closing(steps):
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


def _is_at_most(keys: WeightedKeys, highest: Cost, row: Row) -> bool:
    return keys.key(row) <= highest


def _with_new_oracles(search: Search) -> Search:
    """Another seed makes the workers build new oracles, which have listed nothing yet."""
    options = replace(search.plan.options, seed=search.plan.options.seed + 1)
    return replace(search, plan=replace(search.plan, options=options))
