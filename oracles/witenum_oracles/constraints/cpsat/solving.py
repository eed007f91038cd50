"""A CP-SAT solve that can always be stopped, and whose solutions come as a stream.

A solve can't be paused or sliced, so it runs in a thread while its owner watches the checkpoint.
"""

import math
from collections import deque
from collections.abc import Callable, Generator
from contextlib import closing
from threading import Event
from typing import Any, TypeAlias

from ortools.sat.python import cp_model

from witenum_oracles.constraints.cpsat.settings import SAFE, Settings
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.threads import Background

# How many solutions the solver may be ahead of their reader.
_MOST_AHEAD = 1_024
# In the unit of `work.py`. Limits are in CP-SAT's own measure of time, so that a run is repeatable.
# That hardly counts work on wide integers, and isn't told before the end.
_WORK_PER_SOLVE = 500
_WORK_PER_SECOND = 1_000_000
_WORK_PER_CONFLICT = 10
_WORK_PER_BRANCH = 4
# That measure counts only about half of the linear programs that bound a cost.
_IF_OPTIMIZING = 2

Solution: TypeAlias = cp_model.CpSolverSolutionCallback | cp_model.CpSolver
OnSolution: TypeAlias = Callable[["Solving", Solution], None]


class Solving:
    """`on_solution` runs in the solver's thread, and may call `offer` and `stop`.

    With presolve it gets only the last solution, which is the one that CP-SAT checks.
    """

    def __init__(
        self,
        model: cp_model.CpModel,
        settings: Settings,
        on_solution: OnSolution | None = None,
        limit: float = math.inf,
    ) -> None:
        if limit < math.inf:
            settings = settings | {
                "max_deterministic_time": limit / _WORK_PER_SECOND,
                "max_number_of_conflicts": int(limit / _WORK_PER_CONFLICT),
            }
        self.solver = cp_model.CpSolver()
        for name, value in (SAFE | settings).items():
            setattr(self.solver.parameters, name, value)
        self.status = cp_model.UNKNOWN
        self.stopped = False
        # As far as its solutions have been read, however far ahead the solver is.
        self.work = self.answers = 0
        # It stops once it has offered this many more.
        self.offers_left = math.inf
        self._model = model
        self._has_failed = False
        self._on_solution = on_solution
        self._offered: deque[tuple[Any, int]] = deque()
        self._drained = Event()

    @property
    def has_solution(self) -> bool:
        return self.status in (cp_model.OPTIMAL, cp_model.FEASIBLE)

    @property
    def is_proof(self) -> bool:
        """Has it shown that there is no other solution or, with an objective, no better one?"""
        is_safe = not (self.stopped or self.solver.parameters.cp_model_presolve)
        return is_safe and self.status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

    def run(self, checkpoint: Checkpoint) -> Generator[Any, None, None]:
        """Solve, and yield what is offered. Closing this stops the solver."""
        with closing(Background(self._solve, self.stop).polls(checkpoint)) as polls:
            for _ in polls:
                while self._offered:
                    offered, self.work = self._offered.popleft()
                    self.answers += 1
                    yield offered
                self._drained.set()
        if self._has_failed:
            return
        if self.status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model: {self.solver.solution_info()}")
        seconds, conflicts = self.solver.deterministic_time, self.solver.num_conflicts
        spent = max(int(seconds * _WORK_PER_SECOND), conflicts * _WORK_PER_CONFLICT)
        self.work = _WORK_PER_SOLVE + spent * (_IF_OPTIMIZING if self._model.has_objective() else 1)
        self.answers = self.answers or self.has_solution or self.is_proof

    def offer(self, offered: Any, solution: Solution) -> None:
        self._offered.append((offered, solution.num_branches * _WORK_PER_BRANCH))
        self.offers_left -= 1
        if not self.offers_left:
            self.stop()
        while len(self._offered) >= _MOST_AHEAD and not self.stopped:
            self._drained.wait()
            self._drained.clear()

    def stop(self) -> None:
        self.stopped = True
        self._drained.set()
        self.solver.stop_search()

    def _solve(self) -> None:
        on_solution, presolves = self._on_solution, self.solver.parameters.cp_model_presolve
        callback = _Callback(self, on_solution) if on_solution and not presolves else None
        try:
            if not self.stopped:
                self.status = self.solver.solve(self._model, callback)
        except IndexError:
            if not presolves:
                raise
            self._has_failed = True  # Presolve trips over some products. It then has no opinion.
        if on_solution and presolves and self.has_solution:
            on_solution(self, self.solver)


class _Callback(cp_model.CpSolverSolutionCallback):
    def __init__(self, solving: Solving, on_solution: OnSolution) -> None:
        super().__init__()
        self._solving = solving
        self._on_solution = on_solution

    def on_solution_callback(self) -> None:
        if not self._solving.stopped:
            self._on_solution(self._solving, self)
