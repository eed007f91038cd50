"""The models whose false soft literals weigh the least.

This is the OLL method (Andres and others, 2012; Morgado and others, 2014). A core shows that one
of its soft literals must be false. So the cost rises by the lightest one's weight, and that much of
each is moved to a single new one: that no more than one of them is false. Cores stay true when
clauses are added, so one search serves a whole listing, and the cost only rises.
"""

import math
from dataclasses import dataclass, field
from functools import partial

from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.constraints.sat.totalizer import add_exact_counter
from witenum_oracles.work import Work


@dataclass
class _Counter:
    """`more_than[i]` is true if more than i of `inputs` are. It is built as far as needed."""

    inputs: list[int]
    weight: int
    more_than: list[int] = field(default_factory=list)


class Cheapest:
    """With `exact`, its counters tell the number of their true inputs, which `excess` needs."""

    def __init__(self, solver: SatSolver, *, exact: bool = False) -> None:
        # No model that is left is cheaper.
        self.cost = 0
        self.exhausted = False
        self.found: list[int] | None = None
        self._solver = solver
        self._add_counter = partial(add_exact_counter, solver) if exact else solver.add_counter
        self._weights: dict[int, int] = {}
        # For a soft literal that is the highest bound on a counter: the counter and the bound.
        self._bounds: dict[int, tuple[_Counter, int]] = {}
        # Lighter literals wait until there is a model without them, since a core of heavy ones
        # raises the cost by more. None starts from the heaviest.
        self._least_weight: int | None = None

    def add_soft(self, literal: int, weight: int = 1) -> None:
        self._weights[literal] = weight

    def step(self) -> list[int] | None:
        """One solve. Returns a model at the present cost, if that is what it found."""
        assumptions = self._assumptions()
        return self._learn(assumptions, self._solver.solve(assumptions))

    def step_in_slices(self) -> Work[list[int] | None]:
        """Like `step`. It pauses if the solve is a long one."""
        assumptions = self._assumptions()
        return self._learn(assumptions, (yield from self._solver.solve_in_steps(assumptions)))

    def rising(self, most: float = math.inf) -> Work[None]:
        """Take steps until a model is `found`, none is left, or `cost` is above `most`."""
        self.found = None
        while self.found is None and not self.exhausted and self.cost <= most:
            self.found = yield from self.step_in_slices()
            yield self._solver.new_work()

    def excess(self, most: int) -> list[int]:
        """For weights of 1: literals of which as many are true as a model costs above `cost`.

        If that is more than `most`, so is the number of true ones.
        """
        literals = [-soft for soft in self._weights if soft not in self._bounds]
        for counter, bound in self._bounds.values():
            self._extend(counter, bound + most)
            literals += counter.more_than[bound : bound + most + 1]
        return literals

    def _assumptions(self) -> list[int]:
        weights = self._weights
        least = self._least_weight = self._least_weight or max(weights.values(), default=1)
        return list(weights) if least == 1 else [e for e in weights if weights[e] >= least]

    def _learn(self, assumptions: list[int], model: list[int] | None) -> list[int] | None:
        weights, least = self._weights, self._least_weight or 1
        if model is None:
            self._relax(self._solver.core(assumptions))
            return None
        if len(assumptions) == len(weights):
            return model
        self._least_weight = (max(each for each in weights.values() if each < least) + 1) // 2
        return None

    def _relax(self, core: list[int]) -> None:
        if not core:
            self.exhausted = True
            return
        weight = min(self._weights[literal] for literal in core)
        self.cost += weight
        for literal in core:
            self._weights[literal] -= weight
            if not self._weights[literal]:
                del self._weights[literal]
            if bounded := self._bounds.pop(literal, None):
                self._bound(bounded[0], bounded[1] + 1)
        self._bound(_Counter([-literal for literal in core], weight), 1)

    def _bound(self, counter: _Counter, bound: int) -> None:
        if bound >= len(counter.inputs):
            return
        if bound >= len(counter.more_than):
            self._extend(counter, 2 * bound)
        self.add_soft(-counter.more_than[bound], counter.weight)
        self._bounds[-counter.more_than[bound]] = counter, bound

    def _extend(self, counter: _Counter, bound: int) -> None:
        if len(counter.more_than) < min(bound + 1, len(counter.inputs)):
            counter.more_than = self._add_counter(counter.inputs, bound)
