"""A formula whose clauses come in groups."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members

Clauses: TypeAlias = Sequence[Sequence[int]]


@dataclass(frozen=True)
class GroupedFormula:
    variables: int
    hard: Clauses
    groups: Sequence[Clauses]

    @classmethod
    def of(cls, hard: Clauses, groups: Sequence[Clauses]) -> "GroupedFormula":
        used = set(map(abs, chain.from_iterable(chain(hard, *groups))))
        if (variables := max(used, default=0)) <= 2 * len(used):
            return cls(variables, hard, groups)
        # Every solve pays for each variable up to the highest, so close the gaps.
        numbers = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
        hard, *groups = (
            [[numbers[literal] for literal in clause] for clause in clauses]
            for clauses in (hard, *groups)
        )
        return cls(len(used), hard, groups)

    def is_satisfiable(self, groups: Subset, checkpoint: Checkpoint) -> bool:
        """The plain check: a new solver that is given just these groups."""
        from witenum_oracles.constraints.sat.solver import Solver

        with closing(Solver("cadical", self.variables, checkpoint)) as solver:
            for clauses in (self.hard, *(self.groups[group] for group in members(groups))):
                solver.add_clauses(clauses)
            return solver.solve([]) is not None
