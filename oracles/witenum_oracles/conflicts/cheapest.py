"""The models that give up the fewest wishes, where a wish is a literal that should be true.

This is the OLL method (Andres and others, 2012; Morgado and others, 2014). A core shows that one
of its wishes must go. So the cost rises by one, and the wishes make way for a single new one: that
no more than one of them goes. Cores stay true when clauses are added, so one search serves a whole
listing, and the cost only rises.
"""

from dataclasses import dataclass

import pycard

from witenum_oracles.conflicts.groups import CoreSolver


@dataclass
class _Counter:
    """`more_than[i]` is true if more than i of `inputs` are. It is built as far as needed."""

    inputs: list[int]
    more_than: list[int]


class Cheapest:
    def __init__(self, solver: CoreSolver) -> None:
        # No model that is left gives up fewer wishes.
        self.cost = 0
        self.exhausted = False
        self._solver = solver
        # For a wish that bounds a counter: the counter and the bound.
        self._wishes: dict[int, tuple[_Counter, int] | None] = {}

    def wish(self, literal: int) -> None:
        self._wishes[literal] = None

    def step(self) -> list[int] | None:
        """A model at the present cost. If there is none, the cost rises or no model is left."""
        assumptions = list(self._wishes)
        if (model := self._solver.solve(assumptions)) is not None:
            return model
        core = self._solver.core(assumptions)
        self.cost += 1
        self.exhausted = not core
        for literal in core:
            if bounded := self._wishes.pop(literal):
                self._bound(bounded[0], bounded[1] + 1)
        self._bound(_Counter([-literal for literal in core], []), 1)
        return None

    def _bound(self, counter: _Counter, bound: int) -> None:
        if bound >= len(counter.inputs):
            return
        solver = self._solver
        if bound >= len(counter.more_than):
            # The last argument keeps PySAT's hands off Ctrl-C.
            tree, clauses, counter.more_than, solver.variables = pycard.itot_new(
                counter.inputs, 2 * bound, solver.variables, 0
            )
            pycard.itot_del(tree)
            solver.add_clauses(clauses)
        self._wishes[-counter.more_than[bound]] = counter, bound
