"""A user's program, in which some binaries are the selectors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from witenum_oracles.constraints.ilp.costs import Costs, tidied
from witenum_oracles.constraints.ilp.program import LinearRow, Program
from witenum_oracles.constraints.model import Model
from witenum_oracles.protocols import Checkpoint, NoVerdict, Unsuitable
from witenum_oracles.subsets import Subset, below

if TYPE_CHECKING:
    from witenum_oracles.constraints.ilp.solver import Outcome


@dataclass(frozen=True)
class UserProgram:
    """As an encoding it has no constraints: its own are given to `IlpSearch` as its base."""

    # Its first `elements` columns are the selectors.
    program: Program
    elements: int
    costs: Costs

    @classmethod
    def of(cls, program: Program, selectors: Sequence[int]) -> UserProgram:
        order = list(dict.fromkeys([*selectors, *range(len(program.columns))]))
        if order == sorted(order):
            return cls(program, len(selectors), Costs.of(program))
        place = {column: place for place, column in enumerate(order)}.__getitem__
        rows = tuple(
            LinearRow(name, lower, upper, tuple(map(place, columns)), coefficients)
            for name, lower, upper, columns, coefficients in program.rows
        )
        moved = replace(program, columns=tuple(program.columns[each] for each in order), rows=rows)
        return cls(moved, len(selectors), Costs.of(moved))

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return Model(self.elements)

    def check(self, chosen: Subset, checkpoint: Checkpoint) -> bool:
        """The plain check: one solve from scratch, with every selector given."""
        return bool(self._solved(chosen, (), checkpoint).verdict)

    def cost_of(self, witness: Subset, checkpoint: Checkpoint) -> float | None:
        try:
            outcome = self._solved(witness, self.costs.coefficients, checkpoint)
        except NoVerdict:
            return None
        sign = -1 if self.program.maximize else 1
        return sign * self.costs.cost(outcome.values) if outcome.verdict else None

    def best_values(self, witness: Subset, checkpoint: Checkpoint) -> dict[str, float]:
        values = self._solved(witness, self.costs.coefficients, checkpoint).values.tolist()
        columns = self.program.columns
        return {column.name: tidied(value) for column, value in zip(columns, values, strict=True)}

    def _solved(self, chosen: Subset, costs: Sequence[float], checkpoint: Checkpoint) -> Outcome:
        from witenum_oracles.constraints.ilp.nodes import Node, Nodes
        from witenum_oracles.constraints.ilp.solver import NO_VERDICT, Unbounded

        nodes = Nodes(self.program, self.elements, checkpoint)
        nodes.set_costs(costs)
        try:
            outcome = nodes.solve(Node(chosen, below(self.elements) & ~chosen))
        except Unbounded:
            raise Unsuitable(
                "the program is unbounded: its objective can be improved without end, "
                "so no solution is the best; check its sense and its variables' bounds"
            ) from None
        if outcome.verdict is None:
            raise NoVerdict(NO_VERDICT)
        return outcome
