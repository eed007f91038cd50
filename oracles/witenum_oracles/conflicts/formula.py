"""A formula as a system. Its clauses come in groups, and each group is an element."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

from witenum_oracles.conflicts.system import Tester
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members, subset_of

Clauses: TypeAlias = Sequence[Sequence[int]]

# Variables times clauses. Beyond this, a set of clauses for each literal is slow and large.
_MOST_FOR_SETS = 2 * 10**7


@dataclass(frozen=True)
class GroupedFormula:
    variables: int
    hard: Clauses
    groups: Sequence[Clauses]
    has_switches = True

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

    @property
    def elements(self) -> int:
        return len(self.groups)

    def open(self, checkpoint: Checkpoint) -> Tester:
        from witenum_oracles.conflicts.clause_tester import ClauseTester
        from witenum_oracles.conflicts.switches import SwitchTester
        from witenum_oracles.constraints.sat.solver import SatSolver

        switches = range(self.variables + 1, self.variables + self.elements + 1)
        solver = SatSolver("cadical", self.variables + self.elements, checkpoint)
        solver.add_clauses(self.hard)
        solver.add_clauses(
            (-switch, *clause)
            for switch, clauses in zip(switches, self.groups, strict=True)
            for clause in clauses
        )
        is_small = self.variables * (self.elements + len(self.hard)) <= _MOST_FOR_SETS
        if is_small and all(len(group) == 1 for group in self.groups):
            return ClauseTester(solver, switches, [*chain(*self.groups), *self.hard])
        return SwitchTester(solver, switches, self._broken_by)

    def is_satisfiable(self, groups: Subset, checkpoint: Checkpoint) -> bool:
        """The plain check: a new solver that is given just these groups."""
        from witenum_oracles.constraints.sat.solver import SatSolver

        with closing(SatSolver("cadical", self.variables, checkpoint)) as solver:
            for clauses in (self.hard, *(self.groups[group] for group in members(groups))):
                solver.add_clauses(clauses)
            return solver.solve([]) is not None

    def _broken_by(self, model: list[int], among: Subset) -> Subset:
        """Those that have a clause with no true literal."""
        has_none_of, clauses = set(model).isdisjoint, self.groups
        return subset_of(each for each in members(among) if any(map(has_none_of, clauses[each])))
