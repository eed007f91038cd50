"""The collector of lists. It serves every verb and every problem.

One method leads: its witnesses go straight out, and the journal records its progress. If smaller
witnesses must come first, that is a search by size, which repeats work for each size. A pass over
all sizes repeats nothing, but meets witnesses in any order. So passes take turns with the leader,
and what they find is kept. If one ends first, the rest of the list comes from what it kept.
"""

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from witenum.engine.choice import LISTINGS, methods_for
from witenum.engine.drivers import Driver
from witenum.engine.drivers.asking import asked
from witenum.engine.drivers.listing import listed
from witenum.engine.journal.size_record import UNORDERED, SizeRecord
from witenum.engine.listing.by_size import SizeAfterSize
from witenum.engine.listing.kept import Given, Kept, smallest_kept
from witenum.engine.plan import Plan
from witenum.engine.search import Search
from witenum.engine.stages import Selecting, Stage, search_scope
from witenum.engine.verbs import Listing
from witenum_oracles.methods import Method, Serves, needs_no_sorting
from witenum_oracles.protocols import Cost, GaveUp, Scope, Step, Steps
from witenum_oracles.turns import ALONE, Turns

# A pass that outgrows its memory starts again once it has earned this many times the wasted work.
_PENALTY = 30


def listed_to_the_end(search: Search, driver: Driver | None = None) -> Steps:
    """The run's own list, whose progress is the run's."""
    collector, state = ListCollector(search, driver), search.state
    bound: Cost = 0
    definition = search.plan.definition
    if not (definition.requirements or definition.trust.verify):  # A pass doesn't judge those.
        state.met = partial(smallest_kept, collector.kept)
    with closing(collector.steps()) as steps:
        for step in steps:
            state.method = collector.method
            if step.count:
                state.met = list
            yield step
            if step.bound > bound:
                state.settle(bound := step.bound)
    state.method = collector.method
    state.finish()


