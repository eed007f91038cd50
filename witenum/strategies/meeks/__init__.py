"""`meeks`: Algorithm 1 of Kitty Meeks, "Randomised enumeration of small witnesses using a
decision oracle" (2018).

For each coloring of a k-perfect family (`colorings`), it lists the witnesses whose elements all
differ in color (`enumeration`). A witness is listed under the first such coloring, so nothing is
stored about it. `bounded` is the counting of Theorems 6.1 and 6.2.

Where it departs from the pseudocode:

- Class l takes its own half j_l. Lines 18 and 19 index the wrong class.
- A stack replaces the queue, which can grow with the number of witnesses. The tree is the same.
- Every coloring is checked to use every color; else the case n = k would be listed repeatedly.
- A k-set that an earlier coloring has dealt with is dropped before it is asked about, not after.
- The family is not Naor, Schulman and Srinivasan's, which is too large to build.
"""

from witenum.strategies.brute import brute
from witenum.strategies.meeks.bounded import allowing_misses, bounded_count
from witenum.strategies.meeks.enumeration import Enumeration
from witenum.strategies.tasks import Goal, Task


def meeks(goal: Goal) -> Task:
    return Enumeration(goal).run() if goal.trust.monotone else brute(goal)


def count_up_to(goal: Goal, at_most: int | None, error: float | None) -> Task:
    """Within the budget that `at_most` witnesses need, and missing at most a share `error`."""
    goal = allowing_misses(goal, error) if error else goal
    return meeks(goal) if at_most is None else bounded_count(goal, at_most)
