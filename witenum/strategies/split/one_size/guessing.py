"""Guessing witnesses next to known ones, for as long as that is cheaper than searching.

Real witnesses cluster: swap one element of a clique, and you often get another. A guess replaces
one element of a known witness by a newcomer. Its kind is the number of the witness's elements that
the newcomer has shared a witness with. Each kind must pay its own way, so on a family without
clusters guessing stops after a few misses.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

from witenum_oracles.subsets import EMPTY, Subset, members, single, singles

# How many witnesses' worth of calls a kind may spend before its first hit.
_CREDIT = 0.1
# A guess must cost this share of a search, or less: a search's nos also clear other candidates.
_DISCOUNT = 0.7

GuessType = tuple[int, bool]


class Guesses:
    def __init__(self, size: int) -> None:
        self._size = size
        self._partners: defaultdict[int, Subset] = defaultdict(int)
        self._unexplored: list[Subset] = []
        self._pending: Iterator[tuple[Subset, GuessType]] = iter(())
        self._asked: Counter[GuessType] = Counter()
        self._hits: Counter[GuessType] = Counter()
        self._search_calls = 0
        self._search_hits = 0

    def searched(self, calls: int) -> None:
        self._search_calls += calls
        self._search_hits += 1

    def asked(self, kind: GuessType) -> None:
        self._asked[kind] += 1

    def hit(self, kind: GuessType) -> None:
        self._hits[kind] += 1

    def add(self, witness: Subset) -> None:
        self._unexplored.append(witness)
        for element in members(witness):
            self._partners[element] |= witness

    def take(self) -> tuple[Subset, GuessType] | None:
        """A candidate that is worth a question, unless it is known."""
        guess = next(self._pending, None)
        if guess is None and self._unexplored and self._search_hits:
            self._pending = self._guesses()
            guess = next(self._pending, None)
        return guess

    def _guesses(self) -> Iterator[tuple[Subset, GuessType]]:
        while self._unexplored:
            for kind, core, newcomers in sorted(self._swaps(self._unexplored.pop()), reverse=True):
                for newcomer in singles(newcomers):
                    if not self._pays(kind):
                        break
                    yield core | newcomer, kind

    def _swaps(self, witness: Subset) -> Iterator[tuple[GuessType, Subset, Subset]]:
        for leaving in members(witness):
            core = witness & ~single(leaving)
            # at_least[j]: the elements that have met j or more of the core.
            at_least = [~witness] + [EMPTY] * self._size
            for element in members(core):
                for j in range(self._size - 1, 0, -1):
                    at_least[j] |= at_least[j - 1] & self._partners[element]
            for met in range(self._size):
                newcomers = at_least[met] & ~at_least[met + 1]
                near = self._partners[leaving]
                yield (met, True), core, newcomers & near
                if met:
                    yield (met, False), core, newcomers & ~near

    def _pays(self, kind: GuessType) -> bool:
        search_cost = self._search_calls / self._search_hits
        return self._asked[kind] < (self._hits[kind] * _DISCOUNT + _CREDIT) * search_cost
