"""The cheapest witnesses of a program first, from a best-first tree of linear programs.

Where a node's selectors are whole it has found a witness, and the rest of the node is cut up by the
first selector that differs (Lawler, 1972). A child costs at least its parent plus that selector's
reduced cost, so most children are never solved. Where the relaxation is weak, the tree grows
without finding.
"""

import math
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

import numpy as np

from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.nodes import Node
from witenum_oracles.constraints.ilp.ranking import Ranking
from witenum_oracles.protocols import Cost, GaveUp, Steps
from witenum_oracles.subsets import Subset, below, single, subset_of

# It goes first for so many linear programs.
_HEAD_START = 40
# Longer steps cost less for each node, and hold witnesses back for longer.
_WORK_PER_STEP = 2_000


def linear_tree(takes_credit: bool, ranking: Ranking) -> Steps:
    """Each witness that it proves would have cost the loop of cuts a solve, which is its credit."""
    tree, nodes = _Tree(ranking), ranking.nodes
    unproven: list[Cost] = []
    while tree.bound < math.inf:
        due, solves = nodes.work + _WORK_PER_STEP, 0
        ranking.take_new_rules()
        tree.advance()
        while tree.bound < tree.next_rule and nodes.work < due:
            tree.advance()
        step = ranking.step(tree.bound)
        for cost in step.costs:
            heappush(unproven, cost)
        while unproven and unproven[0] <= tree.bound:
            heappop(unproven)
            solves += 1
        credit = solves * nodes.work_per_solve + step.work * (nodes.relaxations <= _HEAD_START)
        yield step._replace(credit=int(takes_credit * credit))


class _Tree:
    """Open nodes, the lowest bound first. Among equals the latest goes first, which dives."""

    def __init__(self, ranking: Ranking) -> None:
        self._ranking = ranking
        self._order = count(0, -1)
        self._heap: list[tuple[float, int, Node, Iterator[tuple[float, Node]]]] = []
        self._push(-math.inf, ranking.root)
        # The bounds of the nodes that wait for their witness to add a rule.
        self._waiting = [math.inf]

    @property
    def bound(self) -> float:
        return self._heap[0][0] if self._heap else math.inf

    @property
    def next_rule(self) -> float:
        """The bound at which a witness is proven, and so may add a rule."""
        return self._waiting[0]

    def advance(self) -> None:
        ranking, nodes = self._ranking, self._ranking.nodes
        bound, _, node, later = heappop(self._heap)
        self._push_lazily(later)
        while self._waiting[0] <= bound:
            heappop(self._waiting)
        relaxed = nodes.relax(node)
        if relaxed.verdict is None:
            raise GaveUp
        if not relaxed.verdict:
            return
        bound = max(bound, ranking.costs.bound(relaxed.cost))
        if (element := nodes.most_fractional(relaxed.values)) is not None:
            self._push(bound, node.fixing(element, True), node.fixing(element, False))
            return
        is_new = (row := nodes.witness(relaxed.values)) not in ranking.met
        reduced_costs = nodes.relaxed.reduced_costs()[: nodes.elements]
        if (values := nodes.rounded(relaxed.values)) is not None:
            ranking.add(values)
        else:
            ranking.look_at(row)
        if is_new and ranking.request.adds_rules:  # A rule rules out more than a split would.
            heappush(self._waiting, bound)
            self._push(bound, node)
            return
        rises = np.maximum(0, reduced_costs * (1 - 2 * np.rint(relaxed.values[: nodes.elements])))
        self._push_lazily(self._rest(node, subset_of(row), relaxed.cost + rises))

    def _rest(
        self, node: Node, witness: Subset, if_changed: Vector
    ) -> Iterator[tuple[float, Node]]:
        """Each child changes one selector, and keeps those whose change would cost more."""
        lower, upper = self._ranking.nodes.bounds(node)
        free = np.flatnonzero(lower < upper)
        kept = Node(witness, below(len(lower)) & ~witness)
        for element in map(int, free[if_changed[free].argsort(kind="stable")]):
            kept = Node(kept.holding & ~single(element), kept.excluded & ~single(element))
            bound = self._ranking.costs.bound(if_changed[element])
            yield bound, kept.fixing(element, not witness & single(element))

    def _push(self, bound: float, *nodes: Node) -> None:
        self._push_lazily((bound, node) for node in nodes)

    def _push_lazily(self, ascending: Iterator[tuple[float, Node]]) -> None:
        if first := next(ascending, None):
            heappush(self._heap, (first[0], next(self._order), first[1], ascending))
