"""The repairs, from a SAT solver that holds the system and is told to avoid each that is known.

Unlike a proposer it needs to know no conflict, so it ends quickly where repairs are few.
"""

from witenum_oracles.conflicts.findings import Findings
from witenum_oracles.constraints.sat.cheapest import Cheapest
from witenum_oracles.protocols import GaveUp, Steps
from witenum_oracles.subsets import below, members

# More repairs take more memory, and slow down the solver that avoids them.
MOST_REPAIRS = 50_000


def repairs_as_met(search: Findings) -> Steps:
    """Take any solution, and ask for one that meets more constraints, until none does.

    This is LBX with its clause D (Marques-Silva and others, 2013). That clause demands one of the
    broken constraints, and may stay, since it only rules out supersets of a set that is settled.
    """
    tester, avoided = search.new_switches(), 0
    everything = below(search.system.elements)
    optional, unheld = search.allowed & ~search.holding, everything & ~search.holding
    while True:
        for each in search.to_avoid[avoided:]:
            tester.keep_one_of(each & ~search.holding)
        if tester.core(everything & ~search.allowed) is not None:
            return
        broken, is_minimal = optional, False
        while not is_minimal:
            broken = tester.broken(broken)
            tester.keep_one_of(broken)
            is_minimal = tester.core(unheld & ~broken) is not None
        avoided = len(search.to_avoid) + 1
        yield search.judge_yes(broken | search.holding)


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
