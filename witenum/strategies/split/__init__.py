"""`split`: every witness, in few inclusion questions.

Witnesses of `one_size` and `minimal` sets take different algorithms. Both keep the answers in a
`knowledge`, ask only what doesn't follow from it, and may end with an `audit` of their inferences.
"""

from witenum.strategies.brute import brute, brute_minimal
from witenum.strategies.split.minimal.search import MinimalSearch
from witenum.strategies.split.one_size.search import OneSizeSearch
from witenum.strategies.tasks import Goal, Task


def split(goal: Goal) -> Task:
    return OneSizeSearch(goal).run() if goal.trust.monotone else brute(goal)


def split_minimal(goal: Goal) -> Task:
    return MinimalSearch(goal).run() if goal.trust.monotone else brute_minimal(goal)
