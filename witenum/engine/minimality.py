"""Keeping only the witnesses with no smaller one inside, when sizes are searched upward."""

from collections import defaultdict
from collections.abc import Iterable
from typing import cast

from witenum.engine.meter import Meter
from witenum_oracles.protocols import Backend, InclusionOracle, Scope
from witenum_oracles.subsets import EMPTY, Subset, below, highest, is_inside, members, subset_of


class _Smaller:
    """Numbered sets, with one index for small candidates and one for large."""

    def __init__(self) -> None:
        self.count = 0
        self._by_highest: defaultdict[int, list[Subset]] = defaultdict(list)
        self._numbers_with: defaultdict[int, list[int]] = defaultdict(list)
        self._columns: dict[int, Subset] = {}

    def extend(self, sets: list[Subset]) -> None:
        for number, each in enumerate(sets, self.count):
            self._by_highest[highest(each)].append(each)
            for element in members(each):
                self._numbers_with[element].append(number)
        self.count += len(sets)
        self._columns.clear()

    def any_inside(self, candidate: Subset) -> bool:
        elements = members(candidate)
        suspects = [self._by_highest.get(element, ()) for element in (highest(EMPTY), *elements)]
        if sum(map(len, suspects)) <= len(self._numbers_with):
            return any(is_inside(each, candidate) for some in suspects for each in some)
        # A set lies inside unless it has one of the other elements.
        outside = EMPTY
        for element in self._numbers_with.keys() - elements:
            if element not in self._columns:
                self._columns[element] = subset_of(self._numbers_with[element])
            outside |= self._columns[element]
        return outside != below(self.count)


class Minimality:
    """A witness that isn't minimal holds one that is, and that one was found at a smaller size.

    Only with `holding` can it have been missed, since the search sees just the witnesses that hold
    those elements. Then exact oracles for the smaller sizes are asked about each candidate.
    """

    def __init__(self, holding: Subset, exact: Backend, meter: Meter) -> None:
        self._found: list[Subset] = []
        self._smaller = _Smaller()
        self._holding = holding
        self._exact = exact
        self._meter = meter
        self._oracles: list[InclusionOracle] = []

    def remember(self, witnesses: Iterable[Subset]) -> None:
        self._found += witnesses

    def begin_size(self) -> tuple[Subset, ...]:
        """The minimal witnesses so far."""
        self._smaller.extend(self._found[self._smaller.count :])
        return tuple(self._found)

    def admits(self, witness: Subset) -> bool:
        self._meter.checkpoint()
        if self._smaller.any_inside(witness):
            return False
        if self._holding and self._holds_smaller(witness):
            return False
        self._found.append(witness)
        return True

    def close(self) -> None:
        for oracle in self._oracles:
            oracle.close()

    def _holds_smaller(self, witness: Subset) -> bool:
        for size in range(witness.bit_count()):
            if size == len(self._oracles):
                built = self._exact.build(Scope(size), self._meter.checkpoint)
                self._oracles.append(cast(InclusionOracle, built))
            self._meter.begin_call()
            if self._oracles[size].contains(witness):
                return True
        return False
