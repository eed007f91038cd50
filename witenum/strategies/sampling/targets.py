"""What uniform draws are made for: a rate of hits to within an error, or some different hits."""

import math
from fractions import Fraction
from typing import Protocol

from witenum_oracles.protocols import Step

# Halving the range of a rate so often leaves nothing that a float could tell apart.
_BISECTIONS = 100


class Target(Protocol):
    @property
    def usual_hits(self) -> float:
        """About how many hits it takes."""

    @property
    def reached(self) -> bool: ...

    def add(self, draws: int, hits: Step) -> None:
        """Some more draws, and the witnesses among them."""


class DifferentHits:
    def __init__(self, wanted: int) -> None:
        self.usual_hits = wanted
        self.found: set[tuple[int, ...]] = set()

    @property
    def reached(self) -> bool:
        return len(self.found) >= self.usual_hits

    def add(self, draws: int, hits: Step) -> None:
        self.found.update(hits.tuples())


class HitRate:
    """A rate is ruled out once the draws are 1/risk times likelier under a random rate than it.

    By Ville's inequality the true rate is never ruled out, but for a chance of `risk`, however
    often one looks (Robbins, 1970). So the same interval says when to stop, and holds if a limit
    stops the draws sooner.
    """

    def __init__(self, error: float, risk: float) -> None:
        self._error = error
        self._risk = risk
        self._draws = self._hits = 0
        # The floor keeps the number finite for a tiny error.
        self.usual_hits = 3 * math.log(2 / risk) / max(error**2, 1e-99)

    @property
    def rate(self) -> Fraction:
        return Fraction(self._hits, self._draws or 1)

    @property
    def reached(self) -> bool:
        """Is the rate of hits within the error of every rate that is left?"""
        if not self._hits:
            return False
        rate = self._hits / self._draws
        return all(self._rules_out(rate / (1 + each)) for each in (self._error, -self._error))

    def add(self, draws: int, hits: Step) -> None:
        self._draws += draws
        self._hits += hits.count

    def interval(self) -> tuple[Fraction, Fraction]:
        return self._last_rate_toward(0), self._last_rate_toward(1)

    def _last_rate_toward(self, outer: float) -> Fraction:
        inner = float(self.rate)
        for _ in range(_BISECTIONS):
            middle = (inner + outer) / 2
            inner, outer = (inner, middle) if self._rules_out(middle) else (middle, outer)
        return Fraction(outer)

    def _rules_out(self, rate: float) -> bool:
        hits, misses = self._hits, self._draws - self._hits
        if not 0 < rate < 1:
            return rate > 1 or bool(misses if rate else hits)
        on_average = math.lgamma(hits + 1) + math.lgamma(misses + 1) - math.lgamma(self._draws + 2)
        at_rate = hits * math.log(rate) + misses * math.log1p(-rate)
        return at_rate - on_average < math.log(self._risk)
