"""A PySAT solver that can always be stopped.

In the main thread PySAT's wrappers catch Ctrl-C with a `longjmp`, which leaves the signal blocked
and the solver corrupt. So solving has that switched off, and returns to Python often enough for
Python's own handler and the run's checkpoint to act. Budgets are in work, not in seconds, so that
a run is repeatable. That takes PySAT's C modules, which are private, and only this file uses them.
"""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import islice
from typing import Literal, TypeAlias

import pycard
import pysolvers
from pysat.solvers import Cadical195, Minicard

from witenum_oracles.protocols import Checkpoint

# Minicard counts natively, which wins where propagation does the work. CaDiCaL gets counts as
# clauses, and wins where a proof must reason about them. Gluecard looks at its budget too seldom
# to be stopped in time, and Kissat ignores assumptions.
SolverName: TypeAlias = Literal["minicard", "cadical"]

# Longer slices stop later. CaDiCaL begins each one in its focused mode and changes after 1,000
# conflicts, so with no more than that it never gets to its other mode, which some proofs need.
_CONFLICTS_PER_SLICE = 3_000
_CLAUSES_PER_SLICE = 50_000
_POLL_SECONDS = 0.02
# Most solves end well within this, and starting a thread would cost more than they do.
_PROPAGATIONS_WITHOUT_A_THREAD = 100_000


class Solver:
    def __init__(self, name: SolverName, variables: int, checkpoint: Checkpoint) -> None:
        self.counts_natively = name == "minicard"
        self.variables = variables
        self._checkpoint = checkpoint
        self._solver = Minicard() if self.counts_natively else Cadical195()

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def add_clause(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def add_clauses(self, clauses: Iterable[Sequence[int]]) -> None:
        clauses = iter(clauses)
        while chunk := list(islice(clauses, _CLAUSES_PER_SLICE)):
            self._solver.append_formula(chunk)
            self._checkpoint()

    def add_native_at_most(self, literals: Sequence[int], bound: int) -> None:
        self._solver.add_atmost(literals, bound)

    def solve(self, assumptions: list[int]) -> list[int] | None:
        """A model, or None if there is none. Variables in no clause may be missing at its end."""
        self._checkpoint()  # A long run of quick solves never reaches the end of a slice.
        decide = self._solve_in_thread if self.counts_natively else self._solve_in_slices
        verdict = decide(assumptions)
        # CaDiCaL aborts the process if its model is read after another clause, so read it now.
        return list(self._solver.get_model()) if verdict else None

    def core(self, assumptions: list[int]) -> list[int]:
        """Right after CaDiCaL found no model: those of the assumptions that are to blame."""
        return pysolvers.cadical195_core(self._solver.cadical, assumptions) or []

    def add_counter(self, inputs: list[int], bound: int) -> list[int]:
        """New literals up to `bound`, of which number i is true if more than i inputs are."""
        # The last argument keeps PySAT from catching Ctrl-C.
        tree, clauses, outputs, self.variables = pycard.itot_new(inputs, bound, self.variables, 0)
        pycard.itot_del(tree)
        self.add_clauses(clauses)
        return list(outputs)

    def close(self) -> None:
        self._solver.delete()

    def _solve_in_slices(self, assumptions: list[int]) -> bool:
        """CaDiCaL has no `interrupt`, but it picks up where it left off."""
        solver = self._solver
        while True:
            solver.conf_budget(_CONFLICTS_PER_SLICE)
            if status := pysolvers.cadical195_solve_lim(solver.cadical, assumptions, 0):
                solver.status = status > 0
                return bool(solver.status)
            self._checkpoint()

    def _solve_in_thread(self, assumptions: list[int]) -> bool:
        """Minicard forgets its schedule between calls, so in slices a hard proof never ends."""
        solver = self._solver
        solver.prop_budget(_PROPAGATIONS_WITHOUT_A_THREAD)
        verdict: bool | None = solver.solve_limited(assumptions, expect_interrupt=True)
        if verdict is not None:
            return verdict
        solver.prop_budget(-1)
        solver.clear_interrupt()
        with ThreadPoolExecutor(1) as thread:
            try:
                solving = thread.submit(solver.solve_limited, assumptions, expect_interrupt=True)
                while not wait([solving], _POLL_SECONDS).done:
                    self._checkpoint()
            except BaseException:
                solver.interrupt()
                raise
        verdict = solving.result()
        assert verdict is not None, "it has no budget, and wasn't interrupted"
        return verdict
