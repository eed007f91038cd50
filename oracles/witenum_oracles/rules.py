"""Linear rules on the elements, by which a ranking is narrowed while it runs."""

from collections.abc import Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple

# HiGHS can't tell sums with heavier weights apart.
_MOST_WEIGHT = 10**6


class Rule(NamedTuple):
    """A witness weighs at most `most`. An element that `weights` doesn't name weighs `rest`."""

    weights: Mapping[int, int]
    most: int
    rest: int = 0
    # A later rule on the same subject implies this one.
    subject: str | None = None

    @classmethod
    def coarse(cls, weights: Iterable[int], most: int, subject: str) -> "Rule":
        """From a weight for each element. Long ones are rounded down, so more sets may meet it."""
        weights = list(weights)
        grain = 1 + max(map(abs, weights), default=0) // _MOST_WEIGHT
        rounded = {element: weight // grain for element, weight in enumerate(weights) if weight}
        return cls(rounded, most // grain, subject=subject)

    def admits(self, witness: Iterable[int]) -> bool:
        return sum(self.weights.get(each, self.rest) for each in witness) <= self.most

    def terms(self, elements: int) -> list[tuple[int, int]]:
        """Each element that weighs anything, with its weight."""
        named = range(elements) if self.rest else self.weights
        return [(each, weight) for each in named if (weight := self.weights.get(each, self.rest))]


class RuleUse(Enum):
    """What a ranking does with a request's `further` constraints and its `rules`."""

    # Its sets have to be filtered.
    NONE = auto()
    # It reads them once, so it must be started again for a new rule.
    AT_START = auto()
    # It takes each new rule in as it runs, and keeps what it has learned.
    AS_ADDED = auto()


def tightest(rules: Iterable[Rule]) -> list[Rule]:
    """Without those that a later one implies."""
    by_subject = {(rule.subject or place): rule for place, rule in enumerate(rules)}
    return list(by_subject.values())
