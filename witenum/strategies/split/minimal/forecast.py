"""Which method would settle a size in fewer calls: packed questions, or grown nos?

A no with a share p of the elements holds about p ** s of the sets of s elements. So the sizes of
each method's nos, and the calls that they took, tell how much it settles for a call.
"""

from bisect import bisect
from collections import Counter, deque
from itertools import accumulate
from math import e, exp, lgamma, log2
from statistics import fmean

from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.tasks import Goal

# Packed questions get so many calls first, and this share of the other method's calls later.
_FIRST_PACKED_CALLS, _LEAST_PACKED_SHARE = 20, 0.1
# After growth's first calls, they get this share if both settle as much for a call. It is above 1
# because packed questions aim at open sets, while grown nos overlap.
_FIRST_GROWTH_CALLS, _SHARE_IF_LEVEL = 100, 4
# A packed no counts as no larger than this quantile of them, since a lucky one doesn't come again.
_QUANTILE = 0.6
# The growths that count. More are steadier, and follow a change later.
_RECENT_GROWTHS = 20
# The forecast is for the next size that has a known yes, but looks no further ahead than this.
_SIZES_AHEAD = 3
# Below this size, packed questions get better as they learn, while grown nos overlap. So for each
# element of a set, growing is charged extra growths: for scattered yeses, and for small nos.
_LARGE_SIZE, _EXTRA_IF_SCATTERED, _EXTRA_IF_SMALL = 6, 6, 75
# After a trial is given up, the answers must multiply by this factor, or else its promise must.
_BEFORE_NEXT_TRIAL = 3


class Forecast:
    """Its sizes leave out the elements that every set holds."""

    def __init__(self, goal: Goal, knowledge: Knowledge) -> None:
        self.size = 1
        self.large_size = _LARGE_SIZE
        self.is_large = False
        self.growth_calls = 0
        # Each growth's final size, and its calls.
        self.growths: deque[tuple[float, float]] = deque(maxlen=_RECENT_GROWTHS)
        # The packed calls by the size of their no, or else under 0.
        self.packed: Counter[int] = Counter()
        self._knowledge = knowledge
        self._held = goal.holding.bit_count()
        self._free = (goal.universe & ~goal.holding).bit_count()
        # What the latest trial promised, and the number of answers when it was given up.
        self._trial, self._tried_at = (0.0, 0.0), 0

    def favors_growth(self, open_size: int) -> bool:
        yeses = self._knowledge.yeses
        ahead = range(open_size, open_size + _SIZES_AHEAD + 1)
        self.size = next(filter(yeses.by_size.get, ahead), ahead[-1]) - self._held
        self.is_large = open_size - self._held >= self.large_size
        # Beside a single yes, a packed question is as large as a no can be.
        if len(yeses.sets) < 2 or self.packed.total() < self._least_packed(open_size - self._held):
            return False
        if self.growths or len(self._knowledge.answers) < _BEFORE_NEXT_TRIAL * self._tried_at:
            return self._wins(list(self.growths) or [self._trial])
        few_refusals = min(2 * self.size, (self._free - max(self.packed)) / 2)
        return self._wins([_projected(0, self._free, few_refusals, 0)])

    def gives_up(self, size: int, left: int, refused_share: float, calls: int) -> bool:
        """The first growth is a trial. It has this `size` so far, and so many elements `left`."""
        final_size, all_calls = _projected(size, left, refused_share * left, calls)
        if self.growths or self.is_large or self._wins([(final_size, all_calls)]):
            return False
        self._trial = final_size, _BEFORE_NEXT_TRIAL * all_calls
        self._tried_at = len(self._knowledge.answers)
        return True

    def _least_packed(self, size: int) -> float:
        """The search may end at the open size, so the calls that packing gets go by that one."""
        least = max(_FIRST_PACKED_CALLS, _LEAST_PACKED_SHARE * self.growth_calls)
        grown = sum(self._share(no, size) for no, _ in self.growths)
        if not grown:
            return least
        lead = self._packed_rate(size) * sum(calls for _, calls in self.growths) / grown
        return max(least, _SHARE_IF_LEVEL * lead**2 * (self.growth_calls - _FIRST_GROWTH_CALLS))

    def _wins(self, growths: list[tuple[float, float]]) -> bool:
        size, calls = self.size, fmean(calls for _, calls in growths)
        yeses, share = self._knowledge.yeses, fmean(self._share(no, size) for no, _ in growths)
        # It is near 1 if the yeses share few elements, and packed questions are then at their best.
        uses = sum(each * len(some) for each, some in yeses.by_size.items())
        scattered = (yeses.involved.bit_count() / max(uses, 1)) ** 4
        extra = size * (_EXTRA_IF_SCATTERED * scattered + _EXTRA_IF_SMALL * (1 - share))
        calls *= 1 if self.is_large else 1 + extra * share
        return self._packed_rate(size) * calls < share

    def _packed_rate(self, size: int) -> float:
        """The share of the sets of this size that a packed call settles."""
        nos = sorted(each for each in self.packed if each)
        counts = list(accumulate(map(self.packed.__getitem__, nos)))
        cap = nos[bisect(counts, _QUANTILE * counts[-1])] if nos else 0
        settled = sum(self._share(min(each, cap), size) * self.packed[each] for each in nos)
        return settled / max(self.packed.total(), 1)

    def _share(self, no_size: float, size: int) -> float:
        """Of the sets of this size: those inside a no."""
        if no_size < size:
            return 0
        inside, every = (lgamma(n + 1) - lgamma(n - size + 1) for n in (no_size, self._free))
        return exp(inside - every)


def _projected(size: int, left: int, refusals: float, calls: int) -> tuple[float, float]:
    """A growth's final size and calls, if so many of the elements that are left get refused."""
    return size + left - refusals, calls + refusals * log2(e * left / max(refusals, 1))
