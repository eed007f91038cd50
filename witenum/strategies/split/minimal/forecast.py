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
        yeses, least_calls = self._knowledge.yeses, _LEAST_PACKED_SHARE * self.growth_calls
        ahead = range(open_size, open_size + _SIZES_AHEAD + 1)
        self.size = next(filter(yeses.by_size.get, ahead), ahead[-1]) - self._held
        self.is_large = open_size - self._held >= self.large_size
        # Beside a single yes, a packed question is as large as a no can be.
        if len(yeses.sets) < 2 or self.packed.total() < max(_FIRST_PACKED_CALLS, least_calls):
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

    def _wins(self, growths: list[tuple[float, float]]) -> bool:
        sizes = sorted(size for size in self.packed if size)
        counts = list(accumulate(map(self.packed.__getitem__, sizes)))
        cap = sizes[bisect(counts, _QUANTILE * counts[-1])] if sizes else 0
        settled = sum(self._share(min(size, cap)) * self.packed[size] for size in sizes)
        share = fmean(self._share(size) for size, _ in growths)
        calls = fmean(calls for _, calls in growths)
        yeses = self._knowledge.yeses
        # It is near 1 if the yeses share few elements, and packed questions are then at their best.
        uses = sum(size * len(some) for size, some in yeses.by_size.items())
        scattered = (yeses.involved.bit_count() / max(uses, 1)) ** 4
        extra = self.size * (_EXTRA_IF_SCATTERED * scattered + _EXTRA_IF_SMALL * (1 - share))
        calls *= 1 if self.is_large else 1 + extra * share
        return settled * calls < share * self.packed.total()

    def _share(self, no_size: float) -> float:
        """Of the sets that the forecast is for: those inside a no of this size."""
        if no_size < self.size:
            return 0
        inside, every = (lgamma(n + 1) - lgamma(n - self.size + 1) for n in (no_size, self._free))
        return exp(inside - every)


def _projected(size: int, left: int, refusals: float, calls: int) -> tuple[float, float]:
    """A growth's final size and calls, if so many of the elements that are left get refused."""
    return size + left - refusals, calls + refusals * log2(e * left / max(refusals, 1))
