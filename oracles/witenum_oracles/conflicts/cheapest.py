"""The models that make the fewest soft literals false.

This is the OLL method (Andres and others, 2012; Morgado and others, 2014). A core shows that one
of its soft literals must be false. So the cost rises by one, and they are replaced by a single new
one: that no more than one of them is false. Cores stay true when clauses are added, so one search
serves a whole listing, and the cost only rises.
"""

from dataclasses import dataclass

from witenum_oracles.constraints.sat.solver import Solver


@dataclass
class _Counter:
    """`more_than[i]` is true if more than i of `inputs` are. It is built as far as needed."""

    inputs: list[int]
    more_than: list[int]


class Cheapest:
    def __init__(self, solver: Solver) -> None:
        # No model that is left makes fewer soft literals false.
        self.cost = 0
        self.exhausted = False
        self._solver = solver
        # For a soft literal that bounds a counter: the counter and the bound.
        self._soft: dict[int, tuple[_Counter, int] | None] = {}

    def add_soft(self, literal: int) -> None:
        self._soft[literal] = None

    def step(self) -> list[int] | None:
        """A model at the present cost. If there is none, the cost rises or no model is left."""
        assumptions = list(self._soft)
        if (model := self._solver.solve(assumptions)) is not None:
            return model
        core = self._solver.core(assumptions)
        self.cost += 1
        self.exhausted = not core
        for literal in core:
            if bounded := self._soft.pop(literal):
                self._bound(bounded[0], bounded[1] + 1)
        self._bound(_Counter([-literal for literal in core], []), 1)
        return None

    def _bound(self, counter: _Counter, bound: int) -> None:
        if bound >= len(counter.inputs):
            return
        if bound >= len(counter.more_than):
            counter.more_than = self._solver.add_counter(counter.inputs, 2 * bound)
        self._soft[-counter.more_than[bound]] = counter, bound
