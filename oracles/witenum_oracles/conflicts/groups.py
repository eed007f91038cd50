"""A solver in which groups of clauses are switched on and off, and that says why it failed."""

from collections import deque
from itertools import compress

from witenum_oracles.conflicts.formula import GroupedFormula
from witenum_oracles.constraints.sat.solver import Solver
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import (
    EMPTY,
    Subset,
    below,
    flags,
    highest,
    is_inside,
    members,
    single,
    singles,
    subset_of,
)

# A core that is kept can save a solve, and costs a subset test before each.
_CORES_KEPT = 500


class GroupSolver(Solver):
    """Each group has a switch: a variable that, when true, demands all of its clauses."""

    def __init__(self, formula: GroupedFormula, checkpoint: Checkpoint) -> None:
        super().__init__("cadical", formula.variables + len(formula.groups), checkpoint)
        self.everything = below(len(formula.groups))
        # The latest model that `conflict_in` found.
        self.model: list[int] = []
        self._formula = formula
        self._first_switch = formula.variables + 1
        self._switches = list(range(self._first_switch, self.variables + 1))
        self._cores: deque[Subset] = deque(maxlen=_CORES_KEPT)
        self.add_clauses(formula.hard)
        self.add_clauses(
            (-switch, *clause)
            for switch, clauses in enumerate(formula.groups, self._first_switch)
            for clause in clauses
        )

    def switches(self, groups: Subset) -> list[int]:
        return list(compress(self._switches, flags(groups)))

    def switched_off(self, model: list[int]) -> Subset:
        switches = model[self._first_switch - 1 :][: len(self._formula.groups)]
        return subset_of(group for group, literal in enumerate(switches) if literal < 0)

    def conflict_in(self, groups: Subset) -> Subset | None:
        """Some of `groups` that have no model together, or None if all of them have one."""
        for core in self._cores:
            if is_inside(core, groups):
                return core
        switches = self.switches(groups)
        if (model := self.solve(switches)) is None:
            core = subset_of(switch - self._first_switch for switch in self.core(switches))
            self._cores.appendleft(core)
            return core
        self.model = model
        return None

    def broken_by(self, model: list[int], groups: Subset) -> Subset:
        """Those of `groups` that have a clause with no true literal."""
        has_none_of, clauses = set(model).isdisjoint, self._formula.groups
        return subset_of(each for each in members(groups) if any(map(has_none_of, clauses[each])))

    def repair_outside(self, satisfiable: Subset) -> Subset:
        """A minimal repair that spares the groups in `satisfiable`.

        Repairs tend to be small, so this starts from everything and drops a group from each core.
        Growing the satisfiable set would take a solve for every few groups.
        """
        dropped = EMPTY
        while (core := self.conflict_in(self.everything & ~dropped)) is not None:
            dropped |= single(highest(core & ~satisfiable))
        repair = self.broken_by(self.model, dropped)
        for group in singles(repair):
            spare = repair & group and repair != group
            if spare and self.conflict_in(self.everything & ~repair | group) is None:
                repair = self.broken_by(self.model, repair & ~group)
        return repair
