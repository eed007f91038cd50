"""`split` for minimal sets: settle one size after another, with few and large questions.

The walk finds sets that the known answers leave open. Many of them are packed into one question.
A no settles them all, and a yes is shrunk to a minimal set, which later questions steer around.
A size is done when each of its sets lies in a no or holds a yes. This is "dualize and advance"
(Gunopulos and others, 2003), bounded by size. Where shrinking proves wasteful, or the witnesses are
alike, `learning` asks a size's remaining questions, and the walk then finds nothing left open.

Where maximal nos are few, it is better to ask about one open set alone. A yes is then a witness,
and a no goes to `growth`. The `forecast` says which of the two methods takes the next calls.

For large sizes, `solver_walk` replaces a slow walk. For a ranking, `lightest_walk` goes first.

In any order, a minimal set is listed as soon as it is met, which makes this MARCO (Liffiton and
others, 2016). Only the sizes that `learning` can serve come in turn, and one walk covers the rest.
Otherwise nothing but the end of the loop over sizes looks at `goal.size`, so a run that goes
further first repeats a shorter run's questions, and a journal can answer them.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from witenum.strategies.split.audit import audit
from witenum.strategies.split.knowledge import Knowledge, KnowledgeOfUsable
from witenum.strategies.split.learning import Resemblance, can_learn, learnable
from witenum.strategies.split.minimal.growth import Growth
from witenum.strategies.split.minimal.lightest_walk import LightestWalk
from witenum.strategies.split.minimal.sizing import QuestionSizer
from witenum.strategies.split.minimal.walk import Walk, WalkNode
from witenum.strategies.split.packing import Packing
from witenum.strategies.split.shrinking import Shrinking
from witenum.strategies.tasks import Actions, Checks, Goal, Pause, Ranked, Spawn, Task, Wait
from witenum.strategies.unknowns import UnknownTracker
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import EMPTY, Subset, is_inside, singles

if TYPE_CHECKING:
    from witenum.strategies.split.learning.search import LearningSearch
    from witenum.strategies.split.minimal.solver_walk import SolverWalk

AnyWalk: TypeAlias = "Walk | SolverWalk"

# `learning` takes over once shrinking has wasted so many calls on sets that are too large.
_WASTED_CALLS_TO_LEARN = 100
# A size's witnesses are no noise to the next size, so its questions can be larger.
_LARGER_AT_NEXT_SIZE = 1.2
# With a job to spare, a node that is already in a question goes into another, this much smaller.
_SECOND_QUESTION = 0.7
# Each unknown cuts what is added to a node by this factor, until the node is asked about alone.
_BACK_OFF = 3
# A search for the cause of unknowns waits for this many times as many as the search before it.
_MORE_UNKNOWNS = 3
# Larger open sets are never asked about alone: shrinking shows sooner what all witnesses share.
_LARGEST_ALONE = 12
# On smaller sets the walk is quicker than a solver.
_SMALLEST_TO_SOLVE = 8
# Small nos make a ranking's walk branch widely. With so many branches it starts over, on the
# larger nos that have come in. A branch takes about a kilobyte, so at last the sizes take over.
_BRANCHES_TO_RANK = [3000 << doublings for doublings in range(8)]
# From then on, growing is charged nothing extra for sets of this size, since it also saves time.
_LARGE_TO_RANK = 5
# Where `learning` can list all sizes, a ranking gives way to it after so many calls.
_CALLS_TO_RANK = 400
# In any order, the guess at the size of the first minimal set.
_FIRST_SIZE = 1
# After a yes that was too large, no question is of full size until the size grows by this factor.
_GROWTH_TO_FULL_SIZE = 1.5


class MinimalSearch:
    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._random = replace(goal, size=0).random("minimal")
        self._knowledge = (
            KnowledgeOfUsable(goal) if goal.trust.requires else Knowledge(goal.elements)
        )
        self._unknowns = UnknownTracker(self._knowledge.nos.cover)
        self._sizer = QuestionSizer(goal.max_question, goal.max_question, goal.max_question)
        self._growth = Growth(goal, self._knowledge, self._random)
        self._witnesses: list[Subset] = []
        # The yeses that have been checked for being minimal, or are being checked.
        self._offered: set[Subset] = set()
        self._last_size = min(_FIRST_SIZE, goal.size)
        self._full_size_from = 0
        # The work under way: questions with the shrinking that follows, and yeses being confirmed.
        self._probes: set[Subset] = set()
        self._shrinkings: list[Shrinking] = []
        self._confirming = 0
        # Whether a minimal set is listed as soon as it is met.
        self._as_met = goal.any_order
        self._unknown_probes, self._unknowns_to_trace = 0, 1
        self._resemblance = Resemblance()
        # The calls that shrinking took, by the size of its result.
        self._shrinking_calls: Counter[int] = Counter()
        self._learned: LearningSearch | None = None
        self._solver_walk: SolverWalk | None = None
        self.finished = False

    def run(self) -> Task:
        yield Checks(self.audit(), self.ask_test)
        size = self._goal.holding.bit_count()
        while not self.finished:
            yield from self.settle(size)
            size += 1

    def settle(self, size: int) -> Task:
        """List one size. The sizes must come in turn, from that of `goal.holding`."""
        goal, knowledge = self._goal, self._knowledge
        if size == goal.holding.bit_count():
            yield from knowledge.add_earlier(goal.known.items())
            if (yield from knowledge.ask_test(goal.always_held)).yes:
                knowledge.add_yes(goal.always_held)
        self._sizer = self._sizer.for_next_size(len(knowledge.yeses.by_size[size]))
        skips = goal.any_order and size > goal.holding.bit_count() and not can_learn(goal, size)
        walk: AnyWalk | None = None
        if goal.weights and size == goal.holding.bit_count() + 1:
            walk = yield from self._rank()
        walk = walk or (yield from self._walk(goal.size if skips else size))
        self.finished = self._growth.abandoned = walk.size == goal.size or not walk.cut_short
        for shrinking in self._shrinkings if self.finished else ():
            shrinking.abandoned = True
        if goal.any_order:
            yield from self._offer_the_rest(goal.size if self.finished else size)
        yield from self._unknowns.close(walk.size, last=self.finished)

    def audit(self, calls: int | None = None) -> Task:
        return audit(self._goal, self._knowledge, self._witnesses, self._random, calls)

    def ask_test(self, subset: Subset) -> Task:
        return self._knowledge.ask_test(subset)

    def _rank(self) -> Actions[Walk | None]:
        """Settle all sizes, the lightest sets first. Returns the walk, unless it got stuck."""
        self._as_met, forecast = True, self._growth.forecast
        yield from self._offer_the_rest(self._goal.size)

        def should_learn() -> bool:
            is_long = forecast.packed.total() + forecast.growth_calls > _CALLS_TO_RANK
            return is_long and can_learn(self._goal, self._goal.size)

        for room in _BRANCHES_TO_RANK:
            walk = LightestWalk(self._goal, self._knowledge, self._random, room, should_learn)
            yield from self._settle(walk)
            if not walk.is_stuck:
                break
            forecast.large_size = _LARGE_TO_RANK
        while self._probes and walk.is_stuck:
            yield Wait()
        self._as_met = False
        return None if walk.is_stuck else walk

    def _walk(self, size: int) -> Actions[AnyWalk]:
        """Settle the sets of up to this size. Returns the walk that found none left."""
        goal, knowledge = self._goal, self._knowledge
        if not self._solver_walk:
            is_large = size - goal.holding.bit_count() >= _SMALLEST_TO_SOLVE
            suits_a_solver = is_large and not can_learn(goal, size)
            walk = Walk(size, goal, knowledge, self._random, may_give_up=suits_a_solver)
            yield from self._settle(walk)
            if not walk.is_stuck:
                return walk
            from witenum.strategies.split.minimal.solver_walk import SolverWalk

            self._solver_walk = SolverWalk(goal, knowledge)
        self._solver_walk.size = size
        yield from self._settle(self._solver_walk)
        return self._solver_walk

    def _settle(self, walk: AnyWalk) -> Task:
        yeses, confirmed = self._knowledge.yeses.by_size[walk.size], 0
        full_size = walk.size >= self._full_size_from
        learned = EMPTY
        while True:
            if confirmed < len(yeses):
                confirmed += 1
                self._confirming += 1
                yield Spawn(self._confirm(yeses[confirmed - 1]))
                continue
            if len(self._probes) + self._confirming < self._goal.searchers:
                yield from walk.advance()
                if walk.is_stuck:
                    return
                if isinstance(walk, LightestWalk) and not self._confirming:
                    pending = map(self._goal.weight, self._unknowns.pending())
                    yield Ranked(min([walk.bound, *pending]))
                node = next((each for each in walk.open if not each.claims), None)
                if node and node.held not in self._probes and self._asks_alone(walk, node):
                    yield Spawn(self._probe(node.held, [node], walk, is_alone=True))
                    continue
                if walk.open and (among := self._to_learn(walk, learned)):
                    for shrinking in self._shrinkings:
                        shrinking.abandoned = True
                    if self._probes or self._confirming:
                        yield Wait()
                    else:
                        stops = partial(self._asks_alone, walk, walk.open[0])
                        yield from self._growth.measured(self._learn(walk.size, among, stops))
                        learned |= EMPTY if stops() else among
                        confirmed = len(yeses)
                    continue
                if walk.open and (probe := self._next_probe(walk, full_size)):
                    full_size = False
                    yield Spawn(self._growth.measured(probe))
                    continue
            if walk.finished and not self._confirming and confirmed == len(yeses):
                return
            yield Wait()

    def _asks_alone(self, walk: AnyWalk, node: WalkNode) -> bool:
        return self._growth_pays(walk, node) and not self._must_pack(walk, node)

    def _must_pack(self, walk: AnyWalk, node: WalkNode) -> bool:
        """A matrix needs many questions at once. In any order, a large yes is never a waste."""
        goal = self._goal
        skips = goal.any_order and not can_learn(goal, walk.size)
        return self._is_large(node.held) or skips or goal.batch > 1

    def _is_large(self, subset: Subset) -> bool:
        return (subset & ~self._goal.holding).bit_count() > _LARGEST_ALONE

    def _growth_pays(self, walk: AnyWalk, node: WalkNode) -> bool:
        size = node.held.bit_count() if self._as_met else walk.size
        return not self._growth.is_running and self._growth.forecast.favors_growth(size)

    def _to_learn(self, walk: AnyWalk, learned: Subset) -> Subset:
        """The elements for `learning`, once it pays. A vectorized test can't use shrinking well."""
        if isinstance(walk, LightestWalk):
            return EMPTY
        goal, size, yeses = self._goal, walk.size, self._knowledge.yeses
        wasted = sum(calls for result, calls in self._shrinking_calls.items() if result > size)
        # Jobs shrink side by side, which wastes more calls before the sizer can react.
        is_wasteful = wasted >= (2 if goal.searchers > 1 else 1) * _WASTED_CALLS_TO_LEARN
        # In any order, the minimal sets may all be far larger, and only shrinking meets those.
        size_matters = not goal.any_order or wasted or yeses.by_size[size]
        pays_for_all = is_wasteful or (goal.batch > 1 and size_matters)
        pays = self._resemblance.shown or (pays_for_all and can_learn(goal, size))
        return learnable(goal, size, yeses, learned) if pays else EMPTY

    def _learn(self, size: int, among: Subset, stops: Callable[[], bool]) -> Task:
        from witenum.strategies.split.learning.search import LearningSearch

        def found(yes: Subset) -> Task:
            if not self._knowledge.yeses.any_inside(yes):
                self._knowledge.add_yes(yes)
                self._confirming += 1
                yield from self._confirm(yes)

        smaller = self._learned
        guess = min(self._sizer.size_cap, among.bit_count() / 2)
        even_size = smaller.noise.even_size * _LARGER_AT_NEXT_SIZE if smaller else guess
        self._learned = LearningSearch(
            self._goal, size, among, self._knowledge, found, even_size, smaller
        )
        yield from self._learned.run(stops)

    def _next_probe(self, walk: AnyWalk, full_size: bool) -> Task | None:
        """A size's first question is `full_size`, in case large questions now pay."""
        # Leave out what is being shrunk, or the same minimal set would turn up twice.
        taken = self._growth.untestable
        for shrinking in self._shrinkings:
            taken |= shrinking.kept & ~self._goal.holding
        nodes = sorted(walk.open, key=lambda node: (node.claims, bool(node.held & taken)))
        seed = nodes[0]
        room = self._room(seed, walk, full_size)
        packing = Packing(seed.held, room, self._knowledge.avoided, taken)
        packed = [seed, *(n for n in nodes[1:] if not n.claims and packing.take(n.held))]
        packing.fill(self._goal.universe, self._random)
        if packing.question in self._probes:
            return None
        return self._probe(packing.question, packed, walk, full_size and not seed.unknowns)

    def _room(self, seed: WalkNode, walk: AnyWalk, full_size: bool) -> int:
        least = seed.held.bit_count()
        unanswered = self._knowledge.avoided.one_inside(seed.held)
        if unanswered is not None and not self._knowledge.nos.cover(unanswered):
            return least
        room = self._goal.max_question if full_size else self._sizer.room(len(self._shrinkings))
        room = int(room * _SECOND_QUESTION) if seed.claims else room
        room = max(room, least, self._expected(walk))
        return least + int((room - least) / _BACK_OFF**seed.unknowns)

    def _probe(
        self,
        question: Subset,
        packed: list[WalkNode],
        walk: AnyWalk,
        full_size: bool = False,
        is_alone: bool = False,
    ) -> Task:
        self._probes.add(question)
        for node in packed:
            node.claims += 1
        # The size may be done before this is, and what was too large for it is not for the next.
        # A set that is asked about alone says nothing of how large a packed question should be.
        sizer = replace(self._sizer) if is_alone else self._sizer
        answer = yield from self._knowledge.ask(question)
        if answer.yes:
            yield from self._shrink(question, answer, walk, sizer)
        elif answer.unknown:
            self._back_off(question, packed[0], walk)
        else:
            sizer.note_no(full_size=full_size)
            yield from self._after_no(answer.hint or question, packed[0], walk, is_alone)
        for node in packed:
            node.claims -= 1
        self._probes.remove(question)

    def _after_no(self, no: Subset, seed: WalkNode, walk: AnyWalk, is_alone: bool) -> Task:
        """After unknowns, growing it also shows which elements to leave out of large questions."""
        if self._unknown_probes >= self._unknowns_to_trace:
            self._unknowns_to_trace = _MORE_UNKNOWNS * self._unknown_probes
            yield from self._growth.grow(no, until_yes=True)
            if self._growth.untestable:
                self._sizer.dense_cap = self._sizer.most
        elif is_alone or (self._must_pack(walk, seed) and self._growth_pays(walk, seed)):
            yield from self._growth.grow(no, apart=not self._is_large(seed.held))
        elif self._growth.is_overdue(no, seed.held.bit_count()):
            yield from self._growth.grow(no)

    def _shrink(
        self, question: Subset, answer: Answer, walk: AnyWalk, sizer: QuestionSizer
    ) -> Task:
        yes = question if answer.hint is None else answer.hint
        expected = self._expected(walk) if yes == question else yes.bit_count()
        shrinking = Shrinking(
            self._knowledge,
            yes,
            self._goal.holding,
            expected,
            self._random,
            in_order=self._goal.any_order and not self._shrinkings,
        )
        if (small := (yield from shrinking.run(self._shrinkings))) is None:
            # Let the other shrinking get on. If all of this was inferred, it could repeat for ever.
            if not shrinking.calls:
                yield Wait()
            return
        self._knowledge.add_yes(small)
        is_wanted = small.bit_count() <= (self._goal.size if self._as_met else walk.size)
        if is_wanted and not (isinstance(walk, LightestWalk) and walk.is_beyond(small)):
            sizer.note_witness(question.bit_count())
        else:
            self._shrinking_calls[small.bit_count()] += shrinking.calls
            sizer.note_waste(question.bit_count(), shrinking.calls)
            self._full_size_from = int(walk.size * _GROWTH_TO_FULL_SIZE)
        if is_wanted and self._as_met:
            self._last_size = small.bit_count()
            self._confirming += 1
            yield from self._confirm(small, may_put_off=self._goal.any_order)
        if self._is_large(small) and self._growth.forecast.is_large:
            yield from self._growth.after_shrinking(small, shrinking.calls)

    def _expected(self, walk: AnyWalk) -> int:
        """The size of the next minimal set."""
        return self._last_size if self._as_met else walk.size

    def _back_off(self, question: Subset, seed: WalkNode, walk: AnyWalk) -> None:
        if question != seed.held:
            seed.unknowns += 1
            self._unknown_probes += 1
            self._sizer.note_unknown(question.bit_count())
            return
        self._unknowns.add_unknown(question)
        walk.pass_over(seed)
        if question and not self._knowledge.avoided.any_inside(question):
            self._knowledge.avoided.add(question)

    def _confirm(self, yes: Subset, *, may_put_off: bool = False) -> Task:
        yield from self._offer(yes, may_put_off=may_put_off)
        self._confirming -= 1

    def _offer_the_rest(self, size: int) -> Task:
        """The yeses that were put off or came from a journal, now that smaller ones are known."""
        yeses = self._knowledge.yeses
        for yes in [each for each in yeses.sets if each.bit_count() <= size]:
            yield from self._offer(yes)
            yield Pause()
        for unknown in list(self._unknowns.open):
            if any(yes != unknown for yes in yeses.inside(unknown)):
                del self._unknowns.open[unknown]

    def _offer(self, yes: Subset, *, may_put_off: bool = False) -> Task:
        """A witness says yes by itself, and no without any one of its elements."""
        if yes in self._offered or not is_inside(self._goal.holding, yes):
            return
        self._offered.add(yes)
        unknowns = []
        doubtful = yes & ~self._goal.always_held & ~self._knowledge.nos.needed(yes)
        for subset in (yes & ~element for element in singles(doubtful)):
            answer = yield from self._knowledge.ask(subset)
            if answer.yes:
                return
            if answer.unknown:
                unknowns.append(subset)
        if unknowns and may_put_off:
            self._offered.remove(yes)
        elif (yield from self._knowledge.ask_test(yes)).unknown:
            self._unknowns.add_unknown(yes)
        else:
            self._witnesses.append(yes)
            self._resemblance.add(yes)
            yield from self._unknowns.offer(yes, unknowns)
