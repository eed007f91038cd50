"""Conflicts or repairs, the cheapest first. With weights of 1, that is the smallest first.

A second solver proposes the cheapest set that the search hasn't settled. Either it is a witness, or
its no leaves another set to meet (implicit hitting sets: Davies and Bacchus, 2011; Ignatiev and
others, 2015). A SAT solver finds the cheapest repair in the system itself, with no such rounds.
"""

import math
from collections.abc import Sequence

from witenum_oracles.conflicts.findings import Findings
from witenum_oracles.conflicts.proposer import Proposer
from witenum_oracles.constraints.sat.cheapest import Cheapest
from witenum_oracles.protocols import Step, Steps
from witenum_oracles.subsets import Subset, members, subset_of

# The work that a proposal may take before the proposer starts over, and its growth each time.
# Starting over sooner mends poor cores sooner, and wastes more where a proof is simply hard.
_FIRST_IDLE_WORK, _GROWTH = 50_000, 1.3


def cheapest_first(search: Findings, weights: Sequence[int]) -> Steps:
    """The weights are positive, so that the cheapest proposal has no element to spare."""
    exact = search.wanted == "mcs" and search.system.has_switches
    held = sum(weights[element] for element in members(search.holding))
    least, max_idle_work = held, math.inf if exact else _FIRST_IDLE_WORK
    while True:
        proposer, known, stalled = Proposer(search, exact=exact), len(search.to_meet), 0
        cheapest = Cheapest(proposer.solver)
        # Early cores may rest on long clauses that later ones imply, and then block all progress.
        while stalled < max_idle_work or known == len(search.to_meet):
            for element, literal in proposer.catch_up():
                cheapest.add_soft(-literal, weights[element])
            model, work = yield from search.step(cheapest, proposer.solver)
            if cheapest.exhausted:
                return
            stalled += work
            if model is None:
                least = max(least, held + cheapest.cost)
                yield search.pause(least)
            elif not proposer.is_outdated(chosen := proposer.chosen(model)):
                stalled = 0
                yield _judged(search, chosen, is_yes=exact)
        search.discard(proposer.solver)
        max_idle_work *= _GROWTH


def _judged(search: Findings, chosen: Subset, *, is_yes: bool) -> Step:
    if chosen.bit_count() <= search.largest:
        return search.judge_yes(chosen) if is_yes else search.judge(chosen)
    room = search.largest - search.holding.bit_count()
    search.to_avoid.append(subset_of(members(chosen & ~search.holding)[: room + 1]))
    return search.pause()


def smallest_first(search: Findings) -> Steps:
    for step in cheapest_first(search, [1] * search.system.elements):
        if step.bound > search.largest:
            return
        yield step
