"""Where to cut a row of elements, in search of the next one that matters.

A gap is the number of elements before that one. Gaps are taken to be geometric, with one of several
means, and each mean weighs as much as it has explained of the gaps so far. So a stretch of
neighbors takes about one call for each, and scattered elements take a bisection each.
"""

from bisect import bisect_left

_SHORTEST_MEAN = 1 / 8
# From one mean to the next. Closer ones fit better, and take longer to tell apart.
_MEANS_APART = 3
# Before any gap is seen, the means together weigh as much as so many gaps.
_FIRST_WEIGHT = 2
# What is left of the weights after each gap. Less follows a change sooner, and chance too.
_KEPT = 0.9


class Gaps:
    def __init__(self, longest: int) -> None:
        means = [_SHORTEST_MEAN]
        while means[-1] < longest:
            means.append(means[-1] * _MEANS_APART)
        # For each mean, the chance that a gap goes on past one more element.
        self._passing = [mean / (1 + mean) for mean in means]
        self._weights = [_FIRST_WEIGHT / len(means)] * len(means)

    def cut(self, low: int, high: int, length: int) -> int:
        """A gap is at least `low` and below `high`. Returns the count between them that it is as
        likely to reach as not. A gap of the row's whole `length` means that no element matters."""
        half = (self._reaching(low) + (self._reaching(high) if high <= length else 0)) / 2
        counts = range(low + 1, high)
        place = bisect_left(counts, True, key=lambda count: self._reaching(count) <= half)
        nearest = counts[max(place - 1, 0) : place + 1]
        return min(nearest, key=lambda count: abs(self._reaching(count) - half))

    def add(self, gap: int, length: int) -> None:
        chances = [each**gap * (1 - each if gap < length else 1) for each in self._passing]
        shares = [chance * weight for chance, weight in zip(chances, self._weights, strict=True)]
        total, least = sum(shares), (1 - _KEPT) * _FIRST_WEIGHT / len(shares)
        self._weights = [
            _KEPT * weight + share / total + least
            for weight, share in zip(self._weights, shares, strict=True)
        ]

    def _reaching(self, count: int) -> float:
        pairs = zip(self._weights, self._passing, strict=True)
        return sum(weight * passing**count for weight, passing in pairs)
