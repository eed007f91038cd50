"""The cheapest witnesses of a program first, from one branch-and-cut tree.

A loop of cuts proves an optimum anew for each witness. Here one tree meets them all (Danna and
others, 2007), and the cost of the last one that is wanted prunes it. If more are asked for after
all, it starts again.

SCIP only names sets, and HiGHS finds what each one costs. SCIP's bound counts once HiGHS has looked
in vain for a cheaper witness. If it finds one, the other methods go on alone.
"""

import math
from bisect import bisect_right, insort
from collections.abc import Iterator
from contextlib import closing

import numpy as np

from witenum_oracles.constraints.ilp.costs import COST_TOLERANCE
from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.nodes import Mask
from witenum_oracles.constraints.ilp.ranking import Ranking
from witenum_oracles.constraints.scip.solver import Scip
from witenum_oracles.protocols import Cost, GaveUp, Step, Steps

# Without a limit, the first tree is for so many witnesses. Each later one is for this many times
# those that are proven. More start over less often, and prune less.
_FIRST_WANTED, _GROWTH = 16, 4
# Small trees come first, with so many free selectors and this much work in all. What they meet
# prunes the real one.
_PART_SIZES, _PARTS_WORK = (10, 20), 300_000
# A second opinion gets this share of the tree's work, and at least enough for a small program.
_OPINION_SHARE, _LEAST_OPINION = 1 / 3, 300_000


def branch_and_cut(ranking: Ranking) -> Steps:
    nodes = ranking.nodes
    lower, upper = nodes.bounds(ranking.root)
    relaxed = nodes.relax(ranking.root)  # SCIP may take an unbounded program for infeasible.
    if not relaxed.verdict:
        raise GaveUp
    parts = _parts(lower, upper, relaxed.values, nodes.relaxed.reduced_costs())
    scaled = nodes.exact.costs * nodes.exact.scale
    with closing(Scip(ranking.program, scaled, nodes.elements, ranking.checkpoint)) as scip:
        search = _Search(ranking, scip)
        for part in parts:
            yield from search.explore(*part)
        while search.bound < math.inf:
            yield from search.prove(lower, upper)


def _parts(lower: Mask, upper: Mask, values: Vector, prices: Vector) -> Iterator[tuple[Mask, Mask]]:
    """Bounds that fix most selectors: those of which the relaxation is surest."""
    values, free = values[: len(lower)], np.flatnonzero(lower < upper)
    doubts = np.minimum(values, 1 - values) - np.abs(prices[: len(lower)])
    for size in _PART_SIZES:
        if 2 * size <= len(free):
            is_free = np.isin(
                np.arange(len(lower)), free[np.argsort(-doubts[free], kind="stable")[:size]]
            )
            yield (values > 0.5) & ~is_free, (values > 0.5) | is_free


class _Search:
    def __init__(self, ranking: Ranking, scip: Scip) -> None:
        request = ranking.request
        self.bound: Cost = -math.inf
        self._ranking = ranking
        self._scip = scip
        self._ceiling = request.ceiling
        wanted = request.limit or (math.inf if request.ceiling else _FIRST_WANTED)
        self._wanted = max(wanted - len(request.known), 1) if request.limit else wanted
        # Those of the witnesses that it has found, ascending.
        self._costs: list[Cost] = []
        # The tree's work since the last second opinion, and the least that the next will take.
        self._unconfirmed, self._opinion_work = 0, _LEAST_OPINION

    def explore(self, lower: Mask, upper: Mask) -> Steps:
        """For a part of the program, whose bounds prove nothing."""
        self._scip.start(lower, upper)
        while not self._scip.has_ended and self._unconfirmed < _PARTS_WORK:
            yield self._advance()

    def prove(self, lower: Mask, upper: Mask) -> Steps:
        scip, ranking = self._scip, self._ranking
        scip.start(lower, upper)
        while not scip.has_ended:
            yield self._advance()
            total = scip.bound / ranking.nodes.exact.scale
            bound = ranking.costs.bound(total) if math.isfinite(total) else total
            is_due = _OPINION_SHARE * self._unconfirmed >= self._opinion_work
            if scip.has_ended or (is_due and self._proven(bound) > self._proven(self.bound)):
                yield from self._confirm(total, bound)
                yield ranking.step(self.bound)
        self._ceiling = None
        self._wanted = max(_GROWTH * len(self._costs), _FIRST_WANTED)

    def _advance(self) -> Step:
        ranking = self._ranking
        if (highest := self._highest_wanted()) < math.inf:
            self._scip.lower_limit(ranking.costs.proving(highest) * ranking.nodes.exact.scale)
        rows, work = self._scip.advance()
        for row in rows:
            ranking.look_at(row)
        step = ranking.step(other_work=work)
        for cost in step.costs:
            insort(self._costs, cost)
        self._unconfirmed += work
        return step

    def _highest_wanted(self) -> Cost:
        """The bound at which all that is wanted would be proven, for what is known so far."""
        costs, request = self._costs, self._ranking.request
        highest = costs[int(self._wanted) - 1] if len(costs) >= self._wanted else math.inf
        if self._ceiling and costs:
            ceiling = self._ceiling(request.floor if request.known else costs[0])
            margin = 1 if self._ranking.costs.is_whole else _tolerance(ceiling)
            highest = min(highest, ceiling + margin)
        return highest

    def _proven(self, bound: Cost) -> int:
        return bisect_right(self._costs, bound)

    def _confirm(self, total: float, bound: Cost) -> Steps:
        """Raise the bound, unless HiGHS finds a cheaper witness that the tree hasn't met."""
        ranking, nodes = self._ranking, self._ranking.nodes
        before, work = nodes.work, max(_OPINION_SHARE * self._unconfirmed, _LEAST_OPINION)
        other = yield from ranking.in_steps(nodes.sought(ranking.root, ranking.met, total, work))
        if other.verdict:
            cost = ranking.costs.cost(other.values)
            if cost + (0 if ranking.costs.is_whole else _tolerance(cost)) < bound:
                raise GaveUp
        self.bound = max(self.bound, bound)
        self._unconfirmed, self._opinion_work = 0, max(nodes.work - before, _LEAST_OPINION)


def _tolerance(cost: Cost) -> float:
    return COST_TOLERANCE * max(1, abs(float(cost)))
