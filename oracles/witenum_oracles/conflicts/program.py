"""A linear or integer program as a system. Rows and finite bounds are its elements."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from witenum_oracles.conflicts.system import Tester
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, below, members


class Constraint(NamedTuple):
    kind: Literal["row", "lower", "upper"]
    # Of the row, or of the column.
    place: int


@dataclass(frozen=True)
class ProgramSystem:
    """Integrality always holds, as do the rows and bounds that aren't among `constraints`."""

    program: Program
    constraints: tuple[Constraint, ...]
    has_switches = False

    @property
    def elements(self) -> int:
        return len(self.constraints)

    def open(self, checkpoint: Checkpoint) -> Tester:
        from witenum_oracles.conflicts.program_tester import ProgramTester

        return ProgramTester(self.program, self.constraints, checkpoint)

    def is_feasible(self, kept: Subset, checkpoint: Checkpoint) -> bool | None:
        """The plain check: a new solver that never sees the other rows and bounds."""
        from witenum_oracles.constraints.ilp.solver import ProgramSolver

        dropped = {self.constraints[each] for each in members(below(self.elements) & ~kept)}
        rows = [row for at, row in enumerate(self.program.rows) if ("row", at) not in dropped]
        columns = [
            column._replace(
                lower=-math.inf if ("lower", at) in dropped else column.lower,
                upper=math.inf if ("upper", at) in dropped else column.upper,
            )
            for at, column in enumerate(self.program.columns)
        ]
        return ProgramSolver(Program(tuple(columns), tuple(rows)), checkpoint).solve().verdict
