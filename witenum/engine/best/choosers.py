"""Going down a ranked list, and keeping only some of its witnesses.

Each witness that is kept adds a rule, which the later ones must meet. So the methods that take
rules search only among the witnesses that would be kept, and the others' lists are filtered.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, Protocol

from witenum.engine.best.cost_order import Entry
from witenum.engine.best.keys import Keys
from witenum.engine.best.restrictions import Restrictions
from witenum_oracles.protocols import Cost, Row
from witenum_oracles.rules import Rule
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of


class Chooser(Protocol):
    # The witnesses that it has kept so far.
    kept: list[Row]
    # Each of them adds a rule.
    always_adds_a_rule: bool

    @property
    def identity(self) -> Any:
        """All that decides its choice, as plain data; or None if that can't be told."""

    def chosen(self, entries: Iterable[Entry], proven: Cost) -> Iterator[Entry]:
        """Of the list's next entries, those to show. No later one has a key below `proven`."""

    def unproven(self, waiting: Iterable[Entry]) -> Iterable[Entry]:
        """What it would show if there were no witnesses but these."""

    def regions(self) -> Iterator[tuple[Subset, Subset]]:
        """Elements to hold and to exclude, in order to meet a witness that it would keep.

        It is asked for the next once it has kept one, which may come from another method, or once
        the region has none. If it ends, no witness is left to keep.
        """


class Variety:
    """Witnesses that differ in at least `apart` elements, with none in more than `max_uses`."""

    def __init__(
        self, apart: int, max_uses: int | None, has_one_size: bool, restrictions: Restrictions
    ) -> None:
        self.identity = apart, max_uses
        self.kept: list[Row] = []
        self.always_adds_a_rule = bool(apart)
        self._apart, self._max_uses, self._has_one_size = apart, max_uses, has_one_size
        self._restrictions = restrictions
        # By element, the places in `kept` of the witnesses that hold it.
        self._holders: defaultdict[int, list[int]] = defaultdict(list)
        self._used_up: set[int] = set()
        self._smallest = math.inf
        restrictions.tests.append(self._fits)

    def chosen(self, entries: Iterable[Entry], proven: Cost) -> Iterator[Entry]:
        for key, row in entries:
            if self._fits(row):
                self._keep(row)
                yield key, row

    def unproven(self, waiting: Iterable[Entry]) -> Iterable[Entry]:
        spare = Restrictions(self._restrictions.elements)
        copy = Variety(self._apart, self._max_uses, self._has_one_size, spare)
        for row in self.kept:
            copy._keep(row)
        return copy.chosen(waiting, math.inf)

    def regions(self) -> Iterator[tuple[Subset, Subset]]:
        """First among the unused elements, while that gives any."""
        for excluded in self._holders, self._used_up:
            before = None
            while before != (before := len(self.kept)):
                yield EMPTY, subset_of(excluded)

    def _fits(self, row: Row) -> bool:
        if not self._used_up.isdisjoint(row) or len(row) + self._smallest < self._apart:
            return False
        if not self._apart:
            return True
        shared = Counter(chain.from_iterable([self._holders.get(each, ()) for each in row]))
        kept, needed = self.kept, self._apart - len(row)
        return all(len(kept[place]) - 2 * both >= needed for place, both in shared.items())

    def _keep(self, row: Row) -> None:
        for element in row:
            self._holders[element].append(len(self.kept))
        self.kept.append(row)
        self._smallest = min(self._smallest, len(row))
        if used_up := [each for each in row if len(self._holders[each]) == self._max_uses]:
            self._used_up.update(used_up)
            self._restrictions.add(Rule(dict.fromkeys(used_up, 1), 0))
        if self._apart and self._has_one_size:
            self._restrictions.add(Rule(dict.fromkeys(row, 1), (2 * len(row) - self._apart) // 2))
        elif self._apart:
            self._restrictions.add(Rule(dict.fromkeys(row, 1), len(row) - self._apart, rest=-1))


class Variation:
    """Witnesses that show which elements vary. Those that are left are the backbone."""

    identity = "backbone"
    always_adds_a_rule = True

    def __init__(self, restrictions: Restrictions) -> None:
        self.kept: list[Row] = []
        self._restrictions = restrictions
        # The elements that are in all witnesses so far, and those that are in none.
        self._always = set(range(restrictions.elements))
        self._never = self._always.copy()
        restrictions.tests.append(self._shows_more)

    def chosen(self, entries: Iterable[Entry], proven: Cost) -> Iterator[Entry]:
        shown = []
        for key, row in entries:
            if self._shows_more(row):
                shown.append((key, row))
                self.kept.append(row)
                self._always.intersection_update(row)
                self._never.difference_update(row)
        if shown:
            weights = dict.fromkeys(self._always, 1) | dict.fromkeys(self._never, -1)
            self._restrictions.add(Rule(weights, len(self._always) - 1, subject="backbone"))
        return iter(shown)

    def unproven(self, waiting: Iterable[Entry]) -> Iterable[Entry]:
        return ()

    def regions(self) -> Iterator[tuple[Subset, Subset]]:
        """Among the unused elements while that gives any, and then one element after another."""
        everything, before = below(self._restrictions.elements), None
        while before != (before := len(self.kept)):
            yield EMPTY, everything & ~subset_of(self._never)
        for element in members(everything) if self.kept else ():
            before = None
            while before != (before := len(self.kept)):
                if element in self._never:
                    yield single(element), EMPTY
                elif element in self._always:
                    yield EMPTY, single(element)

    def _shows_more(self, row: Row) -> bool:
        return not (self.kept and self._never.isdisjoint(row) and self._always.issubset(row))


class NoSecondCost(Exception):
    """A solver couldn't tell a witness's second cost, so the rest of the front is in doubt."""


class Front:
    """Witnesses that beat all earlier ones by a second cost.

    The latest waits until its first cost is passed, since one that ties with it may beat it.
    """

    def __init__(self, first: Keys, second: Keys, restrictions: Restrictions) -> None:
        self.identity = second.identity and ("front", second.identity)
        self.kept: list[Row] = []
        self.always_adds_a_rule = second.rule(0, "") is not None
        # The second cost of each witness that it has kept.
        self.seconds: dict[Row, Cost] = {}
        self._first, self._second, self._restrictions = first, second, restrictions
        self._latest: Entry | None = None
        self._least: Cost = math.inf
        if self.always_adds_a_rule:  # Any other cost may be dear, and is worked out only once.
            restrictions.tests.append(lambda row: self._beating(row) is not None)

    def chosen(self, entries: Iterable[Entry], proven: Cost) -> Iterator[Entry]:
        for key, row in entries:
            yield from self._passed(key)
            if (second := self._beating(row)) is not None:
                self._latest = key, row
                self._least, self.seconds[row] = second, self._second.cost(second)
                self.kept.append(row)
                if rule := self._second.rule(second - 1, "front"):
                    self._restrictions.add(rule)
        yield from self._passed(proven)

    def unproven(self, waiting: Iterable[Entry]) -> Iterable[Entry]:
        return [self._latest] if self._latest else []

    def regions(self) -> Iterator[tuple[Subset, Subset]]:
        yield EMPTY, EMPTY

    def _beating(self, row: Row) -> Cost | None:
        """Its second key, if that is the lowest so far."""
        if (key := self._second.key(row)) is None:
            raise NoSecondCost
        return key if key + self._second.margin(key) < self._least else None

    def _passed(self, key: Cost) -> Iterator[Entry]:
        if (latest := self._latest) and key > latest[0] + self._first.margin(latest[0]):
            self._latest = None
            yield latest
