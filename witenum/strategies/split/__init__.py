"""`split`: every witness, in few inclusion questions.

Witnesses of `one_size` and `minimal` sets take different algorithms. Both keep the answers in a
`knowledge`, ask only what doesn't follow from it, and may end with an `audit` of their inferences.
"""

from witenum.strategies.brute import brute, brute_minimal
from witenum.strategies.split.minimal.search import MinimalSearch
from witenum.strategies.split.one_size.search import OneSizeSearch
from witenum.strategies.split.partly_monotone import PartlyMonotoneSearch, masked_one_size
from witenum.strategies.tasks import Goal, Task


def split(goal: Goal) -> Task:
    if not goal.trust.infers_at(goal.size):
        return brute(goal)
    return masked_one_size(goal) if goal.trust.masking else OneSizeSearch(goal).run()


def split_minimal(goal: Goal) -> Task:
    if not goal.trust.infers_at(goal.size):
        return brute_minimal(goal)
    return (MinimalSearch if goal.trust.monotone_throughout else PartlyMonotoneSearch)(goal).run()
