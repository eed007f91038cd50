"""All that the tasks of one search know together."""

from witenum.strategies.split.density import Density
from witenum.strategies.split.nos import Nos
from witenum.strategies.split.tree import Block
from witenum.strategies.split.witnesses import Witnesses
from witenum.strategies.tasks import BrokenPromise, Goal
from witenum_oracles.subsets import Subset, members

YES_INSIDE_NO = (
    "the test said yes to {}, but no to a set that holds it, {}. It must say yes exactly when a "
    "set contains a witness; if it doesn't, pass monotone=False, or declare how often it errs"
)


class Knowledge:
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.random = goal.random("split")
        free = members(goal.universe & ~goal.holding)
        self.random.shuffle(free)
        self.root = Block(free)
        # Undecided candidates are in here too: like witnesses, they would spoil a question.
        self.witnesses = Witnesses(goal.elements, goal.size, self.root)
        self.nos = Nos(goal.elements, goal.size)
        self.density = Density()

    def knows(self, candidate: Subset) -> bool:
        return candidate in self.witnesses or self.nos.cover(candidate)

    def add_hinted_no(self, no: Subset) -> None:
        """Unlike a question, a hint wasn't grown around the witnesses, so it may hold one."""
        witness = self.witnesses.confirmed_inside(no)
        if witness is not None:
            raise BrokenPromise(YES_INSIDE_NO, witness, no)
        self.nos.add(no)
