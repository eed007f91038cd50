"""Keeping only the witnesses with no smaller one inside, when sizes are searched upward."""

from collections import defaultdict
from collections.abc import Iterable
from typing import cast

from witenum.engine.meter import Meter
from witenum_oracles.protocols import Backend, InclusionOracle, Scope
from witenum_oracles.subsets import EMPTY, Subset, highest, is_inside, members


class Minimality:
    """A witness that isn't minimal holds one that is, and that one was found at a smaller size.

    Only with `holding` can it have been missed, since the search sees just the witnesses that hold
    those elements. Then exact oracles for the smaller sizes are asked about each candidate.
    """

    def __init__(self, holding: Subset, exact: Backend, meter: Meter) -> None:
        self._found: list[Subset] = []
        self._smaller: defaultdict[int, list[Subset]] = defaultdict(list)
        self._indexed = 0
        self._holding = holding
        self._exact = exact
        self._meter = meter
        self._oracles: list[InclusionOracle] = []

    def remember(self, witnesses: Iterable[Subset]) -> None:
        self._found += witnesses

    def begin_size(self) -> tuple[Subset, ...]:
        """The minimal witnesses so far."""
        for witness in self._found[self._indexed :]:
            self._smaller[highest(witness)].append(witness)
        self._indexed = len(self._found)
        return tuple(self._found)

    def admits(self, witness: Subset) -> bool:
        self._meter.checkpoint()
        for element in [highest(EMPTY), *members(witness)]:
            if any(is_inside(smaller, witness) for smaller in self._smaller.get(element, ())):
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
