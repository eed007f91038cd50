"""A PySAT solver that can always be stopped.

In the main thread PySAT's wrappers catch Ctrl-C with a `longjmp`, which leaves the signal blocked
and the solver corrupt. So solving has that switched off, and returns to Python often enough for
Python's own handler and the run's checkpoint to act. Budgets are in work, not in seconds, so that
a run is repeatable. That takes PySAT's C modules, which are private, and only this file uses them.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import islice
from typing import Literal, TypeAlias

import pycard
import pysolvers
from pysat.solvers import Cadical195, Minicard

from witenum_oracles.protocols import Checkpoint
from witenum_oracles.threads import Background
from witenum_oracles.work import Work

# Minicard counts natively, which wins where propagation does the work. CaDiCaL gets counts as
# clauses, and wins where a proof must reason about them. Gluecard looks at its budget too seldom
# to be stopped in time, and Kissat ignores assumptions.
SolverName: TypeAlias = Literal["minicard", "cadical"]

# Longer slices stop later. CaDiCaL begins each one in its focused mode and changes after 1,000
# conflicts, so with no more than that it never gets to its other mode, which some proofs need.
_CONFLICTS_PER_SLICE = 3_000
# But a conflict takes longer in a large model, so its slices have at most this many conflicts times
# clauses, which is about half a second.
_LARGEST_SLICE = 4 * 10**8
_FEWEST_CONFLICTS = 300
_CLAUSES_PER_SLICE = 50_000
# Most solves end well within this, and starting a thread would cost more than they do.
_PROPAGATIONS_WITHOUT_A_THREAD = 100_000
# In the unit of `work.py`. A literal is one of a new clause, of the assumptions or of a model.
_WORK_PER_SOLVE = 10
_WORK_PER_CONFLICT = 15
_WORK_PER_LITERAL = 0.2
_WORK_PER_PROPAGATION = 0.1


class SatSolver:
    def __init__(self, name: SolverName, variables: int, checkpoint: Checkpoint) -> None:
        self.counts_natively = name == "minicard"
        self.variables = variables
        self._checkpoint = checkpoint
        self._solver = Minicard() if self.counts_natively else Cadical195()
        self._work_of_calls = self.work_told = 0.0
        self._loaded = 1

    def prefer(self, literals: Iterable[int]) -> None:
        """Have CaDiCaL try these first. It is no promise."""
        if not self.counts_natively:
            self._solver.set_phases(list(literals))

    def new_work(self) -> int:
        """The work done since this was last asked."""
        counts = self._solver.accum_stats()
        searching = _WORK_PER_CONFLICT * counts["conflicts"]
        total = self._work_of_calls + searching + _WORK_PER_PROPAGATION * counts["propagations"]
        new = int(total - self.work_told)
        self.work_told += new
        return new

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def add_clause(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def add_clauses(self, clauses: Iterable[Sequence[int]]) -> None:
        clauses = iter(clauses)
        while chunk := list(islice(clauses, _CLAUSES_PER_SLICE)):
            self._solver.append_formula(chunk)
            self._loaded += len(chunk)
            self._work_of_calls += len(chunk) + _WORK_PER_LITERAL * sum(map(len, chunk))
            self._checkpoint()

    def add_native_at_most(self, literals: Sequence[int], bound: int) -> None:
        self._solver.add_atmost(literals, bound)

    def solve(self, assumptions: list[int]) -> list[int] | None:
        """A model, or None if there is none. Variables in no clause may be missing at its end."""
        while (verdict := self.quick_verdict(assumptions)) is None:
            pass
        return self.model() if verdict else None

    def solve_in_steps(self, assumptions: list[int]) -> Work[list[int] | None]:
        """Like `solve`. CaDiCaL pauses after each slice that ends without a verdict."""
        while (verdict := self.quick_verdict(assumptions)) is None:
            yield self.new_work()
        return self.model() if verdict else None

    def quick_verdict(self, assumptions: list[int]) -> bool | None:
        """None if CaDiCaL needs another slice. It then picks up where it left off."""
        self._checkpoint()
        self._work_of_calls += _WORK_PER_SOLVE + _WORK_PER_LITERAL * len(assumptions)
        if self.counts_natively:
            return self._solve_in_thread(assumptions)
        solver = self._solver
        fitting = max(_LARGEST_SLICE // self._loaded, _FEWEST_CONFLICTS)
        solver.conf_budget(min(_CONFLICTS_PER_SLICE, fitting))
        status = pysolvers.cadical195_solve_lim(solver.cadical, assumptions, 0)
        verdict: bool | None = status > 0 if status else None
        solver.status = verdict
        return verdict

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

    def model(self) -> list[int]:
        """Right after a yes. CaDiCaL aborts the process if it is read after another clause."""
        self._work_of_calls += _WORK_PER_LITERAL * self.variables
        return list(self._solver.get_model())

    def _solve_in_thread(self, assumptions: list[int]) -> bool:
        """Minicard forgets its schedule between calls, so in slices a hard proof never ends."""
        solver = self._solver
        solver.prop_budget(_PROPAGATIONS_WITHOUT_A_THREAD)
        verdict: bool | None = solver.solve_limited(assumptions, expect_interrupt=True)
        if verdict is not None:
            return verdict
        solver.prop_budget(-1)
        solver.clear_interrupt()
        solve = partial(solver.solve_limited, assumptions, expect_interrupt=True)
        solving = Background(solve, solver.interrupt)
        try:
            verdict = solving.run(self._checkpoint)
        finally:
            solving.finish()  # The solver may be freed next.
        assert verdict is not None, "it has no budget, and wasn't interrupted"
        return verdict
