"""Where to cut a search for the shortest prefix that says yes.

With r elements to find, a prefix of length p holds C(p, r) candidates. So the cut that halves the
chance lies late, not in the middle.
"""

from bisect import bisect_left
from collections.abc import Callable
from math import comb


def even_cut(
    low: int, high: int, missing: int, chance_within: Callable[[int], float] | None, *, sure: bool
) -> int:
    """The prefix length above `low` whose answer is hardest to predict.

    `sure` says that the prefix of length `high` is a yes. `chance_within` gives the chance of a
    witness among so many candidates; without it, there is one, and all are equally likely.
    """
    passed = comb(low, missing)
    candidates = comb(high, missing) - passed

    def chance(length: int) -> float:
        inside = comb(length, missing) - passed
        return chance_within(inside) if chance_within else inside / candidates

    if not (sure or chance_within):
        return high
    half, cuts = 0.5, range(low + 1, high + 1)
    if sure:
        half, cuts = chance(high) / 2, cuts[:-1]
    if not half:  # Too slight for a float; then the candidates are as good as equally likely.
        return even_cut(low, high, missing, None, sure=sure)
    place = bisect_left(cuts, half, key=chance)
    return min(cuts[max(place - 1, 0) : place + 1], key=lambda cut: abs(chance(cut) - half))
