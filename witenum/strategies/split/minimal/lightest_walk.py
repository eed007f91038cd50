"""Finding the open sets that weigh the least, for a ranking."""

import math
from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import count
from random import Random
from statistics import median

from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.minimal.walk import Walk, WalkNode
from witenum.strategies.tasks import Goal, Task
from witenum_oracles.subsets import Subset, members

# It looks past the lightest open set by this share of a typical weight. More packs questions
# better, and settles more sets that no rank needs.
_AHEAD = 0.5


class LightestWalk(Walk):
    """It takes the lightest node next. No weight is negative, so a node's sets weigh no less."""

    def __init__(
        self, goal: Goal, knowledge: Knowledge, random: Random, room: int, stops: Callable[[], bool]
    ) -> None:
        super().__init__(goal.size, goal, knowledge, random, may_give_up=False)
        self._goal = goal
        self._room = room
        self._stops = stops
        # For each branch: its next node with that one's weight, and the later ones.
        self._waiting: list[tuple[int, int, WalkNode, Iterator[WalkNode]]] = []
        self._numbers = count()
        self._ahead = _AHEAD * median(goal.weights)

    @property
    def finished(self) -> bool:
        return super().finished and not self._waiting

    @property
    def is_stuck(self) -> bool:
        return len(self._waiting) > self._room or self._stops()

    @property
    def bound(self) -> float:
        """After `advance`, no open set weighs less."""
        self._sort_in()
        waiting = [weight for weight, *_ in self._waiting[:1]]
        return min([math.inf, *waiting, *(self._goal.weight(node.held) for node in self.open)])

    def advance(self) -> Task:
        """The open nodes wait again, since lighter ones may have opened meanwhile."""
        self._read_updates()
        self._branches += [iter([node]) for node in self.open if not node.claims]
        self.open = [node for node in self.open if node.claims]
        yield from super().advance()

    def is_beyond(self, yes: Subset) -> bool:
        """Is it heavier than the sets that are being settled?"""
        return all(self._goal.weight(yes) > self._goal.weight(node.held) for node in self.open)

    def _next_node(self) -> WalkNode | None:
        self._sort_in()
        heaviest = self._goal.weight(self.open[0].held) + self._ahead if self.open else math.inf
        if not self._waiting or self._waiting[0][0] > heaviest:
            return None
        *_, node, later = heappop(self._waiting)
        self._branches.append(later)
        return node

    def _sort_in(self) -> None:
        while self._branches:
            if node := next(branch := self._branches.pop(), None):
                weight = self._goal.weight(node.held)
                heappush(self._waiting, (weight, next(self._numbers), node, branch))

    def _in_order(self, elements: Subset) -> Iterator[int]:
        return iter(sorted(members(elements), key=self._goal.weights.__getitem__))
