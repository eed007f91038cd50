"""Families of sets as zero-suppressed decision diagrams (Minato, 1993).

A family is the number of a node. Its sets are those of `low`, and those of `high` with the variable
of its `level` added. Children have deeper levels and lower numbers. OxiDD has such diagrams too,
but neither removes supersets nor bounds sizes.
"""

from collections.abc import Iterable
from itertools import accumulate
from typing import TypeAlias

from witenum_oracles.work import Work

Family: TypeAlias = int

NO_SETS: Family = 0
ONLY_EMPTY_SET: Family = 1

_STEPS_PER_PAUSE = 2000
# Remembered results take about 150 bytes each. Forgetting them costs only time.
_MOST_REMEMBERED = 2**20
# The steps of `without`.
_BEGIN, _THIN_AGAIN, _JOIN = range(3)


class Families:
    def __init__(self, levels: int) -> None:
        self.level = [levels, levels]
        self.high = [NO_SETS, NO_SETS]
        self.low = [NO_SETS, NO_SETS]
        # Bit j tells whether the family has a set of j variables.
        self.sizes = [0, 1]
        self._nodes: dict[tuple[int, Family, Family], Family] = {}
        self._results: list[dict[tuple[Family, Family, int], Family]] = [{}, {}]

    def __len__(self) -> int:
        return len(self.level)

    def node(self, level: int, high: Family, low: Family) -> Family:
        if high == NO_SETS:
            return low
        family = self._nodes.setdefault((level, high, low), len(self.level))
        if family == len(self.level):
            self.level.append(level)
            self.high.append(high)
            self.low.append(low)
            self.sizes.append(self.sizes[high] << 1 | self.sizes[low])
        return family

    def without(
        self, family: Family, avoided: Family, most: int, *, supersets: bool = True
    ) -> Work[Family]:
        """The sets of at most `most` variables that are not avoided, nor `supersets` of such a set.

        No avoided set may hold another. This is a recursion on both families, with its own stack.
        """
        level, high, low, sizes = self.level, self.high, self.low, self.sizes
        results = self._results[supersets]
        pending = [(_BEGIN, family, avoided, most)]
        done: list[Family] = []
        steps = 0
        while pending:
            steps += 1
            if steps == _STEPS_PER_PAUSE:
                yield steps
                steps = 0
            step, family, avoided, most = pending.pop()
            if step == _JOIN:
                done.append(self.node(level[family], done.pop(), done.pop()))
                results[family, avoided, most] = done[-1]
                if len(results) > _MOST_REMEMBERED:
                    results.clear()
                continue
            if step == _THIN_AGAIN:
                family = done.pop()
            most = (sizes[family] & (1 << most + 1) - 1).bit_length() - 1
            fitting = (1 << most + 1) - 1
            # An avoided set matters only if it fits, and has no variable above the family's.
            top = level[family]
            while level[avoided] < top and sizes[avoided] & fitting:
                avoided = low[avoided]
            if not sizes[avoided] & fitting:
                avoided = NO_SETS
            if most < 0 or avoided == family or (supersets and avoided == ONLY_EMPTY_SET):
                done.append(NO_SETS)
            elif avoided == NO_SETS and sizes[family] <= fitting:
                done.append(family)
            elif (known := results.get((family, avoided, most))) is not None:
                done.append(known)
            else:
                pending.append((_JOIN, family, avoided, most))
                if level[avoided] == top:
                    if supersets:
                        pending.append((_THIN_AGAIN, NO_SETS, low[avoided], most - 1))
                    pending.append((_BEGIN, high[family], high[avoided], most - 1))
                    avoided = low[avoided]
                else:
                    pending.append(
                        (_BEGIN, high[family], avoided if supersets else NO_SETS, most - 1)
                    )
                pending.append((_BEGIN, low[family], avoided, most))
        yield steps
        return done.pop()

    def holding(self, family: Family, held: Iterable[int]) -> Work[Family]:
        """The sets that have the variables of all these levels."""
        held = set(held)
        held_above = [*accumulate((each in held for each in range(self.level[0])), initial=0)]
        kept = {NO_SETS: NO_SETS, ONLY_EMPTY_SET: ONLY_EMPTY_SET}

        def entered(child: Family, first_passed: int) -> Family:
            """Its sets lack the variables of the levels that are passed over on the way to it."""
            lacks_none = held_above[first_passed] == held_above[self.level[child]]
            return kept[child] if lacks_none else NO_SETS

        for node in (yield from self._nodes_of(family)):
            level = self.level[node]
            high, low = entered(self.high[node], level + 1), entered(self.low[node], level)
            kept[node] = self.node(level, high, low)
            yield 2
        return entered(family, 0)

    def counts(self, family: Family) -> Work[list[int]]:
        """How many sets it has of each size, up to the largest."""
        nodes = yield from self._nodes_of(family)
        width = (yield from self._weight(family, nodes, 0)).bit_length()
        packed = yield from self._weight(family, nodes, width)
        sizes = range(self.sizes[family].bit_length())
        return [packed >> size * width & (1 << width) - 1 for size in sizes]

    def _weight(self, family: Family, nodes: list[Family], shift: int) -> Work[int]:
        """The sum of 2 ** (shift * size) over its sets."""
        weights = {NO_SETS: 0, ONLY_EMPTY_SET: 1}
        for node in nodes:
            weights[node] = (weights[self.high[node]] << shift) + weights[self.low[node]]
            yield 1
        return weights[family]

    def _nodes_of(self, family: Family) -> Work[list[Family]]:
        """Its inner nodes, children first."""
        seen, pending = set(), [family]
        while pending:
            if (node := pending.pop()) > ONLY_EMPTY_SET and node not in seen:
                seen.add(node)
                pending += self.high[node], self.low[node]
                yield 1
        return sorted(seen)
