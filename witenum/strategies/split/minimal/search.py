"""`split` for minimal sets: settle one size after another, with few and large questions.

The walk finds sets that the known answers leave open. Many of them are packed into one question.
A no settles them all, and a yes is shrunk to a minimal set, which later questions steer around.
A size is done when each of its sets lies in a no or holds a yes. This is "dualize and advance"
(Gunopulos and others, 2003), bounded by size. Where shrinking proves wasteful, or the witnesses are
alike, `learning` asks a size's remaining questions, and the walk then finds nothing left open.

Nothing here but the end of the loop over sizes looks at `goal.size`, so a run that goes further
first repeats a shorter run's questions, and a journal can answer them.
"""

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING

from witenum.strategies.split.audit import audit, audit_calls
from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.learning import Resemblance, can_learn
from witenum.strategies.split.minimal.sizing import QuestionSizer
from witenum.strategies.split.minimal.walk import Node, Walk
from witenum.strategies.split.packing import Packing
from witenum.strategies.split.shrinking import Shrinking
from witenum.strategies.tasks import Goal, Spawn, Task, Wait
from witenum.strategies.unknowns import UnknownTracker
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import EMPTY, Subset, is_inside, singles

if TYPE_CHECKING:
    from witenum.strategies.split.learning.search import LearningSearch

# `learning` takes over once shrinking has wasted so many calls on sets that are too large.
_WASTED_CALLS_TO_LEARN = 100
# A size's witnesses are no noise to the next size, so its questions can be larger.
_LARGER_AT_NEXT_SIZE = 1.2
# With a job to spare, a node that is already in a question goes into another, this much smaller.
_SECOND_QUESTION = 0.7
# Each unknown cuts what is added to a node by this factor, until the node is asked about alone.
_BACK_OFF = 3


