"""Finding and listing witnesses in one depth-first tree, with the cheapest test that can tell.

A node of the tree holds at most one witness that has been listed, and looks for another: by
enumeration if it is small; by changing one selector; by a linear program that moves as far from the
listed one as it can; and as an integer program, once branching has cost as much as that would. A
node with two witnesses is split at a selector on which they differ (Hamacher and Queyranne, 1985),
so nothing is remembered beyond the stack, and no solver slows down under a growing list of cuts.
"""

import math
from collections.abc import Generator, Sequence
from contextlib import closing
from functools import reduce
from operator import and_, or_
from typing import NamedTuple, TypeAlias

import numpy as np

from witenum_oracles.constraints.ilp.enumeration import Enumeration
from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.lowering import clause_row, lowered
from witenum_oracles.constraints.ilp.nodes import Node, Nodes
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.constraints.ilp.solver import NO_VERDICT
from witenum_oracles.constraints.model import Model, selectors
from witenum_oracles.constraints.model_solver import Pause, Piece
from witenum_oracles.protocols import Checkpoint, NoVerdict, Row
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of
from witenum_oracles.work import Work

_Found: TypeAlias = Generator[list[Row] | Pause, None, None]

# Longer steps cost less for each witness, and hold witnesses back for longer.
_WORK_PER_STEP = 20_000
# Branching gets at least this much work before an integer solve, since what it rules out stays out.
_LEAST_IDLE_WORK = 5_000
# Enumerations that run out of memory may take this share of the work.
_WASTED_SHARE = 0.4


class _Open(NamedTuple):
    node: Node
    # With the node's selectors put in, this is the solution whose witness has been listed. Nodes
    # share it, which keeps a deep stack small.
    solution: Vector | None = None


class _Visit:
    """An open node in arrays."""

    def __init__(self, entry: _Open, nodes: Nodes) -> None:
        self.node, self.solution = entry
        self.lower, self.upper = nodes.bounds(self.node)
        self.free = self.lower < self.upper
        self._nodes = nodes
        self.listed = None if self.solution is None else self.solution.copy()
        if self.listed is not None:
            np.copyto(self.listed[: nodes.elements], self.lower, where=~self.free)

    @property
    def witness(self) -> Row | None:
        return None if self.listed is None else self._nodes.witness(self.listed)

    def children(self, element: int, other: Vector | None = None) -> tuple[_Open, _Open]:
        """`other` is for the child without the listed solution."""
        chosen = self.listed is None or bool(self.listed[element])
        without = _Open(self.node.fixing(element, not chosen), other)
        return without, _Open(self.node.fixing(element, chosen), self.solution)


