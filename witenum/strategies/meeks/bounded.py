"""Counting up to a bound: Theorems 6.1 and 6.2.

With at most M witnesses, Lemmas 4.3 and 5.2 bound the mean number of nodes. By Markov's inequality
an attempt passes twice that with chance at most one half. So if t attempts all do, there are more
than M witnesses, but for a chance of 2^-t. Each node costs at most 2^k questions.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from witenum.strategies.meeks.enumeration import Enumeration
from witenum.strategies.tasks import Action, Actions, Found, Goal, Task, Undecided, intercepted
from witenum_oracles.protocols import Answer


class OverBudget(Exception):
    """Every attempt spent its budget, so there are very likely more than M witnesses."""


def allowing_misses(goal: Goal, error: float) -> Goal:
    """The goal of finding all but a share `error` of the witnesses, for Theorem 6.2.

    If each is missed with chance error * risk, Markov's inequality keeps that promise but for a
    chance of risk. This replaces the paper's best of log(1 / risk) runs, and costs less.
    """
    return replace(goal, miss_chance=error * goal.take_risk())


def node_budget(goal: Goal, enumeration: Enumeration, at_most: int) -> int:
    levels = enumeration.levels
    for_a_witness = levels * (levels + 1) // 2 if goal.rates.false_positive else levels
    # One more than M covers the nodes that false yeses make where there is no witness at all.
    return 2 * enumeration.family_size * for_a_witness * (at_most + 1)


def bounded_count(goal: Goal, at_most: int) -> Task:
    """Lists as `meeks` does, but raises `OverBudget` rather than take longer than M can need.

    The oracle must know no witness that the run won't count. The run ends it at witness M + 1.
    """
    # What earlier attempts have reported.
    reported: set[Found | Undecided] = set()

    def within_budget(enumeration: Enumeration, step: Action) -> Actions[Answer | None]:
        # The lemmas say nothing of a tree that grew past sets without an answer.
        budget = node_budget(goal, enumeration, at_most)
        if enumeration.all_answered and enumeration.nodes > budget > 0:
            enumeration.abandoned = True
        if isinstance(step, Found | Undecided):
            if step in reported:
                return None
            reported.add(step)
        return (yield step)

    for attempt in _attempts(goal):
        enumeration = Enumeration(goal, attempt)
        yield from intercepted(enumeration.run(), partial(within_budget, enumeration))
        if not enumeration.abandoned:
            return
    raise OverBudget


def _attempts(goal: Goal) -> Iterator[int]:
    yield 0
    # The risk is taken only now, so that a count which needs no restart is certain.
    yield from range(1, 1 + math.ceil(-math.log2(goal.take_risk())))
