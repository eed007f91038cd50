"""A user's CP-SAT model as a system. Each element has a switch, which enforces its constraints.

CP-SAT gives a core only of assumptions, and under those its linear programs are weak. So a quick
solve assumes the switches, and any other has them fixed.
"""

from dataclasses import dataclass

from witenum_oracles.conflicts.system import Tester
from witenum_oracles.constraints.cpsat.schedule import Task
from witenum_oracles.constraints.cpsat.user_model import UserModel
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import EMPTY, Subset, members, subset_of


@dataclass(frozen=True)
class SwitchedCpSat:
    # Its selectors are the switches.
    model: UserModel
    has_switches = False

    @property
    def elements(self) -> int:
        return len(self.model.references)

    def open(self, checkpoint: Checkpoint) -> Tester:
        return _Tester(self.model, checkpoint)


class _Tester:
    def __init__(self, model: UserModel, checkpoint: Checkpoint) -> None:
        self._model = model.parsed()
        self._schedule = model.schedule()
        self._checkpoint = checkpoint
        self._switches = model.references
        self._elements = {switch: element for element, switch in enumerate(model.references)}
        self._fixed = self._met = EMPTY
        self._trusts_cores = True

    def new_work(self) -> int:
        return self._schedule.new_work()

    def core(self, kept: Subset) -> Subset | None:
        blamed = kept
        for solving in self._schedule.solves(Task(self._model, {})):
            assumes = self._trusts_cores and not solving.solver.parameters.linearization_level
            self._demand(blamed, assumes)
            list(solving.run(self._checkpoint))
            if solving.has_solution and blamed != kept:  # The second opinion refutes the core.
                self._trusts_cores = False
                return self.core(kept)
            if solving.has_solution:
                response = solving.solver.response_proto
                values = list(response.solution)
                self._met = kept | subset_of(e for s, e in self._elements.items() if values[s])
                return None
            if assumes and solving.is_proof:
                core = solving.solver.sufficient_assumptions_for_infeasibility()
                blamed = subset_of(map(self._elements.__getitem__, core))
        return blamed

    def broken(self, among: Subset) -> Subset:
        return among & ~self._met

    def close(self) -> None:
        pass

    def _demand(self, kept: Subset, assumes: bool) -> None:
        proto, fixed = self._model.proto, EMPTY if assumes else kept
        proto.assumptions.clear()
        proto.assumptions.extend([self._switches[each] for each in members(kept & ~fixed)])
        for element in members(fixed ^ self._fixed):
            proto.variables[self._switches[element]].domain[0] = fixed >> element & 1
        self._fixed = fixed
