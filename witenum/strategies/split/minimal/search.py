"""`split` for minimal sets: settle one size after another, with few and large questions.

The walk finds sets that the known answers leave open. Many of them are packed into one question.
A no settles them all, and a yes is shrunk to a minimal set, which later questions steer around.
A size is done when each of its sets lies in a no or holds a yes. This is "dualize and advance"
(Gunopulos and others, 2003), bounded by size. Where shrinking proves wasteful, or the witnesses are
alike, `learning` asks a size's remaining questions, and the walk then finds nothing left open.

Large sizes get two more aids: `growth` makes nos maximal, and `solver_walk` replaces a slow walk.

In any order, a minimal set is listed as soon as it is met, which makes this MARCO (Liffiton and
others, 2016). Only the sizes that `learning` can serve come in turn, and one walk covers the rest.
Otherwise nothing but the end of the loop over sizes looks at `goal.size`, so a run that goes
further first repeats a shorter run's questions, and a journal can answer them.
"""

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from witenum.strategies.split.audit import audit
from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.learning import Resemblance, can_learn
from witenum.strategies.split.minimal.growth import Growth
from witenum.strategies.split.minimal.sizing import QuestionSizer
from witenum.strategies.split.minimal.walk import Walk, WalkNode
from witenum.strategies.split.packing import Packing
from witenum.strategies.split.shrinking import Shrinking
from witenum.strategies.tasks import Actions, Checks, Goal, Pause, Spawn, Task, Wait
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
# Below this size, growing a no costs more calls than it saves.
_SMALLEST_TO_GROW = 6
# On smaller sets the walk is quicker than a solver.
_SMALLEST_TO_SOLVE = 8
# In any order, the guess at the size of the first minimal set.
_FIRST_SIZE = 1
# After a yes that was too large, no question is of full size until the size grows by this factor.
_GROWTH_TO_FULL_SIZE = 1.5


