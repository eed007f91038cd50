"""The cheapest witnesses of a program first. Two searches take turns, and share what they find.

One is a best-first tree of linear programs on one warm solver. Where a node's selectors are whole
it has found a witness, and the rest of the node is cut up by the first selector that differs
(Lawler, 1972). A child costs at least its parent plus that selector's reduced cost, so most
children are never solved.

Where the relaxation is weak, that tree grows without finding. So the other search solves its nodes
as integer programs, with a cut for each witness that is known.
"""

import math
from collections.abc import Iterator
from contextlib import closing
from heapq import heappop, heappush
from itertools import count

import numpy as np

from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.further import requested_model
from witenum_oracles.constraints.ilp.costs import Costs
from witenum_oracles.constraints.ilp.enumeration import Enumeration
from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.lowering import lowered
from witenum_oracles.constraints.ilp.nodes import Node, Nodes
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.constraints.ilp.solver import Unbounded
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, GaveUp, Step, Steps, Unsuitable
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of
from witenum_oracles.turns import EQUAL, MINOR, Turns

# The linear tree goes first for the work of so many integer solves, and each witness that it
# proves earns it one more.
_HEAD_START = 2
# A node with more cuts is split in two. That takes one more solve, and makes later ones easier.
_MOST_CUTS = 16


def ranked(
    base: Program | None, encoding: Encoding, request: Request, checkpoint: Checkpoint
) -> Steps:
    model = requested_model(encoding, request, checkpoint)
    try:
        program = lowered(base, model, request.sizes, checkpoint)
    except Unsuitable:
        raise GaveUp from None
    costs = Costs.of(program) if request.weights is None else Costs(request.weights)
    nodes = Nodes(program, model.elements, checkpoint)
    nodes.set_costs(costs.coefficients)
    found = _Found(costs)
    found.witnesses.update(map(subset_of, request.known))
    yield from _in_turns(nodes, Node(request.holding, request.excluded), found)


def _in_turns(nodes: Nodes, root: Node, found: "_Found") -> Steps:
    linear, integer = _LinearTree(nodes, root, found), _IntegerTree(nodes, root, found)

    def steps_of(tree: _LinearTree | _IntegerTree) -> Steps:
        head_start = _HEAD_START
        while tree.bound < math.inf:
            before = nodes.work
            tree.advance()
            solves = head_start + found.take_proven(tree.bound) if tree is linear else 0
            yield Step(nodes.work - before, credit=int(solves * nodes.work_per_solve))
            head_start = 0
            if tree.is_stuck:
                raise GaveUp

    bound = -math.inf
    with closing(Turns[_Frontier]()) as turns:
        turns.add(linear, steps_of(linear), MINOR)
        turns.add(integer, steps_of(integer), EQUAL)
        try:
            for _, step in turns:
                bound = max(linear.bound, integer.bound)
                yield found.step(bound, step.work)
                if bound == math.inf:
                    return
        except Unbounded:
            raise GaveUp from None  # The cost of any witness will show it, if there is one.
        except Exception:
            # A limit ends the run, and the solver's best so far may be all that it has to show.
            if (met := nodes.exact.incumbent()).verdict:
                found.add(subset_of(nodes.witness(met.values)), met.values)
                yield found.step(bound, 0)
            raise


class _Found:
    def __init__(self, costs: Costs) -> None:
        self.costs = costs
        self.witnesses: set[Subset] = set()
        self._new: dict[Subset, float] = {}
        # The costs that the linear tree's bound hasn't reached.
        self._unproven: list[float] = []

    def add(self, witness: Subset, values: Vector) -> None:
        if witness not in self.witnesses:
            self.witnesses.add(witness)
            self._new[witness] = self.costs.cost(values)
            heappush(self._unproven, self._new[witness])

    def take_proven(self, bound: float) -> int:
        before = len(self._unproven)
        while self._unproven and self._unproven[0] <= bound:
            heappop(self._unproven)
        return before - len(self._unproven)

    def step(self, bound: float, work: int) -> Step:
        new, self._new = self._new, {}
        rows = [tuple(members(each)) for each in new]
        return Step(work, rows, bound=bound, costs=list(new.values()))


