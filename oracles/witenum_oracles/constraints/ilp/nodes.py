"""A program under the choices of a search tree. Its first columns are the selectors."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.lowering import cut_against
from witenum_oracles.constraints.ilp.program import LinearRow, Program
from witenum_oracles.constraints.ilp.solver import TOLERANCE, Outcome, Pausing, ProgramSolver
from witenum_oracles.protocols import Checkpoint, Row
from witenum_oracles.subsets import Subset, single
from witenum_oracles.work import result_of

Mask: TypeAlias = NDArray[np.bool_]

# HiGHS takes about as long over an easy integer program as over this many of its relaxations.
_RELAXATIONS_PER_SOLVE = 20
# If rounding the integers shifts a row by more, the continuous values and their cost may be off.
_MOST_SHIFT = 1e-9


class Node(NamedTuple):
    """The witnesses that hold all of `holding` and none of `excluded`."""

    holding: Subset
    excluded: Subset

    def fixing(self, element: int, chosen: bool) -> "Node":
        if chosen:
            return Node(self.holding | single(element), self.excluded)
        return Node(self.holding, self.excluded | single(element))


class Nodes:
    """It keeps two solvers warm: one for the linear relaxation, and one for the program itself."""

    def __init__(self, program: Program, elements: int, checkpoint: Checkpoint) -> None:
        self.elements = elements
        self.relaxed = ProgramSolver(program, checkpoint, relaxed=True)
        self.exact = ProgramSolver(program, checkpoint)
        self._lower = self.exact.lower[:elements] > TOLERANCE
        self._upper = self.exact.upper[:elements] >= 1 - TOLERANCE
        self.relaxations = self._solves = 0

    @property
    def work(self) -> int:
        return self.relaxed.work + self.exact.work

    @property
    def work_per_solve(self) -> float:
        """The mean so far, or a guess."""
        if self._solves:
            return self.exact.work / self._solves
        return _RELAXATIONS_PER_SOLVE * self.relaxed.work / (self.relaxations or 1)

    @property
    def _has_continuous_costs(self) -> bool:
        return bool(self.exact.costs[~self.exact.integral].any())

    def set_costs(self, first: Sequence[float]) -> None:
        costs = np.zeros(len(self.exact.costs))
        costs[: len(first)] = first
        self.relaxed.set_costs(costs)
        self.exact.set_costs(costs)

    def add_rows(self, rows: Sequence[LinearRow]) -> None:
        self.exact.keep_rows(len(self.relaxed.row_lower))  # A solve that was given up left cuts.
        self.relaxed.add_rows(rows)
        self.exact.add_rows(rows)

    def keep_rows(self, count: int) -> None:
        self.relaxed.keep_rows(count)
        self.exact.keep_rows(count)

    def bounds(self, node: Node) -> tuple[Mask, Mask]:
        """For each selector: must it be 1, and may it be?"""
        return self._lower | self.mask(node.holding), self._upper & ~self.mask(node.excluded)

    def relax(self, node: Node) -> Outcome:
        self.relaxations += 1
        return self._within(self.relaxed, node).solve()

    def solve(self, node: Node, others_than: Iterable[Row] = ()) -> Outcome:
        return result_of(self.solve_in_steps(node, others_than))

    def solve_in_steps(self, node: Node, others_than: Iterable[Row] = ()) -> Pausing:
        self._solves += 1
        return self._without(others_than, self._within(self.exact, node).solve_in_steps())

    def sought(self, node: Node, others_than: Iterable[Row], cost: float, work: float) -> Pausing:
        return self._without(others_than, self._within(self.exact, node).sought(cost, work))

    def rounded(self, values: Vector) -> Vector | None:
        """A solution of the relaxation as one of the program, if it is that near to one."""
        whole = np.where(self.exact.integral, np.rint(values), values)
        moved = np.abs(whole - values).max(initial=0)
        if moved > TOLERANCE or (moved and self.exact.broken_rows(whole).any()):
            return None
        shifts = (
            self.exact.row_values(whole - values) if moved and self._has_continuous_costs else 0
        )
        return None if np.any(np.abs(shifts) > _MOST_SHIFT) else whole

    def rounded_up(self, values: Vector) -> Vector | None:
        """Likewise, after each selector that isn't 0 is set to 1."""
        raised = values.copy()
        raised[: self.elements] = values[: self.elements] > TOLERANCE
        return None if self.exact.broken_rows(raised).any() else self.rounded(raised)

    def most_fractional(self, values: Vector) -> int | None:
        """The selector to branch on, unless all are whole."""
        chosen = values[: self.elements]
        fractions = np.minimum(chosen, 1 - chosen)
        return int(fractions.argmax()) if fractions.max(initial=0) > TOLERANCE else None

    def witness(self, values: Vector) -> Row:
        return tuple((values[: self.elements] > 0.5).nonzero()[0].tolist())

    def mask(self, subset: Subset) -> Mask:
        packed = np.frombuffer(subset.to_bytes(self.elements // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, count=self.elements, bitorder="little").view(np.bool_)

    def _without(self, witnesses: Iterable[Row], solve: Pausing) -> Pausing:
        kept = len(self.exact.row_lower)
        self.exact.add_rows([cut_against(row, self.elements) for row in witnesses])
        outcome = yield from solve
        self.exact.keep_rows(kept)
        return self._polished(outcome) if outcome.verdict else outcome

    def _polished(self, outcome: Outcome) -> Outcome:
        """An integer program's continuous values are less accurate than a linear program's."""
        relaxed, integral = self.relaxed, self.exact.integral
        if not self._has_continuous_costs:
            return outcome
        own = relaxed.lower, relaxed.upper
        relaxed.lower, relaxed.upper = (np.where(integral, outcome.values, each) for each in own)
        again = relaxed.solve()
        if again.beats(outcome) or outcome.beats(again):
            again = relaxed.solve_afresh()
        relaxed.lower, relaxed.upper = own
        return again if again.verdict else outcome

    def _within(self, solver: ProgramSolver, node: Node) -> ProgramSolver:
        solver.lower[: self.elements], solver.upper[: self.elements] = self.bounds(node)
        return solver
