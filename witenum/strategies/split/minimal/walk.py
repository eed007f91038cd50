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
from witenum.strategies.split.packing import shuffled
from witenum.strategies.tasks import Goal, Pause, Task
from witenum_oracles.subsets import EMPTY, Subset, is_inside, single

# More open nodes pack into better questions, and take longer to pack.
_OPEN_NODES = 128
# The walk takes turns among this many branches, so that the open nodes aren't all alike.
_BRANCHES = 64
_STEPS_PER_PAUSE = 200


@dataclass(eq=False, slots=True)
class Node:
    held: Subset
    free: Subset
    # How many questions in flight hold it, and how many that it began had no answer.
    claims: int = 0
    unknowns: int = 0


class Walk:
    def __init__(self, size: int, goal: Goal, knowledge: Knowledge, random: Random) -> None:
        self.size = size
        self.open: list[Node] = []
        # Whether a set larger than `size` may be unsettled.
        self.cut_short = size == goal.holding.bit_count()
        self._knowledge = knowledge
        self._random = random
        self._branches = [iter([Node(goal.holding, goal.universe & ~goal.holding)])]
        self._updates_read = 0

    @property
    def finished(self) -> bool:
        return not self.open and not self._branches

    def advance(self) -> Task:
        """Take in the new answers, and walk on until enough nodes are open or none is left."""
        self._read_updates()
        steps = 0
        branches = self._branches
        while branches and len(self.open) < _OPEN_NODES:
            turn = self._random.randrange(len(branches)) if len(branches) < _BRANCHES else -1
            if (node := next(branches[turn], None)) is None:
                del branches[turn]
            elif self._knowledge.nos.cover(node.held):
                self._branch(node)
            elif self._knowledge.yeses.one_inside(node.held) is None:
                self.open.append(node)
            steps += 1
            if steps % _STEPS_PER_PAUSE == 0:
                yield Pause()

    def pass_over(self, node: Node) -> None:
        """Go on to the supersets of a node on which the test has no answer."""
        if node in self.open:
            self.open.remove(node)
            self._branch(node)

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

    def _branch(self, node: Node) -> None:
        if node.held.bit_count() < self.size:
            self._branches.append(self._children(node))

    def _children(self, node: Node) -> Iterator[Node]:
        held, updates = node.held, self._knowledge.updates
        free = node.free & ~self._knowledge.yeses.completing(held, held)
        nos = self._knowledge.nos.around(held)
        outside = min((free & ~no for no in nos), key=int.bit_count, default=free)
        if held.bit_count() + 1 == self.size:
            self.cut_short |= bool(outside)
            # With one element to go, every no clears its own.
            outside = free & ~reduce(or_, nos, EMPTY)
        elements = shuffled(outside, self._random)
        while elements:
            element, read = single(elements.pop()), len(updates)
            free &= ~element
            yield Node(held | element, free)
            # A better no may have come in meanwhile.
            for yes, no in updates[read:]:
                if not yes and is_inside(held, no) and (free & ~no).bit_count() < len(elements):
                    elements = shuffled(free & ~no, self._random)