class MinimalSearch:
    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._random = replace(goal, size=0).random("minimal")
        self._knowledge = Knowledge(goal.elements)
        self._unknowns = UnknownTracker(self._knowledge.nos.cover)
        self._sizer = QuestionSizer(goal.max_question, goal.max_question, goal.max_question)
        self._witnesses: list[Subset] = []
        # The work under way: questions with the shrinking that follows, and yeses being confirmed.
        self._probes: set[Subset] = set()
        self._shrinkings: list[Shrinking] = []
        self._confirming = 0
        self._resemblance = Resemblance()
        # The calls that shrinking took, by the size of its result.
        self._shrinking_calls: Counter[int] = Counter()
        self._learned: LearningSearch | None = None
        self.finished = False

    def run(self) -> Task:
        size = self._goal.holding.bit_count()
        while not self.finished:
            yield from self.settle(size)
            size += 1
        calls = audit_calls(self._goal, len(self._knowledge.answers), len(self._witnesses))
        yield from self.audit(calls)

    def settle(self, size: int) -> Task:
        """List one size. The sizes must come in turn, from that of `goal.holding`."""
        goal, knowledge = self._goal, self._knowledge
        if size == goal.holding.bit_count():
            yield from knowledge.add_earlier(goal.known.items())
            if (yield from knowledge.ask_test(goal.always_held)).yes:
                knowledge.add_yes(goal.always_held)
        self._sizer = self._sizer.for_next_size(len(knowledge.yeses.by_size[size]))
        walk = Walk(size, goal, knowledge, self._random)
        yield from self._settle(walk)
        self.finished = size == goal.size or not walk.cut_short
        yield from self._unknowns.close(size, last=self.finished)
        for shrinking in self._shrinkings if self.finished else ():
            shrinking.abandoned = True

    def audit(self, calls: int) -> Task:
        return audit(self._goal, self._knowledge, self._witnesses, calls, self._random)

    def _settle(self, walk: Walk) -> Task:
        yeses, confirmed, full_size = self._knowledge.yeses.by_size[walk.size], 0, True
        may_learn = can_learn(self._goal, walk.size)
        while True:
            if confirmed < len(yeses):
                confirmed += 1
                self._confirming += 1
                yield Spawn(self._confirm(yeses[confirmed - 1]))
                continue
            if len(self._probes) + self._confirming < self._goal.searchers:
                yield from walk.advance()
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

    def _should_learn(self, size: int) -> bool:
        """With a vectorized test always, since a shrinking takes many calls in a row."""
        wasted = sum(calls for result, calls in self._shrinking_calls.items() if result > size)
        # Jobs shrink side by side, which wastes more calls before the sizer can react.
        patience = 2 if self._goal.searchers > 1 else 1
        return (
            wasted >= patience * _WASTED_CALLS_TO_LEARN
            or self._resemblance.shown
            or (self._goal.trust.batch or 1) > 1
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

    def _next_probe(self, walk: Walk, full_size: bool) -> Task | None:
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

    def _room(self, seed: Node, walk: Walk, full_size: bool) -> int:
        least = seed.held.bit_count()
        unanswered = self._knowledge.avoided.one_inside(seed.held)
        if unanswered is not None and not self._knowledge.nos.cover(unanswered):
            return least
        room = self._goal.max_question if full_size else self._sizer.room(len(self._shrinkings))
        room = max(walk.size, int(room * _SECOND_QUESTION) if seed.claims else room)
        return least + int((room - least) / _BACK_OFF**seed.unknowns)

    def _probe(self, question: Subset, packed: list[Node], walk: Walk, full_size: bool) -> Task:
        # The size may be done before this is, and what was too large for it is not for the next.
        sizer = self._sizer
        answer = yield from self._knowledge.ask(question)
        if answer.yes:
            yield from self._shrink(question, answer, walk.size, sizer)
        elif answer.unknown:
            self._back_off(question, packed[0], walk)
        else:
            sizer.note_no(full_size=full_size)
        for node in packed:
            node.claims -= 1
        self._probes.remove(question)

    def _shrink(self, question: Subset, answer: Answer, size: int, sizer: QuestionSizer) -> Task:
        yes = question if answer.hint is None else answer.hint
        expected = size if yes == question else yes.bit_count()
        shrinking = Shrinking(self._knowledge, yes, self._goal.holding, expected, self._random)
        if (small := (yield from shrinking.run(self._shrinkings))) is None:
            # Let the other shrinking get on. If all of this was inferred, it could repeat for ever.
            if not shrinking.calls:
                yield Wait()
            return
        self._knowledge.add_yes(small)
        if small.bit_count() > size:
            self._shrinking_calls[small.bit_count()] += shrinking.calls
            sizer.note_waste(question.bit_count(), shrinking.calls)
        else:
            sizer.note_witness(question.bit_count())

    def _back_off(self, question: Subset, seed: Node, walk: Walk) -> None:
        if question != seed.held:
            seed.unknowns += 1
            self._sizer.note_unknown(question.bit_count())
            return
        self._unknowns.add_unknown(question)
        walk.pass_over(seed)
        if question and self._knowledge.avoided.one_inside(question) is None:
            self._knowledge.avoided.add(question)

    def _confirm(self, yes: Subset) -> Task:
        if is_inside(self._goal.holding, yes):
            yield from self._offer(yes)
        self._confirming -= 1

    def _offer(self, yes: Subset) -> Task:
        """A witness says yes by itself, and no without any one of its elements."""
        unknowns = []
        for subset in (yes & ~element for element in singles(yes & ~self._goal.always_held)):
            answer = yield from self._knowledge.ask(subset)
            if answer.yes:
                return
            if answer.unknown:
                unknowns.append(subset)
        if (yield from self._knowledge.ask_test(yes)).unknown:
            self._unknowns.add_unknown(yes)
        else:
            self._witnesses.append(yes)
            if can_learn(self._goal, yes.bit_count()):
                self._resemblance.add(yes)
            yield from self._unknowns.offer(yes, unknowns)
