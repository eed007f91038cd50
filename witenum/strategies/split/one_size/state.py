"""What the tasks of one search share."""

from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.one_size.density import Density
from witenum.strategies.split.one_size.marks import Marks
from witenum.strategies.split.one_size.tree import Block
from witenum.strategies.tasks import Goal
from witenum_oracles.subsets import Subset, members


class SearchState:
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.random = goal.random("split")
        free = members(goal.universe & ~goal.holding)
        self.random.shuffle(free)
        self.root = Block(free)
        self.knowledge = Knowledge(goal.elements, goal.size)
        self.nos = self.knowledge.nos
        self.density = Density()
        # Witnesses and undecided candidates: a question that held either would tell nothing.
        self.reported: set[Subset] = set()
        self.marks = Marks(self.knowledge.avoided, goal.elements, goal.size, self.root)

    def add(self, candidate: Subset, *, is_witness: bool) -> None:
        self.reported.add(candidate)
        self.marks.add(candidate)
        if is_witness:
            self.knowledge.yeses.add(candidate)
