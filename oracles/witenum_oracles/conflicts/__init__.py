"""The `sat` back end for a formula's conflicts and repairs. An element is a group of clauses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Literal, TypeAlias

from witenum_oracles.protocols import Ability, Backend, Checkpoint, Oracle, Scope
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

    def is_satisfiable(self, groups: Subset) -> bool:
        """The plain check: a new solver that is given just these groups."""
        from witenum_oracles.sat.solver import Solver

        solver = Solver("cadical", self.variables, lambda: None)
        try:
            for clauses in (self.hard, *(self.groups[group] for group in members(groups))):
                solver.add_clauses(clauses)
            return solver.solve([]) is not None
        finally:
            solver.close()


def conflict_backend(formula: GroupedFormula, wanted: Literal["mus", "mcs"]) -> Backend:
    abilities = Ability.INCLUSION | Ability.LISTING | Ability.MONOTONE
    return Backend("sat", abilities, partial(_build, formula, wanted))


def _build(formula: GroupedFormula, wanted: str, scope: Scope, checkpoint: Checkpoint) -> Oracle:
    from witenum_oracles.conflicts.oracles import Conflicts, Repairs

    return (Conflicts if wanted == "mus" else Repairs)(formula, scope, checkpoint)
