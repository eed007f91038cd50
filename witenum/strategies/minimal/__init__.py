"""The minimal sets of a monotone test."""

from itertools import combinations

from witenum.strategies.tasks import Found, Goal, Question, Settled, Task, Undecided
from witenum_oracles.subsets import Subset, is_inside, subset_of


def brute_minimal(goal: Goal) -> Task:
    found: list[Subset] = []
    for size in range(goal.size + 1):
        for candidate in map(subset_of, combinations(range(goal.elements), size)):
            if not any(is_inside(witness, candidate) for witness in found):
                answer = yield Question(candidate)
                if answer.yes:
                    found.append(candidate)
                    yield Found(candidate)
                elif answer.unknown:
                    yield Undecided(candidate)
        yield Settled(size)


split_minimal = brute_minimal