class _Frontier:
    """Open nodes, the lowest bound first. Among equals the latest goes first, which dives."""

    def __init__(self, nodes: Nodes, root: Node, found: _Found) -> None:
        # After a solve without a verdict, its node stays open, and the bound never passes it.
        self.is_stuck = False
        self._nodes = nodes
        self._found = found
        self._order = count(0, -1)
        self._heap: list[tuple[float, int, Node, Iterator[tuple[float, Node]]]] = []
        self._push(-math.inf, root)

    @property
    def bound(self) -> float:
        return self._heap[0][0] if self._heap else math.inf

    def _push(self, bound: float, *nodes: Node) -> None:
        self._push_lazily((bound, node) for node in nodes)

    def _push_lazily(self, ascending: Iterator[tuple[float, Node]]) -> None:
        if first := next(ascending, None):
            heappush(self._heap, (first[0], next(self._order), first[1], ascending))

    def _pop(self) -> tuple[float, Node]:
        bound, _, node, later = heappop(self._heap)
        self._push_lazily(later)
        return bound, node

    def _keep_open(self, bound: float, node: Node) -> None:
        self._push(bound, node)
        self.is_stuck = True


class _LinearTree(_Frontier):
    def advance(self) -> None:
        nodes, (bound, node) = self._nodes, self._pop()
        relaxed = nodes.relax(node)
        if relaxed.verdict is None:
            self._keep_open(bound, node)
        if not relaxed.verdict:
            return
        bound = max(bound, self._found.costs.bound(relaxed.cost))
        if (element := nodes.most_fractional(relaxed.values)) is not None:
            self._push(bound, node.fixing(element, True), node.fixing(element, False))
            return
        witness = subset_of(nodes.witness(relaxed.values))
        reduced_costs = nodes.relaxed.reduced_costs()[: nodes.elements]
        if (values := nodes.rounded(relaxed.values)) is not None:
            self._found.add(witness, values)
        elif witness not in self._found.witnesses:
            exact = nodes.solve(Node(witness, below(nodes.elements) & ~witness))
            if exact.verdict is None:
                self._keep_open(bound, node)
                return
            if exact.verdict:
                self._found.add(witness, exact.values)
        rises = np.maximum(0, reduced_costs * (1 - 2 * np.rint(relaxed.values[: nodes.elements])))
        self._push_lazily(self._rest(node, witness, relaxed.cost + rises))

    def _rest(
        self, node: Node, witness: Subset, if_changed: Vector
    ) -> Iterator[tuple[float, Node]]:
        """Each child changes one selector, and keeps those whose change would cost more."""
        lower, upper = self._nodes.bounds(node)
        free = np.flatnonzero(lower < upper)
        kept = Node(witness, below(self._nodes.elements) & ~witness)
        for element in map(int, free[if_changed[free].argsort(kind="stable")]):
            kept = Node(kept.holding & ~single(element), kept.excluded & ~single(element))
            bound = self._found.costs.bound(if_changed[element])
            yield bound, kept.fixing(element, not witness & single(element))


class _IntegerTree(_Frontier):
    def advance(self) -> None:
        nodes, (bound, node) = self._nodes, self._pop()
        known = list(filter(node.has, self._found.witnesses))
        if len(known) > _MOST_CUTS:
            holders = np.sum([nodes.mask(each) for each in known], axis=0)
            element = int(np.abs(holders - len(known) / 2).argmin())
            self._push(bound, node.fixing(element, True), node.fixing(element, False))
            return
        outcome = nodes.solve(node, others_than=[tuple(members(each)) for each in known])
        if outcome.verdict is None:
            self._keep_open(bound, node)
        elif outcome.verdict:
            witness = subset_of(nodes.witness(outcome.values))
            for changed in (EMPTY, *map(single, self._idle(node, outcome.values))):
                self._found.add(witness ^ changed, outcome.values)
            self._push(max(bound, self._found.costs.bound(outcome.cost)), node)

    def _idle(self, node: Node, values: Vector) -> list[int]:
        """The selectors that can each change at no cost. That gives ties without a solve."""
        nodes = self._nodes
        is_idle = np.less(*nodes.bounds(node)) & (nodes.exact.costs[: nodes.elements] == 0)
        is_idle &= Enumeration(nodes.exact, nodes.elements).switchable(values)
        return list(map(int, np.flatnonzero(is_idle)))
