"""The repairs as they are met, from a SAT solver that is told to avoid each one that it has found.

Unlike a proposer it needs to know no conflict, so it ends quickly where repairs are few.
"""

from collections.abc import Iterator

from witenum_oracles.conflicts.monotone import RepairTest
from witenum_oracles.conflicts.search import Finding, Method, Search
from witenum_oracles.conflicts.switches import SwitchTester
from witenum_oracles.protocols import GaveUp
from witenum_oracles.subsets import EMPTY, Subset, below

# More repairs take more memory, and slow down the solver that avoids them.
MOST_REPAIRS = 50_000


def repairs_as_met(search: Search) -> Method:
    """For a search for repairs."""
    excluded = below(search.system.elements) & ~search.allowed
    for repair in _new_repairs(search, search.to_avoid, search.holding, excluded):
        yield search.found(repair)


def learn_repairs(search: Search) -> Method:
    """For a search for conflicts. If it ends without `GaveUp`, `to_meet` has them all."""
    everything = below(search.system.elements)
    for repair in _new_repairs(search, search.to_meet, everything & ~search.allowed, EMPTY):
        search.to_meet.append(repair & search.allowed)
        if len(search.to_meet) > MOST_REPAIRS:
            raise GaveUp
        yield Finding()


def _new_repairs(
    search: Search, known: list[Subset], free: Subset, spared: Subset
) -> Iterator[Subset]:
    """Those outside `spared` that hold none of `known`, even together with the elements of `free`.

    Each must be added to `known` before the next is asked for.
    """
    tester = search.new_tester()
    assert isinstance(tester, SwitchTester)
    test, avoided = RepairTest(tester, search.system.elements), 0
    while True:
        for each in known[avoided:]:
            tester.keep_one_of(each & ~free)
        avoided = len(known)
        if (repair := test.repair_outside(spared)) is None:
            return
        yield repair
