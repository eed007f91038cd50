"""`split` for minimal sets: settle one size after another, with few and large questions.

The walk finds sets that the known answers leave open. Many of them are packed into one question.
A no settles them all, and a yes is shrunk to a minimal set, which later questions steer around.
A size is done when each of its sets lies in a no or holds a yes. This is "dualize and advance"
(Gunopulos and others, 2003), bounded by size.

Nothing here but the end of the loop over sizes looks at `goal.size`, so a run that goes further
first repeats a shorter run's questions, and a journal can answer them.
"""

from dataclasses import replace

from witenum.strategies.minimal.appetite import Appetite
from witenum.strategies.minimal.audit import audit
from witenum.strategies.minimal.brute import brute_minimal
from witenum.strategies.minimal.knowledge import Knowledge
from witenum.strategies.minimal.ledger import Ledger
from witenum.strategies.minimal.opening import opening
from witenum.strategies.minimal.packing import Packing
from witenum.strategies.minimal.shrinking import Shrinking
from witenum.strategies.minimal.walk import Node, Walk
from witenum.strategies.tasks import Goal, Spawn, Task, Wait
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import EMPTY, Subset, is_inside, singles

# With a slot to spare, a node that is already in a question goes into another, this much smaller.
_SECOND_QUESTION = 0.7
# Each unknown cuts what is added to a node by this factor, until the node is asked about alone.
_RETREAT = 3


def split_minimal(goal: Goal) -> Task:
    return _Search(goal).run() if goal.monotone else brute_minimal(goal)


class _Search:
    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._random = replace(goal, size=0).random("minimal")
        self._knowledge = Knowledge(goal)
        self._ledger = Ledger(self._knowledge.nos.cover)
        self._appetite = Appetite(goal.max_question, goal.max_question, goal.max_question)
        self._witnesses: list[Subset] = []
        # The work under way: questions with the shrinking that follows, and yeses being confirmed.
        self._probes: set[Subset] = set()
        self._shrinkings: list[Shrinking] = []
        self._confirming = 0

    def run(self) -> Task:
        goal, knowledge = self._goal, self._knowledge
        said = yield from opening(goal)
        yield from knowledge.recall([*goal.known, *said.items()])
        for size in range(goal.holding.bit_count(), goal.size + 1):
            self._appetite = self._appetite.for_next_size(len(knowledge.yeses.by_size[size]))
            walk = Walk(size, goal, knowledge, self._random)
            yield from self._settle(walk)
            last = size == goal.size or not walk.cut_short
            yield from self._ledger.close(size, last=last)
            if last:
                break
        for shrinking in self._shrinkings:
            shrinking.abandoned = True
        yield from audit(goal, knowledge, self._witnesses, self._random)

    def _settle(self, walk: Walk) -> Task:
        yeses, confirmed, bold = self._knowledge.yeses.by_size[walk.size], 0, True
        while True:
            if confirmed < len(yeses):
                confirmed += 1
                self._confirming += 1
                yield Spawn(self._confirm(yeses[confirmed - 1]))
                continue
            if len(self._probes) + self._confirming < self._goal.slots:
                yield from walk.advance()
                if walk.open and (probe := self._next_probe(walk, bold)):
                    bold = False
                    yield Spawn(probe)
                    continue
            if walk.finished and not self._confirming and confirmed == len(yeses):
                return
            yield Wait()

    def _next_probe(self, walk: Walk, bold: bool) -> Task | None:
        """A size's first question is `bold`: as large as can be, in case such questions now pay."""
        # Leave out what is being shrunk, or the same minimal set would turn up twice.
        taken = EMPTY
        for shrinking in self._shrinkings:
            taken |= shrinking.kept & ~self._goal.holding
        nodes = sorted(walk.open, key=lambda node: (node.claims, bool(node.held & taken)))
        seed = nodes[0]
        packing = Packing(seed.held, self._room(seed, walk, bold), self._knowledge.shunned, taken)
        packed = [seed, *(n for n in nodes[1:] if not n.claims and packing.take(n.held))]
        packing.fill(self._goal.universe, self._random)
        if packing.question in self._probes:
            return None
        self._probes.add(packing.question)
        for node in packed:
            node.claims += 1
        return self._probe(packing.question, packed, walk, bold and not seed.unknowns)

    def _room(self, seed: Node, walk: Walk, bold: bool) -> int:
        least = seed.held.bit_count()
        unanswered = self._knowledge.shunned.one_inside(seed.held)
        if unanswered is not None and not self._knowledge.nos.cover(unanswered):
            return least
        room = self._goal.max_question if bold else self._appetite.room(len(self._shrinkings))
        room = max(walk.size, int(room * _SECOND_QUESTION) if seed.claims else room)
        return least + int((room - least) / _RETREAT**seed.unknowns)

    def _probe(self, question: Subset, packed: list[Node], walk: Walk, bold: bool) -> Task:
        # The size may be done before this is, and what was too large for it is not for the next.
        appetite = self._appetite
        answer = yield from self._knowledge.ask(question)
        if answer.yes:
            yield from self._shrink(question, answer, walk.size, appetite)
        elif answer.unknown:
            self._retreat(question, packed[0], walk)
        else:
            appetite.note_no(bold=bold)
        for node in packed:
            node.claims -= 1
        self._probes.remove(question)

    def _shrink(self, question: Subset, answer: Answer, size: int, appetite: Appetite) -> Task:
        yes = question if answer.hint is None else answer.hint
        expected = size if yes == question else yes.bit_count()
        shrinking = Shrinking(self._knowledge, yes, self._goal.holding, expected, self._random)
        if (small := (yield from shrinking.run(self._shrinkings))) is None:
            # Let the rival get on. All of this may have been inferred, and could repeat for ever.
            if not shrinking.calls:
                yield Wait()
            return
        self._knowledge.add_yes(small)
        if small.bit_count() > size:
            appetite.note_waste(question.bit_count(), shrinking.calls)
        else:
            appetite.note_witness(question.bit_count())

    def _retreat(self, question: Subset, seed: Node, walk: Walk) -> None:
        if question != seed.held:
            seed.unknowns += 1
            self._appetite.note_unknown(question.bit_count())
            return
        self._ledger.doubt(question)
        walk.pass_over(seed)
        if question and self._knowledge.shunned.one_inside(question) is None:
            self._knowledge.shunned.add(question)

    def _confirm(self, yes: Subset) -> Task:
        if is_inside(self._goal.holding, yes):
            yield from self._offer(yes)
        self._confirming -= 1

    def _offer(self, yes: Subset) -> Task:
        """A witness says yes by itself, and no without any one of its elements."""
        unknowns = []
        for subset in (yes & ~element for element in singles(yes)):
            answer = yield from self._knowledge.ask(subset)
            if answer.yes:
                return
            if answer.unknown:
                unknowns.append(subset)
        if (yield from self._knowledge.ask_test(yes)).unknown:
            self._ledger.doubt(yes)
        else:
            self._witnesses.append(yes)
            yield from self._ledger.offer(yes, unknowns)
