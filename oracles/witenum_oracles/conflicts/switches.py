"""A SAT solver in which constraints are switched on and off, and that says why it failed."""

from collections.abc import Callable
from itertools import compress

from witenum_oracles.conflicts.fallback import without_pause
from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.subsets import Subset, flags, subset_of

# The work of telling whether a model breaks one element.
_WORK_PER_ELEMENT = 0.5


class SwitchTester:
    """Each element has a switch: a variable that, when true, demands its constraint.

    Unlike other testers it takes clauses over the switches, so it can look for a new repair itself.
    `broken_by` tells which of some elements a model breaks, more exactly than their switches do.
    If it tries only `briefly`, a hard question has no verdict.
    """

    def __init__(
        self,
        solver: SatSolver,
        switches: range,
        broken_by: Callable[[list[int], Subset], Subset] | None = None,
        *,
        briefly: bool = False,
    ) -> None:
        self.solver = solver
        self.switches = list(switches)
        self._first_switch = switches.start
        self._broken_by = broken_by
        self._model: list[int] = []
        self._briefly = briefly
        self._work = 0.0

    def new_work(self) -> int:
        work, self._work = self._work, 0
        return int(work) + self.solver.new_work()

    def core(self, kept: Subset) -> Subset | None:
        switches = self._switches_of(kept)
        if self._briefly:
            model = without_pause(self.solver.solve_in_steps(switches))
        else:
            model = self.solver.solve(switches)
        if model is None:
            return subset_of(each - self._first_switch for each in self.solver.core(switches))
        self._model = model
        return None

    def broken(self, among: Subset) -> Subset:
        if not self._broken_by:
            return among & self.switched_off(self._model)
        self._work += _WORK_PER_ELEMENT * among.bit_count()
        return self._broken_by(self._model, among)

    def switched_off(self, model: list[int]) -> Subset:
        literals = model[self._first_switch - 1 :][: len(self.switches)]
        return subset_of([each for each, literal in enumerate(literals) if literal < 0])

    def keep_one_of(self, elements: Subset) -> None:
        """From now on, every solution meets one of these."""
        self.solver.add_clause(self._switches_of(elements))

    def close(self) -> None:
        self.solver.close()

    def _switches_of(self, elements: Subset) -> list[int]:
        return list(compress(self.switches, flags(elements)))