class MinimalSearch:
    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._random = replace(goal, size=0).random("minimal")
        self._knowledge = Knowledge(goal.elements)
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
        walk = yield from self._walk(goal.size if skips else size)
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

    def _walk(self, size: int) -> Actions[AnyWalk]:
        """Settle the sets of up to this size. Returns the walk that found none left."""
        goal, knowledge = self._goal, self._knowledge
        if not self._solver_walk:
            suits_a_solver = self._is_large(size, _SMALLEST_TO_SOLVE)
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
        may_learn = can_learn(self._goal, walk.size)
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
                if may_learn and walk.open and self._should_learn(walk.size):
                    for shrinking in self._shrinkings:
                        shrinking.abandoned = True
                    if self._probes or self._confirming:
                        yield Wait()
                    else:
                        may_learn = False
                        yield from self._learn(walk.size)
                        confirmed = len(yeses)
                    continue
                if walk.open and (probe := self._next_probe(walk, full_size)):
                    full_size = False
                    yield Spawn(probe)
                    continue
            if walk.finished and not self._confirming and confirmed == len(yeses):
                return
            yield Wait()

    def _is_large(self, size: int, smallest: int) -> bool:
        return size - self._goal.holding.bit_count() >= smallest and not can_learn(self._goal, size)

    def _should_learn(self, size: int) -> bool:
        """With a vectorized test soon, since a shrinking takes many calls in a row."""
        wasted = sum(calls for result, calls in self._shrinking_calls.items() if result > size)
        # Jobs shrink side by side, which wastes more calls before the sizer can react.
        tolerance = 2 if self._goal.searchers > 1 else 1
        # In any order, the minimal sets may all be far larger, and only shrinking meets those.
        size_matters = not self._goal.any_order or wasted or self._knowledge.yeses.by_size[size]
        return (
            wasted >= tolerance * _WASTED_CALLS_TO_LEARN
            or self._resemblance.shown
            or ((self._goal.trust.batch or 1) > 1 and bool(size_matters))
        )

    def _learn(self, size: int) -> Task:
        from witenum.strategies.split.learning.search import LearningSearch

        def found(yes: Subset) -> Task:
            if self._knowledge.yeses.one_inside(yes) is None:
                self._knowledge.add_yes(yes)
                self._confirming += 1
                yield from self._confirm(yes)

        smaller = self._learned
        guess = min(self._sizer.size_cap, self._goal.elements / 2)
        even_size = smaller.noise.even_size * _LARGER_AT_NEXT_SIZE if smaller else guess
        self._learned = LearningSearch(self._goal, size, self._knowledge, found, even_size, smaller)
        yield from self._learned.run()

    def _next_probe(self, walk: AnyWalk, full_size: bool) -> Task | None:
        """A size's first question is `full_size`, in case large questions now pay."""
        # Leave out what is being shrunk, or the same minimal set would turn up twice.
        taken = EMPTY
        for shrinking in self._shrinkings:
            taken |= shrinking.kept & ~self._goal.holding
        nodes = sorted(walk.open, key=lambda node: (node.claims, bool(node.held & taken)))
        seed = nodes[0]
        packing = Packing(
            seed.held, self._room(seed, walk, full_size), self._knowledge.avoided, taken
        )
        packed = [seed, *(n for n in nodes[1:] if not n.claims and packing.take(n.held))]
        packing.fill(self._goal.universe, self._random)
        if packing.question in self._probes:
            return None
        self._probes.add(packing.question)
        for node in packed:
            node.claims += 1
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
        self, question: Subset, packed: list[WalkNode], walk: AnyWalk, full_size: bool
    ) -> Task:
        # The size may be done before this is, and what was too large for it is not for the next.
        sizer = self._sizer
        answer = yield from self._knowledge.ask(question)
        if answer.yes:
            yield from self._shrink(question, answer, walk, sizer)
        elif answer.unknown:
            self._back_off(question, packed[0], walk)
        else:
            sizer.note_no(full_size=full_size)
            no, is_large = answer.hint or question, self._is_large(walk.size, _SMALLEST_TO_GROW)
            yield from self._growth.after_no(no, packed[0].held.bit_count(), is_large=is_large)
        for node in packed:
            node.claims -= 1
        self._probes.remove(question)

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
            tries_neighbors=self._goal.any_order,
        )
        if (small := (yield from shrinking.run(self._shrinkings))) is None:
            # Let the other shrinking get on. If all of this was inferred, it could repeat for ever.
            if not shrinking.calls:
                yield Wait()
            return
        self._knowledge.add_yes(small)
        if small.bit_count() > (self._goal.size if self._goal.any_order else walk.size):
            self._shrinking_calls[small.bit_count()] += shrinking.calls
            sizer.note_waste(question.bit_count(), shrinking.calls)
            self._full_size_from = int(walk.size * _GROWTH_TO_FULL_SIZE)
        else:
            sizer.note_witness(question.bit_count())
            if self._goal.any_order:
                self._last_size = small.bit_count()
                self._confirming += 1
                yield from self._confirm(small, may_put_off=True)
        if self._is_large(min(walk.size, small.bit_count()), _SMALLEST_TO_GROW):
            yield from self._growth.after_shrinking(small, shrinking.calls)

    def _expected(self, walk: AnyWalk) -> int:
        """The size of the next minimal set."""
        return self._last_size if self._goal.any_order else walk.size

    def _back_off(self, question: Subset, seed: WalkNode, walk: AnyWalk) -> None:
        if question != seed.held:
            seed.unknowns += 1
            self._sizer.note_unknown(question.bit_count())
            return
        self._unknowns.add_unknown(question)
        walk.pass_over(seed)
        if question and self._knowledge.avoided.one_inside(question) is None:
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
            if can_learn(self._goal, yes.bit_count()):
                self._resemblance.add(yes)
            yield from self._unknowns.offer(yes, unknowns)
