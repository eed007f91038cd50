"""The repairs, from a SAT solver that holds the system and is told to avoid each that is known.

Unlike a proposer it needs to know no conflict, so it ends quickly where repairs are few.
"""

from witenum_oracles.conflicts.findings import Findings
from witenum_oracles.conflicts.monotone import RepairTest
from witenum_oracles.constraints.sat.cheapest import Cheapest
from witenum_oracles.protocols import GaveUp, Steps
from witenum_oracles.subsets import below, members

# More repairs take more memory, and slow down the solver that avoids them.
MOST_REPAIRS = 50_000


def repairs_as_met(search: Findings) -> Steps:
    """For a search for repairs."""
    tester, avoided = search.new_switches(), 0
    test = RepairTest(tester, search.system.elements)
    excluded = below(search.system.elements) & ~search.allowed
    while True:
        for each in search.to_avoid[avoided:]:
            tester.keep_one_of(each & ~search.holding)
        avoided = len(search.to_avoid)
        if (repair := test.repair_outside(excluded)) is None:
            return
        yield search.found(repair)


def learn_repairs(search: Findings) -> Steps:
    """For a search for conflicts. If it ends without `GaveUp`, `to_meet` has them all.

    The smallest comes first, since it then takes a single solve to find one that is minimal.
    """
    tester, avoided = search.new_switches(), 0
    cheapest = Cheapest(tester.solver)
    for element in members(search.allowed):
        cheapest.add_soft(tester.switches[element])
    while not cheapest.exhausted:
        for each in search.to_meet[avoided:]:
            tester.keep_one_of(each)
        if (avoided := len(search.to_meet)) > MOST_REPAIRS:
            raise GaveUp
        model, _ = yield from search.step(cheapest, tester.solver)
        if model is not None:
            search.to_meet.append(tester.switched_off(model) & search.allowed)
        yield search.pause()
