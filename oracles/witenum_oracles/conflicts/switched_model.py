"""A model of the constraint language as a system. Its first helpers are the elements' switches."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING

from witenum_oracles.constraints.model import Model
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members

if TYPE_CHECKING:
    from witenum_oracles.conflicts.switches import SwitchTester


@dataclass(frozen=True)
class SwitchedModel:
    make_model: Callable[[Checkpoint], Model]
    elements: int
    briefly: bool = False
    has_switches = True

    def open(self, checkpoint: Checkpoint) -> "SwitchTester":
        from witenum_oracles.conflicts.switches import SwitchTester
        from witenum_oracles.constraints.sat.compiler import load
        from witenum_oracles.constraints.sat.solver import SatSolver

        model = self.make_model(checkpoint)
        solver = SatSolver("cadical", model.variables, checkpoint)
        load(solver, model, checkpoint)
        switches = range(model.elements + 1, model.elements + self.elements + 1)
        return SwitchTester(solver, switches, briefly=self.briefly)

    def model_of(self, kept: Subset) -> list[int]:
        """The literals of a solution of these constraints, which must have one."""
        with closing(self.open(lambda: None)) as tester:
            return tester.solver.solve([tester.switches[each] for each in members(kept)]) or []
