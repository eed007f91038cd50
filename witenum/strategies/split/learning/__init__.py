"""`split` for tests with structure: give each candidate a chance, and ask what is most in doubt.

Shrinking every yes is the cheapest way to find scattered witnesses. Real tests differ in two ways.
Most of their yeses come from minimal sets that are too large to be wanted, so shrinking is wasted.
And their witnesses resemble each other, so most can be guessed. For them there are three rules:

1. Shrink few yeses. A yes raises the chances of the open candidates inside it (`beliefs`), by as
   much as a larger minimal set is unlikely to be its cause (`noise`).
2. Raise the chance of a candidate that is like known witnesses (`analogies`).
3. Ask about a likely candidate by itself. Otherwise grow a question that would settle much, until
   it is as likely to say yes as no (`growing`).

Chances only choose questions. In the `table`, nothing but a no clears a candidate, and nothing but
its own yes makes it a witness. This module loads no NumPy, so that small searches needn't.
"""

from bisect import bisect
from collections import defaultdict
from heapq import nlargest
from math import comb

from witenum.strategies.tasks import Goal
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import EMPTY, Subset, members, singles, subset_of

# Each candidate takes some bytes and some time, and so does each pair of elements.
_MOST_CANDIDATES = 2_000_000
_MOST_ELEMENTS = 600
_LARGEST_SIZE = 12
# A new table takes time, so it waits for this share of new elements. More waits at a cost in calls.
_NEW_SHARE = 0.03
# Scattered witnesses seldom repeat so many swaps by chance.
_FEWEST_REPEATS = 6


def can_learn(goal: Goal, size: int) -> bool:
    """Whether one table can hold all the candidates."""
    free = (goal.universe & ~goal.holding).bit_count()
    missing = size - goal.holding.bit_count()
    small = free <= _MOST_ELEMENTS and 0 < missing <= min(free, _LARGEST_SIZE)
    return small and comb(free, missing) <= _MOST_CANDIDATES


def learnable(goal: Goal, size: int, yeses: SubsetIndex, learned: Subset) -> Subset:
    """The elements for the next table: all if they fit, or else those that are in the most yeses.

    There are none until enough of them are new beside those that were `learned`.
    """
    among, missing = goal.universe & ~goal.holding, size - goal.holding.bit_count()
    if not can_learn(goal, size):
        if not 0 < missing <= min(_LARGEST_SIZE, (among & yeses.involved).bit_count()):
            return EMPTY
        fitting = bisect(
            range(_MOST_ELEMENTS), _MOST_CANDIDATES, key=lambda n: comb(n + 1, missing)
        )
        among = subset_of(nlargest(fitting, members(among & yeses.involved), key=yeses.count))
    return among if (among & ~learned).bit_count() > _NEW_SHARE * learned.bit_count() else EMPTY


class Resemblance:
    """Whether witnesses are alike: a swap that turns one into another does so elsewhere too."""

    def __init__(self) -> None:
        self._completions: defaultdict[Subset, list[Subset]] = defaultdict(list)
        self._swaps: set[Subset] = set()
        self._witnesses = self._repeats = 0

    @property
    def shown(self) -> bool:
        return self._repeats >= max(_FEWEST_REPEATS, self._witnesses)

    def add(self, witness: Subset) -> None:
        if self.shown or witness.bit_count() > _LARGEST_SIZE:
            return
        self._witnesses += 1
        for element in singles(witness):
            others = self._completions[witness & ~element]
            for swap in (element | other for other in others):
                self._repeats += swap in self._swaps
                self._swaps.add(swap)
            others.append(element)
