"""Finding the sets of up to one size that the known answers leave open.

A node stands for the sets that hold `held`, and take the rest of their elements from `free`. If
`held` lies in a known no, so do the sets that stay inside that no. Every other set has an element
outside it, so the node has a child for each such element. A node whose `held` lies in no known no
is open, and waits for a question to settle it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_
from random import Random

from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.random_parts import shuffled
from witenum.strategies.tasks import Goal, Pause, Task
from witenum_oracles.subsets import EMPTY, Subset, is_inside, single

# More open nodes pack into better questions, and take longer to pack.
_OPEN_NODES = 128
# The walk takes turns among this many branches, so that the open nodes aren't all alike.
_BRANCHES = 64
_STEPS_PER_PAUSE = 200
# A step's work is 1 for each element that its node holds, and for so many of the universe.
_ELEMENTS_PER_WORK = 300
# After so much work one open node will do, since its answer may save far more.
_WORK_TO_ASK = 20_000
# A solver is likely to be quicker once the nodes since the last open one have so many elements.
_ELEMENTS_TO_GIVE_UP = 5000


@dataclass(eq=False, slots=True)
class WalkNode:
    held: Subset
    free: Subset
    # How many questions in flight hold it, and how many that it began had no answer.
    claims: int = 0
    unknowns: int = 0


class Walk:
    def __init__(
        self, size: int, goal: Goal, knowledge: Knowledge, random: Random, *, may_give_up: bool
    ) -> None:
        self.size = size
        self.open: list[WalkNode] = []
        # Whether a set larger than `size` may be unsettled.
        self.cut_short = size == goal.holding.bit_count()
        self._knowledge = knowledge
        self._random = random
        self._branches = [iter([WalkNode(goal.holding, goal.universe & ~goal.holding)])]
        self._updates_read = 0
        self._step_work = 1 + goal.elements // _ELEMENTS_PER_WORK
        self._passed_elements = 0
        self._may_give_up = may_give_up

    @property
    def finished(self) -> bool:
        return not self.open and not self._branches

    @property
    def is_stuck(self) -> bool:
        """Then it is of no further use."""
        return self._may_give_up and self._passed_elements > _ELEMENTS_TO_GIVE_UP

    def advance(self) -> Task:
        """Take in the new answers, and walk on until enough nodes are open or none is left."""
        self._read_updates()
        steps = work = 0
        while len(self.open) < (_OPEN_NODES if work < _WORK_TO_ASK else 1):
            if (node := self._next_node()) is None:
                return
            work += self._step_work + node.held.bit_count()
            self._passed_elements += node.held.bit_count()
            if self._knowledge.nos.cover(node.held):
                self._branch(node)
            elif not self._knowledge.yeses.any_inside(node.held):
                self.open.append(node)
                self._passed_elements = 0
            if self.is_stuck:
                return
            steps += 1
            if steps % _STEPS_PER_PAUSE == 0:
                yield Pause()

    def pass_over(self, node: WalkNode) -> None:
        """Go on to the supersets of a node on which the test has no answer."""
        if node in self.open:
            self.open.remove(node)
            self._branch(node)

    def _next_node(self) -> WalkNode | None:
        while branches := self._branches:
            turn = self._random.randrange(len(branches)) if len(branches) < _BRANCHES else -1
            if node := next(branches[turn], None):
                return node
            del branches[turn]
        return None

    def _in_order(self, elements: Subset) -> Iterator[int]:
        return shuffled(elements, self._random)

    def _read_updates(self) -> None:
        updates = self._knowledge.updates
        for yes, subset in updates[self._updates_read :] if self.open else ():
            if yes:
                self.open = [node for node in self.open if not is_inside(subset, node.held)]
            elif cleared := [node for node in self.open if is_inside(node.held, subset)]:
                self.open = [node for node in self.open if not is_inside(node.held, subset)]
                for node in cleared:
                    self._branch(node)
        self._updates_read = len(updates)

    def _branch(self, node: WalkNode) -> None:
        if node.held.bit_count() < self.size:
            self._branches.append(self._children(node))

    def _children(self, node: WalkNode) -> Iterator[WalkNode]:
        held, updates = node.held, self._knowledge.updates
        free = node.free & ~self._knowledge.yeses.completing(held, held)
        nos = self._knowledge.nos.around(held)
        outside = min((free & ~no for no in nos), key=int.bit_count, default=free)
        if is_last := held.bit_count() + 1 == self.size:
            self.cut_short |= bool(outside)
            # With one element to go, every no clears its own.
            outside = free & ~reduce(or_, nos, EMPTY)
        elements = self._in_order(outside)
        while outside:
            element, read = single(next(elements)), len(updates)
            free, outside = free ^ element, outside ^ element
            yield WalkNode(held | element, free)
            # A better no may have come in meanwhile.
            for no in (no for yes, no in updates[read:] if not yes and is_inside(held, no)):
                other = (outside if is_last else free) & ~no
                if other.bit_count() < outside.bit_count():
                    outside, elements = other, self._in_order(other)
