"""`brute`: one question for each candidate set."""

from itertools import combinations

from witenum.strategies.tasks import Found, Goal, Question, Spawn, Task, Undecided
from witenum_oracles.subsets import Subset, members, subset_of


def brute(goal: Goal) -> Task:
    free = members(goal.universe & ~goal.holding)
    for others in combinations(free, goal.size - goal.holding.bit_count()):
        yield Spawn(_try(goal.holding | subset_of(others)))


def _try(candidate: Subset) -> Task:
    answer = yield Question(candidate)
    if not answer.no:
        yield Found(candidate) if answer.yes else Undecided(candidate)
