"""Conflicts or repairs, the cheapest first. With weights of 1, that is the smallest first.

A second solver proposes the cheapest set that the search hasn't settled. Either it is a witness, or
its no leaves another set to meet (implicit hitting sets: Davies and Bacchus, 2011; Ignatiev and
others, 2015). A SAT solver finds the cheapest repair in the system itself, with no such rounds.
"""

from collections.abc import Sequence

from witenum_oracles.conflicts.proposer import Proposer
from witenum_oracles.conflicts.search import Finding, Method, Search
from witenum_oracles.constraints.sat.cheapest import Cheapest
from witenum_oracles.subsets import members, subset_of


def cheapest_first(search: Search, weights: Sequence[int]) -> Method:
    """The weights are positive, so that the cheapest proposal has no element to spare."""
    exact = search.wanted == "mcs" and search.system.has_switches
    proposer = Proposer(search, exact=exact)
    cheapest = Cheapest(proposer.solver)
    held = sum(weights[element] for element in members(search.holding))
    while not cheapest.exhausted:
        for element, literal in proposer.catch_up():
            cheapest.add_soft(-literal, weights[element])
        if (model := cheapest.step()) is None:
            yield Finding(least_cost=held + cheapest.cost)
        elif (chosen := proposer.chosen(model)).bit_count() <= search.largest:
            yield search.judge_yes(chosen) if exact else search.judge(chosen)
        else:
            room = search.largest - search.holding.bit_count()
            search.to_avoid.append(subset_of(members(chosen & ~search.holding)[: room + 1]))
            yield Finding()


def smallest_first(search: Search) -> Method:
    for finding in cheapest_first(search, [1] * search.system.elements):
        if (finding.least_cost or 0) > search.largest:
            return
        yield finding