class IlpSearch:
    """With a `base`, the model's constraints are added to that program's."""

    # It blocks no witnesses, so it never adds to a piece's `listed`.
    capacity = 2**62
    pauses_often = False

    def __init__(
        self, base: Program | None, model: Model, size: int | None, checkpoint: Checkpoint
    ) -> None:
        sizes = range(model.elements + 1) if size is None else range(size, size + 1)
        self._nodes = Nodes(lowered(base, model, sizes, checkpoint), model.elements, checkpoint)
        self._enumeration = Enumeration(self._nodes.exact, model.elements)
        self._checkpoint = checkpoint
        self._told = self._wasted = 0.0

    def add_clause(self, clause: Sequence[int]) -> None:
        self._nodes.add_rows([clause_row(clause)])

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        steps = self._search(Node(holding, excluded))
        return next((subset_of(step[0]) for step in steps if isinstance(step, list)), None)

    def solve_in_steps(self, holding: Subset, excluded: Subset) -> Work[Row | None]:
        for step in self._search(Node(holding, excluded)):
            if isinstance(step, list):
                return step[0]
            yield step
        return None

    def solve_all(self, piece: Piece) -> _Found:
        kept = len(self._nodes.exact.row_lower)
        self.add_clause(selectors(piece.meeting))
        try:
            yield from self._search(Node(piece.holding, piece.excluded), piece)
        finally:
            self._nodes.keep_rows(kept)

    def is_tight(self, holding: Subset) -> bool:
        with closing(self._search(Node(holding, EMPTY))) as steps:
            return not isinstance(next(steps, None), list)

    def new_work(self) -> int:
        new, self._told = self._work - self._told, self._work
        return int(new)

    def close(self) -> None:
        """HiGHS is freed with the last reference to it."""

    @property
    def _work(self) -> float:
        return self._nodes.work + self._enumeration.work

    @property
    def _max_idle_work(self) -> float:
        return max(self._nodes.work_per_solve, _LEAST_IDLE_WORK)

    def _search(self, root: Node, piece: Piece | None = None) -> _Found:
        """The first witness goes out at once. It pauses before each integer program.

        With a `piece`, all witnesses are wanted, and it starts and keeps its place there.
        """
        stack, rows = [_Open(root)], list[Row]()
        in_doubt: list[_Open] = []
        if piece and piece.subtrees is not None:
            stack = [
                _Open(Node(*node), values and np.array(values)) for *node, values in piece.subtrees
            ]

        def handed_over(*pending: _Open) -> _Found:
            nonlocal rows
            if piece:
                left = *in_doubt, *stack, *pending
                piece.subtrees = [(node.holding, node.excluded, values) for node, values in left]
            found, rows = rows, []
            yield from [found] if found else []

        # The subtree that has been searched without a find: the stack's height below it, and the
        # work before it. An integer program takes the place of all of it.
        height, start = math.inf, 0.0
        due, paused = 0.0, self._work
        probing_due: float = self._nodes.relaxations + self._nodes.elements
        while stack:
            self._checkpoint()
            if stack[-1].solution is not None and self._nodes.relaxations > probing_due:
                stack, probing_due = self._probed(root, stack), math.inf
            visit = _Visit(stack.pop(), self._nodes)
            if len(stack) < height:
                top, height, start = visit, len(stack), self._work
            found = self._enumerate(visit) if piece else None
            if found is None:
                found = self._switch(visit, stack)
            if found is None and self._work - start <= self._max_idle_work:
                found = self._relax(visit, stack)
            if found is None:
                del stack[int(height) :]
                yield from handed_over(entry := _Open(top.node, top.solution))
                yield self.new_work()
                found = self._solve(top, stack)
                in_doubt += [entry] * (found is None)
            if found:
                rows += found
                height = math.inf
            if rows and self._work >= due:
                yield from handed_over()
                due = self._work + _WORK_PER_STEP
            if self._work > paused + _WORK_PER_STEP:
                yield from handed_over()
                yield self.new_work()
                paused = self._work
        yield from handed_over()
        if in_doubt:
            raise NoVerdict(NO_VERDICT)

    def _probed(self, root: Node, stack: list[_Open]) -> list[_Open]:
        """Fix the selectors that can't change anywhere. Each leaf would prove that again."""
        nodes, fixed = self._nodes, root
        listed = [_Visit(entry, nodes).witness for entry in stack]
        known = [subset_of(witness) for witness in listed if witness is not None]
        always, ever = reduce(and_, known), reduce(or_, known)
        for element in members(below(nodes.elements) & (always | ~ever)):
            chosen = bool(always & single(element))
            if nodes.relax(root.fixing(element, not chosen)).verdict is False:
                fixed = fixed.fixing(element, chosen)
        return [
            _Open(Node(node.holding | fixed.holding, node.excluded | fixed.excluded), solution)
            for node, solution in stack
        ]

    # Each of the next four returns the new witnesses, and stacks what is left of the node. Or it
    # can't tell, and returns None.

    def _enumerate(self, visit: _Visit) -> list[Row] | None:
        if (visit.lower > visit.upper).any() or not (visit.listed is None or visit.free.any()):
            return []
        before = self._work
        if not self._enumeration.is_complete or self._wasted > _WASTED_SHARE * before:
            return None
        if (found := self._enumeration.witnesses(visit.lower, visit.upper)) is None:
            self._wasted += self._work - before
            return None
        listed = visit.witness
        return [row for row in found if row != listed]

    def _switch(self, visit: _Visit, stack: list[_Open]) -> list[Row] | None:
        if visit.listed is None:
            return None
        switchable = self._enumeration.switchable(visit.listed) & visit.free
        if not switchable.any():
            return None
        # Left to the last, a selector that needs a solve would need one at each leaf.
        blocked = visit.free & ~switchable
        if 0 < blocked.sum() <= switchable.sum():
            stack += visit.children(int(blocked.argmax()))
            return []
        element = int(switchable.argmax())
        stack += visit.children(element, visit.solution)
        return [tuple(sorted({element}.symmetric_difference(self._nodes.witness(visit.listed))))]

    def _relax(self, visit: _Visit, stack: list[_Open]) -> list[Row] | None:
        nodes, listed = self._nodes, visit.listed
        away = np.zeros(len(nodes.relaxed.costs))
        if listed is not None:
            away[: nodes.elements] = 2 * listed[: nodes.elements] - 1
        nodes.relaxed.set_costs(away)
        relaxed = nodes.relax(visit.node)
        if relaxed.verdict is None:
            return None
        if not relaxed.verdict or (listed is not None and away @ listed - relaxed.cost < 0.5):
            return []
        element = nodes.most_fractional(relaxed.values)
        # Where selectors only switch capacity on, as they often do, rounding up gives a solution.
        values = nodes.rounded_up(relaxed.values) if element is None or listed is None else None
        if values is not None:
            return self._split(visit, values, stack)
        if element is None:
            return None
        stack += visit.children(element)
        return []

    def _solve(self, visit: _Visit, stack: list[_Open]) -> list[Row] | None:
        listed = [] if visit.witness is None else [visit.witness]
        outcome = self._nodes.solve(visit.node, others_than=listed)
        if outcome.verdict:
            return self._split(visit, outcome.values, stack)
        return None if outcome.verdict is None else []

    def _split(self, visit: _Visit, new: Vector, stack: list[_Open]) -> list[Row]:
        """For a node that has just found another solution."""
        if visit.listed is None:
            stack.append(_Open(visit.node, new))
        else:
            stack += visit.children(int((visit.listed != new).argmax()), new)
        return [self._nodes.witness(new)]
