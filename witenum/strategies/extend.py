"""`extend`: backtracking on extension questions, as in the introduction of Meeks's paper.

Each element in turn is in the witness or out of it, and a branch is entered only if it leads to a
witness. So the way to each of the N witnesses costs one question for each of the n elements, and
one more for each of its own k.
"""

from witenum.strategies.brute import brute, settle
from witenum.strategies.tasks import Actions, Goal, Pause, Question, Spawn, Task
from witenum_oracles.subsets import Subset, highest, single


def extend(goal: Goal) -> Task:
    if not goal.trust.monotone:
        yield from brute(goal)
    elif goal.holding.bit_count() == goal.size:
        yield from settle(goal.holding)
    elif (yield from _may_extend(goal, goal.holding, goal.universe & ~goal.holding)):
        yield from _branch(goal, goal.holding, goal.universe & ~goal.holding)


def _branch(goal: Goal, chosen: Subset, free: Subset) -> Task:
    """List the witnesses that add some of `free` to `chosen`. There seems to be one."""
    missing = goal.size - chosen.bit_count()
    while free.bit_count() >= missing:
        element = single(highest(free))
        free &= ~element
        if missing == 1:
            taken = yield from settle(chosen | element)
        elif taken := (yield from _may_extend(goal, chosen | element, free)):
            yield Spawn(_branch(goal, chosen | element, free))
        # If no witness takes the element, the one that was promised must leave it out.
        if taken and not (yield from _may_extend(goal, chosen, free)):
            return


def _may_extend(goal: Goal, chosen: Subset, free: Subset) -> Actions[bool]:
    size = (chosen | free).bit_count()
    if goal.size <= size <= goal.max_question:
        return not (yield Question(chosen | free, chosen)).no
    yield Pause()
    return size >= goal.size
