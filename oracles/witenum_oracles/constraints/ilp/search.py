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
from typing import NamedTuple, TypeAlias

import numpy as np

from witenum_oracles.constraints.ilp.enumeration import Enumeration
from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.lowering import clause_row, lowered
from witenum_oracles.constraints.ilp.nodes import Node, Nodes
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.constraints.ilp.solver import NO_VERDICT
from witenum_oracles.constraints.model import Model, selectors
from witenum_oracles.constraints.model_solver import Pause, Piece, Row
from witenum_oracles.protocols import Checkpoint, NoVerdict
from witenum_oracles.subsets import EMPTY, Subset, subset_of
from witenum_oracles.work import Work

Steps: TypeAlias = Generator[list[Row] | Pause, None, None]

# Longer steps cost less for each witness, and hold witnesses back for longer.
_WORK_PER_STEP = 20_000
# Branching gets at least this much work before an integer solve, since what it rules out stays out.
_LEAST_PATIENCE = 20_000
# Enumerations that run out of memory may take this share of the work.
_WASTED_SHARE = 0.4


class _Open(NamedTuple):
    node: Node
    # The solution whose witness has been listed.
    listed: Vector | None = None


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
        steps = self._search(Node(holding, excluded), wants_all=False)
        return next((subset_of(step[0]) for step in steps if isinstance(step, list)), None)

    def solve_in_steps(self, holding: Subset, excluded: Subset) -> Work[Row | None]:
        for step in self._search(Node(holding, excluded), wants_all=False):
            if isinstance(step, list):
                return step[0]
            yield step
        return None

    def solve_all(self, piece: Piece) -> Steps:
        kept = len(self._nodes.exact.row_lower)
        self.add_clause(selectors(piece.meeting))
        try:
            yield from self._search(Node(piece.holding, piece.excluded), wants_all=True)
        finally:
            self._nodes.keep_rows(kept)

    def is_tight(self, holding: Subset) -> bool:
        with closing(self._search(Node(holding, EMPTY), wants_all=False)) as steps:
            return not isinstance(next(steps, None), list)

    def new_work(self) -> int:
        new, self._told = self._work - self._told, self._work
        return int(new)

    def close(self) -> None:
        """HiGHS is freed with the last reference to it."""

    @property
    def _work(self) -> float:
        return self._nodes.work + self._enumeration.work

    def _search(self, root: Node, *, wants_all: bool) -> Steps:
        """The first witness goes out at once. It pauses before each integer program."""
        stack, is_in_doubt = [_Open(root)], False
        rows: list[Row] = []
        # Where the search has been without a find: the node, the stack's height, and the work.
        origin, height, start = stack[0], math.inf, 0.0
        due, paused = 0.0, self._work
        while stack:
            self._checkpoint()
            current = stack.pop()
            if len(stack) < height:
                origin, height, start = current, len(stack), self._work
            found = self._enumerated(current) if wants_all else None
            if found is None:
                found = self._switch(current, stack)
            if found is None and self._work - start <= self._patience:
                found = self._relax(current, stack)
            if found is None:
                del stack[int(height) :]
                yield from [rows] if rows else []
                yield self.new_work()
                found, rows = self._solve(origin, stack), []
                is_in_doubt |= found is None
            if found:
                rows, height = rows + found, math.inf
            if rows and self._work >= due:
                yield rows
                rows, due = [], self._work + _WORK_PER_STEP
            if self._work > paused + _WORK_PER_STEP:
                yield self.new_work()
                paused = self._work
        yield from [rows] if rows else []
        if is_in_doubt:
            raise NoVerdict(NO_VERDICT)

    @property
    def _patience(self) -> float:
        return max(self._nodes.work_per_solve, _LEAST_PATIENCE)

    def _enumerated(self, current: _Open) -> list[Row] | None:
        lower, upper = self._nodes.bounds(current.node)
        if (lower > upper).any() or (current.listed is not None and (lower == upper).all()):
            return []
        before = self._work
        if not self._enumeration.is_complete or self._wasted > _WASTED_SHARE * before:
            return None
        if (found := self._enumeration.witnesses(lower, upper)) is None:
            self._wasted += self._work - before
        elif current.listed is not None:
            listed = self._nodes.witness(current.listed)
            found = [row for row in found if row != listed]
        return found

    def _switch(self, current: _Open, stack: list[_Open]) -> list[Row] | None:
        """None unless the listed solution stays one when a single selector is changed."""
        if current.listed is None:
            return None
        free = np.less(*self._nodes.bounds(current.node))
        switchable = self._enumeration.switchable(current.listed) & free
        if not switchable.any():
            return None
        # Left to the last, a selector that needs a solve would need one at each leaf.
        if 0 < (free & ~switchable).sum() <= switchable.sum():
            return _branch(current, int((free & ~switchable).argmax()), stack)
        neighbor, element = current.listed.copy(), switchable.argmax()
        neighbor[element] = 1 - neighbor[element]
        return self._split(current, neighbor, stack)

    def _relax(self, current: _Open, stack: list[_Open]) -> list[Row] | None:
        """None if it takes an integer program."""
        nodes, (node, listed) = self._nodes, current
        away = np.zeros(len(nodes.relaxed.costs))
        if listed is not None:
            away[: nodes.elements] = 2 * listed[: nodes.elements] - 1
        nodes.relaxed.set_costs(away)
        relaxed = nodes.relax(node)
        if relaxed.verdict is None:
            return None
        if not relaxed.verdict or (listed is not None and away @ listed - relaxed.cost < 0.5):
            return []
        element = nodes.most_fractional(relaxed.values)
        # Where selectors only switch capacity on, as they often do, rounding up gives a solution.
        values = nodes.rounded_up(relaxed.values) if element is None or listed is None else None
        if values is not None:
            return self._split(current, values, stack)
        return None if element is None else _branch(current, element, stack)

    def _solve(self, current: _Open, stack: list[_Open]) -> list[Row] | None:
        """None if HiGHS has no verdict."""
        listed = [] if current.listed is None else [self._nodes.witness(current.listed)]
        outcome = self._nodes.solve(current.node, others_than=listed)
        if outcome.verdict:
            return self._split(current, outcome.values, stack)
        return None if outcome.verdict is None else []

    def _split(self, current: _Open, new: Vector, stack: list[_Open]) -> list[Row]:
        """For a node that has just found another solution."""
        node, listed = current
        if listed is None:
            stack.append(_Open(node, new))
        else:
            element = int((listed != new).argmax())
            stack += [_Open(node.fixing(element, each[element]), each) for each in (listed, new)]
        return [self._nodes.witness(new)]


def _branch(current: _Open, element: int, stack: list[_Open]) -> list[Row]:
    """The child that has the listed solution goes first, or else the one with the element."""
    node, listed = current
    first = listed is None or bool(listed[element])
    stack += _Open(node.fixing(element, not first)), _Open(node.fixing(element, first), listed)
    return []
