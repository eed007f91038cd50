"""Families of colorings of 0..n-1 in k colors, in which each k-set is colorful at least once.

A small n gets a greedy family, which is verified as it is built: it ends when no k-set is left.
A larger n is first mapped to a small one by a Reed-Solomon splitter. Read an element's d digits in
a prime base q as a polynomial. Two such polynomials agree on at most d - 1 points, so among any
C(k, 2) (d - 1) + 1 points there is one at which those of a k-set all differ.
"""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations, count
from random import Random
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from witenum.strategies.tasks import Actions, Pause

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Coloring: TypeAlias = Callable[[int], int]

# Up to this size the family is perfect for every n. Above it, only for a small n.
LARGEST_PERFECT = 6
# A greedy family is smaller than one behind a splitter, but building it looks at each k-set about
# k^k / k! times. These bound the k-sets, up to the size above and beyond it.
_MOST_SETS = 750_000
_MOST_LARGER_SETS = 20_000
# The greedy search holds a set's colors in one machine word.
_MOST_COLORS = 62


@dataclass(frozen=True)
class ColoringFamily:
    size: int
    # Each call gives the same colorings again.
    colorings: Callable[[], Iterator[Coloring]]


def is_colorful(elements: list[int], coloring: Coloring) -> bool:
    return len(set(map(coloring, elements))) == len(elements)


def has_perfect_family(n: int, k: int) -> bool:
    return k <= LARGEST_PERFECT or _is_small(n, k)


def perfect_family(n: int, k: int) -> Actions[ColoringFamily]:
    """A deterministic k-perfect family, for 1 <= k <= n where `has_perfect_family`."""
    colorings: list[Coloring] = []
    if k == 1:
        colorings.append(lambda element: 0)
    elif _is_small(n, k):
        for colors in _greedy(n, k):
            colorings.append(colors.__getitem__)
            yield Pause()
    else:
        splitter = min(_splitters(n, k), key=lambda each: each.points * math.log(each.prime))
        inner = yield from perfect_family(splitter.prime, k)
        colorings += [
            partial(_after_splitter, coloring, splitter.prime, point)
            for point in range(splitter.points)
            for coloring in inner.colorings()
        ]
    return ColoringFamily(len(colorings), colorings.__iter__)


def random_family(n: int, k: int, log_risk: float, seed: int) -> ColoringFamily:
    """Enough colorings that a given k-set is colorful in none with chance at most e^log_risk."""
    balanced = [element % k for element in range(n)]
    colorful = math.prod(len(range(color, n, k)) for color in range(k))
    size = 1 if n == k else math.ceil(-log_risk) * math.comb(n, k) // colorful + 1

    def colorings() -> Iterator[Coloring]:
        random = Random(seed)
        for _ in range(size):
            yield array("B" if k <= 256 else "L", random.sample(balanced, n)).__getitem__

    return ColoringFamily(size, colorings)


def _is_small(n: int, k: int) -> bool:
    most = _MOST_SETS if k <= LARGEST_PERFECT else _MOST_LARGER_SETS
    return k <= _MOST_COLORS and math.comb(n, k) <= most


class _Splitter(NamedTuple):
    prime: int
    points: int


def _splitters(n: int, k: int) -> Iterator[_Splitter]:
    """For each number of digits, the splitter with the smallest range, if that is below n."""
    for digits in range(2, n.bit_length() + 1):
        points = math.comb(k, 2) * (digits - 1) + 1
        bases = count(max(points, int(n ** (1 / digits))))
        prime = next(q for q in bases if q**digits >= n and _is_prime(q))
        if prime < n:
            yield _Splitter(prime, points)


def _is_prime(number: int) -> bool:
    return all(number % divisor for divisor in range(2, math.isqrt(number) + 1))


def _after_splitter(coloring: Coloring, prime: int, point: int, element: int) -> int:
    value, power = 0, 1
    while element:
        element, digit = divmod(element, prime)
        value += digit * power
        power *= point
    return coloring(value % prime)


def _greedy(n: int, k: int) -> Iterator[list[int]]:
    import numpy as np

    cells = np.fromiter(chain.from_iterable(combinations(range(n), k)), np.int16)
    left: NDArray[np.int16] = cells.reshape(-1, k)
    while len(left):
        colors, colorful = _good_coloring(n, k, left)
        left = left[~colorful]
        yield colors


def _good_coloring(n: int, k: int, sets: NDArray[np.int16]) -> tuple[list[int], NDArray[np.bool_]]:
    """A coloring that does as well on `sets` as a random one expects to, and where it is colorful.

    This is the method of conditional expectations. The expectation is above 0, so at least one
    set is colorful.
    """
    import numpy as np

    # The chance that a set is colorful if its elements up to this place are.
    chances = np.array([math.factorial(rest) / k**rest for rest in range(k - 1, -1, -1)])
    by_element = np.argsort(sets, axis=None, kind="stable")
    ends = np.cumsum(np.bincount(sets.ravel(), minlength=n))
    colors, used, colorful = [], np.zeros(len(sets), np.int64), np.ones(len(sets), np.bool_)
    for element, cells in enumerate(np.split(by_element, ends[:-1])):
        rows, places = np.divmod(cells[colorful[cells // k]], k)
        taken, weights = used[rows], chances[places]
        lost = [(weights * (taken >> color & 1)).sum() for color in range(k)]
        # Ties go round the colors, which keeps the classes even and the tree shallow.
        color = min(range(k), key=lambda color: (lost[color], (color - element) % k))
        colorful[rows] = taken >> color & 1 == 0
        used[rows] = taken | 1 << color
        colors.append(color)
    return colors, colorful