class ListCollector:
    def __init__(self, search: Search, driver: Driver | None = None) -> None:
        plan = search.plan
        self._search = search
        self._driver = driver or (partial(asked, plan.first_task) if plan.first_task else listed)
        self._strategy = Method(
            plan.strategy.name, plan.backend.name, Serves.ONE_SIZE, self._by_strategy
        )
        # What gave the latest witness or, until there is one, took the latest step.
        self.method = self._strategy
        self._has_found = False
        self.kept: dict[Method, Kept] = {}

    def steps(self) -> Steps:
        """A leader may give up after its journal has spoken. The next must not say that again."""
        methods = self._methods()
        given: Counter[int] = Counter()
        while True:
            bound: Cost = 0
            try:
                with closing(self._in_turns(methods)) as steps:
                    for step in _after(+given, steps) if given else steps:
                        if len(methods) > 1:
                            for rows in step.by_size():
                                given[len(rows[0])] += len(rows)
                        bound = max(bound, step.bound)
                        yield step
                return
            except GaveUp:
                if len(methods) == 1:
                    raise
                methods.remove(self._leader(methods))
                self._search = _from_size(self._search, int(bound), needs_rows=bool(given))

    def _methods(self) -> list[Method]:
        journal, plan = self._search.journal, self._search.plan
        methods = methods_for(plan, plan.request, LISTINGS, [self._strategy])
        # Format 1 doesn't mark the empty sizes at the end of a list. The strategy tells that they
        # are empty without a call.
        if journal and journal.was_upgraded:
            return [self._strategy]
        # A finished list comes from the journal whole, even if it lacks the smaller minimal sets.
        if journal and methods[0] != self._strategy:
            whole = replace(methods[0], serves=Serves.ASCENDING, share=ALONE)
            through = replace(plan, method=whole)
            if journal.record(through, _whole_scope(through)).finished:
                return [whole]
        return methods

    def _leader(self, methods: Sequence[Method]) -> Method:
        any_order = needs_no_sorting(self._search.plan.request)
        return next(
            each
            for each in methods
            if each.serves is Serves.ONE_SIZE
            or (each.share == ALONE and (any_order or each.serves is Serves.ASCENDING))
        )

    def _in_turns(self, methods: Sequence[Method]) -> Steps:
        search, leader = self._search, self._leader(methods)
        passes = [each for each in methods if each.serves is not Serves.ONE_SIZE]
        # A count has no rows, by which a pass could tell what is left to give.
        led = replace(search.plan, method=None if leader == self._strategy else leader)
        if leader.share == ALONE or led.counts_only:
            passes = []
        given, kept = Given(), self.kept
        kept.clear()
        kept.update({each: Kept(each) for each in passes})
        with closing(Turns[Method]()) as turns, closing(self._leading(leader)) as leading:
            for method in sorted([leader, *passes], key=lambda each: each.share != ALONE):
                steps = self._aside(method, given) if method in kept else leading
                turns.add(method, steps, method.share, search.set_up_of(method, led.request))
            winner = yield from self._until_one_is_ready(turns, leader, given, kept)
            # The leader must first finish a size of which some witnesses are forgotten.
            while winner is not leader and given.is_full:
                if (step := next(leading, None)) is None:
                    return
                yield self._from(leader, step)
                given.add(step)
            self.method = winner
            if winner is not leader:
                turns.keep_only(winner)
                later = () if turns.winner else (step for _, step in turns)
                yield from self._the_rest(winner, kept[winner].ascending(given.size, later), given)

    def _until_one_is_ready(
        self, turns: Turns[Method], leader: Method, given: Given, kept: dict[Method, Kept]
    ) -> Generator[Step, None, Method]:
        """Returns the method that has ended, or can give the rest of the list in order."""
        request = self._search.plan.request
        for method, step in turns:
            if leader not in turns:
                break
            if method is leader:
                yield self._from(leader, step)
                if len(turns) > 1:
                    given.add(step)
                for each in kept if step.count else ():
                    if each.work_per_witness and each in turns:
                        lead = step.count * each.work_per_witness(request) - step.work
                        turns.postpone(each, max(lead, 0))
                continue
            yield self._from(method, Step(step.work))
            kept[method].add(step)
            if step.undecided:
                turns.drop(method)
            elif kept[method].is_ready:
                return method
            elif kept[method].is_full:
                turns.drop(method)
                penalty, kept[method] = _PENALTY * kept[method].work, Kept(method)
                turns.add(method, self._aside(method, given), method.share, penalty)
        if leader not in turns or not turns.winner:
            raise GaveUp
        return turns.winner

    def _from(self, method: Method, step: Step) -> Step:
        if step.count or not self._has_found:
            self.method, self._has_found = method, bool(step.count)
        return step

    def _by_strategy(self, *unused: object) -> Steps:
        return SizeAfterSize(self._search, self._driver).steps()

    def _leading(self, method: Method) -> Steps:
        if method == self._strategy:
            yield from self._by_strategy()
            return
        with self._search.through(method) as through:
            if method.serves is Serves.ONE_SIZE:
                yield from SizeAfterSize(through, listed).steps()
            else:
                yield from _all_sizes(through, listed)

    def _aside(self, method: Method, given: Given) -> Steps:
        """A pass over the sizes that are left, which no limit on the witnesses cuts short."""
        plan = replace(self._search.plan, verb=Listing())
        with self._search.aside(plan) as aside, aside.through(method) as through:
            yield from listed(through, _whole_scope(through.plan, given.size), None)

    def _the_rest(self, method: Method, rest: Steps, given: Given) -> Steps:
        def driver(search: Search, scope: Scope, record: SizeRecord | None) -> Steps:
            if record:
                record.resume(UNORDERED, given.size)
            return rest

        search = self._search
        plan = replace(search.plan, verb=Listing(), method=replace(method, serves=Serves.ASCENDING))
        with closing(_all_sizes(replace(search, plan=plan), driver, [given.left_out_of])) as steps:
            # The journal starts over from its first witness.
            yield from map(given.left_out_of, steps) if search.journal else steps


def _whole_scope(plan: Plan, smallest: int = 0) -> Scope:
    sizes = plan.definition.possible_sizes
    return plan.scope(sizes[-1], max(sizes[0], smallest))


def _all_sizes(search: Search, driver: Driver, filters: Sequence[Stage] = ()) -> Steps:
    scope, state, selecting = _whole_scope(search.plan), search.state, Selecting(search)
    state.size, state.share = scope.size if scope.smallest == scope.size else None, None
    with closing(search_scope(search, scope, driver, filters, selecting)) as steps:
        yield from map(selecting.shown, steps)


def _from_size(search: Search, first: int, *, needs_rows: bool) -> Search:
    """The search for the sizes that are left. A count without rows couldn't leave any out."""
    plan, selection = search.plan, search.plan.definition.selection
    sizes = range(max(first, selection.sizes.start), selection.sizes.stop)
    definition = replace(plan.definition, selection=replace(selection, sizes=sizes))
    verb = Listing() if needs_rows and plan.counts_only else plan.verb
    return replace(search, plan=replace(plan, definition=definition, verb=verb))


def _after(given: Counter[int], steps: Iterator[Step]) -> Iterator[Step]:
    """Without the first so many witnesses of each size."""
    for step in steps:
        for rows in step.by_size():
            repeated = min(given[size := len(rows[0])], len(rows))
            given[size] -= repeated
            yield Step(rows=rows[repeated:])
        yield step._replace(rows=[])
