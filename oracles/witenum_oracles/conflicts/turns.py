"""Listing in any order. No method suits every system, so several take turns in one search.

The search by size takes the fewest solves for small witnesses, but may never reach large ones.
MARCO meets a witness of any size at once. And where conflicts are many and repairs few, it is far
quicker to learn all the repairs. Each method builds on what the others have found, and the first to
end ends the search.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from witenum_oracles.conflicts.cheapest_first import smallest_first
from witenum_oracles.conflicts.marco import marco
from witenum_oracles.conflicts.repairs import learn_repairs, repairs_as_met
from witenum_oracles.conflicts.search import Finding, Method, Search
from witenum_oracles.protocols import GaveUp

# The search by size gets this much work before the others start. It often needs no more, and
# loading the kernel for hitting sets takes about as long.
HEAD_START = 400_000
# The work that the others get for each unit of its own, until they find witnesses: without a bound
# on the size, and with one. More finds large or many witnesses sooner, and delays the small ones.
_SHARE, _SHARE_UNDER_A_BOUND = 1 / 2, 1 / 8
# A method that has found none of the witnesses still gets about this share.
_LEAST_SHARE = 1 / 8


def _share_of_others(search: Search) -> float:
    """The work of a method that heeds no bound on the size, for each unit of the search by size."""
    return _SHARE_UNDER_A_BOUND if search.is_bounded else _SHARE


def repairs_in_turn(search: Search) -> Iterator[int]:
    """Learn the repairs, where the engine gives the turns. Overstating the work asks for fewer."""
    for _ in learn_repairs(search):
        yield int(search.new_work() / _share_of_others(search))


@dataclass
class _Entry:
    method: Method
    share: float
    work: int = 0
    found: int = 0


class Turns:
    def __init__(self, search: Search) -> None:
        # If so, the conflicts that are still missing are minimal hitting sets of `search.to_meet`.
        self.knows_all_repairs = False
        self._search = search
        share, has_switches = _share_of_others(search), search.system.has_switches
        as_met = repairs_as_met if search.wanted == "mcs" and has_switches else marco
        self._by_size = _Entry(smallest_first(search), 1, -HEAD_START)
        self._as_met = _Entry(as_met(search), share)
        self._repairs = None
        if search.wanted == "mus" and has_switches:
            self._repairs = _Entry(learn_repairs(search), share)

    def findings(self, *, first_at_once: bool) -> Iterator[tuple[Finding, int]]:
        """Each with its work."""
        search = self._search
        entry = self._as_met if first_at_once and not search.is_bounded else self._by_size
        while True:
            try:
                finding = next(entry.method)
            except StopIteration:
                self.knows_all_repairs = entry is self._repairs
                return
            except GaveUp:
                self._repairs = None
            else:
                entry.work += (work := search.new_work())
                entry.found += finding.witness is not None
                yield finding, work
            entry = self._next()

    def _next(self) -> _Entry:
        """Work goes by witnesses found. Repairs give none until they end, and get a fixed share."""
        finders, repairs = (self._by_size, self._as_met), self._repairs
        if self._by_size.work < 0:
            return self._by_size
        if repairs and repairs.work < repairs.share * sum(each.work for each in finders):
            return repairs
        floor = 1 + _LEAST_SHARE * sum(each.found for each in finders)
        return min(finders, key=lambda each: each.work / (each.found + each.share * floor))
