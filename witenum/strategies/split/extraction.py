"""Getting one new witness out of a set, or learning that it has none.

Put the set in some order, and search for the shortest prefix that says yes: its last element is in
a witness. Fix that element, and repeat inside the prefix. Each cut splits the remaining chance in
half. With r elements to find, a prefix of length p holds C(p, r) candidates, so the cuts lie late.
"""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from math import comb
from random import Random

from witenum.strategies.split.density import Density
from witenum.strategies.split.nos import Nos
from witenum.strategies.tasks import BrokenPromise, Question, Steps
from witenum_oracles.subsets import EMPTY, Subset, members, single, singles, subset_of

_NOT_MONOTONE = (
    "the test said yes to {}, but its answers on the sets inside it leave no witness there. "
    "It must say yes exactly when a set contains a witness of k elements, the same every time. "
    "If it only recognizes a witness itself, use the strategy brute"
)
_TOO_SMALL = (
    "the test said yes to {}, which has fewer than k elements. "
    "It must say yes only when a set contains a witness of exactly k; is k too large?"
)


class Extraction:
    """A search of `question`, which holds no known witness."""

    def __init__(
        self, question: Subset, size: int, nos: Nos, density: Density, random: Random
    ) -> None:
        self._size = size
        self._nos = nos
        self._density = density
        self._random = random
        self._fixed = EMPTY
        self._free = question
        # The smallest set that has said yes. It holds `_fixed` and `_free`.
        self._yes: Subset | None = None
        self.calls = 0

    def run(self) -> Steps[Subset | None]:
        suspects = EMPTY
        for missing in range(self._size, 0, -1):
            order, cleared = self._arrange(missing)
            length = yield from self._shortest_prefix(order, cleared, missing)
            if length is None:
                return None
            if length == missing:
                suspects = subset_of(order[:length])
                self._fixed |= suspects
                break
            self._fixed |= single(order[length - 1])
            self._free = subset_of(order[: length - 1])
        witness = self._fixed
        if witness != self._yes and (
            self._nos.cover(witness) or not (yield from self._ask(witness))
        ):
            raise BrokenPromise(_NOT_MONOTONE, self._yes or witness)
        # No answer has shown that these elements are needed: only the size said so.
        for element in singles(suspects):
            if (yield from self._ask(witness & ~element)):
                raise BrokenPromise(_TOO_SMALL, witness & ~element)
        return witness

    def _arrange(self, missing: int) -> tuple[list[int], int]:
        """The free elements in search order, and the length of a prefix that is a known no."""
        overlaps = [no & self._free for no in self._nos.around(self._fixed)]
        cleared = EMPTY
        if missing == 1:
            for overlap in overlaps:
                cleared |= overlap
        else:
            cleared = max(overlaps, key=int.bit_count, default=EMPTY)
        first, rest = members(cleared), members(self._free & ~cleared)
        self._random.shuffle(rest)
        return first + rest, max(len(first), missing - 1)

    def _shortest_prefix(self, order: list[int], low: int, missing: int) -> Steps[int | None]:
        """The length of the shortest prefix that says yes, or None if even the whole says no.

        The prefix of length `low` is a known no, and that of `high` a yes, if `self._yes` is set.
        """
        opening = self._yes is None
        high = len(order)
        if low >= high and self._yes is not None:
            raise BrokenPromise(_NOT_MONOTONE, self._yes)
        prefix = subset_of(order[:low])
        known_no = low
        while high - low > (0 if self._yes is None else 1):
            cut = self._cut(low, high, missing, opening)
            longer = prefix | subset_of(order[low:cut])
            if (yield from self._ask(self._fixed | longer)):
                high = cut
                continue
            if opening:
                self._density.passed(comb(cut, missing) - comb(low, missing))
            low, prefix = cut, longer
        if low > known_no or self._yes is None:
            self._nos.add(self._fixed | prefix)
        if self._yes is None:
            return None
        if opening:
            self._density.passed((comb(high, missing) - comb(low, missing)) // 2)
            self._density.hit()
        return high

    def _cut(self, low: int, high: int, missing: int, opening: bool) -> int:
        """The prefix length whose answer is hardest to predict."""
        passed = comb(low, missing)
        candidates = comb(high, missing) - passed
        # Later elements are those of one witness, equally likely to be any candidate.
        weigh: Callable[[int], float] = partial(_share, candidates)
        if opening and self._density.estimated:
            weigh = self._density.chance_within
        elif self._yes is None:
            return high

        def chance(length: int) -> float:
            return weigh(comb(length, missing) - passed)

        half, cuts = 0.5, range(low + 1, high + 1)
        if self._yes is not None:
            half, cuts = chance(high) / 2, cuts[:-1]
        if not half:  # Too slight for a float; then the candidates are as good as equally likely.
            return self._cut(low, high, missing, opening=False)
        place = bisect_left(cuts, half, key=chance)
        return min(cuts[max(place - 1, 0) : place + 1], key=lambda cut: abs(chance(cut) - half))

    def _ask(self, question: Subset) -> Steps[bool]:
        self.calls += 1
        answer = (yield Question(question)).yes
        if answer:
            self._yes = question
        return answer


def _share(whole: int, part: int) -> float:
    return part / whole
