"""A CP-SAT solve that can always be stopped, and whose solutions come as a stream.

A solve can't be paused or sliced, so it runs in a thread while its owner watches the checkpoint.
"""

import atexit
from collections import deque
from collections.abc import Callable, Generator
from threading import Event, Thread
from typing import Any

from ortools.sat.python import cp_model

from witenum_oracles.constraints.cpsat.settings import SAFE, Settings
from witenum_oracles.constraints.model_solver import Row
from witenum_oracles.protocols import Checkpoint

_POLL_SECONDS = 0.02
# CP-SAT ignores its stop flag while it loads a large model. A thread then goes on stopping it.
_SECONDS_TO_STOP = 0.3
# How many solutions the solver may be ahead of their reader.
_MOST_AHEAD = 1_024

_running: set["Solving"] = set()


class Solving:
    """`on_solution` runs in the solver's thread, and may call `offer` and `stop`."""

    def __init__(
        self,
        model: cp_model.CpModel,
        settings: Settings,
        on_solution: Callable[["Solving", cp_model.CpSolverSolutionCallback], None] | None = None,
    ) -> None:
        self.solver = cp_model.CpSolver()
        for name, value in (SAFE | settings).items():
            setattr(self.solver.parameters, name, value)
        self.status = cp_model.UNKNOWN
        self.stopped = False
        self._model = model
        self._on_solution = on_solution
        self._offered: deque[Row] = deque()
        self._drained = Event()
        self._done = Event()
        self._error: BaseException | None = None

    def run(self, checkpoint: Checkpoint) -> Generator[Row, None, None]:
        """Solve, and yield what is offered. Closing this stops the solver."""
        thread = Thread(target=self._solve, daemon=True)
        try:
            thread.start()  # It waits for the thread, so Ctrl-C can land in here.
            while True:
                done = self._done.wait(_POLL_SECONDS)
                while self._offered:
                    yield self._offered.popleft()
                self._drained.set()
                if done:
                    break
                checkpoint()
        finally:
            self.finish(_SECONDS_TO_STOP)
            if thread.is_alive() and not self._done.is_set():
                Thread(target=self.finish, args=[float("inf")], daemon=True).start()
        if self._error:
            raise self._error
        if self.status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model: {self.solver.solution_info()}")

    def offer(self, solution: Row) -> None:
        self._offered.append(solution)
        while len(self._offered) >= _MOST_AHEAD and not self.stopped:
            self._drained.wait()
            self._drained.clear()

    def stop(self) -> None:
        self.stopped = True
        self._drained.set()
        self.solver.stop_search()

    def finish(self, seconds: float) -> None:
        # A stop that comes before the solve has begun is lost, so it is repeated.
        while seconds > 0 and not self._done.is_set():
            self.stop()
            self._done.wait(_POLL_SECONDS)
            seconds -= _POLL_SECONDS

    def _solve(self) -> None:
        _running.add(self)
        try:
            callback = _Callback(self, self._on_solution) if self._on_solution else None
            if not self.stopped:
                self.status = self.solver.solve(self._model, callback)
        except BaseException as error:
            self._error = error
        finally:
            _running.discard(self)
            self._done.set()


def solved(
    model: cp_model.CpModel, attempts: list[Settings], checkpoint: Checkpoint
) -> cp_model.CpSolver | None:
    """A solver that holds a solution, or None if there is none. Makes each attempt in turn."""
    for settings in attempts:
        solving = Solving(model, settings)
        list(solving.run(checkpoint))
        if (
            solving.status == cp_model.INFEASIBLE
            and not solving.solver.parameters.cp_model_presolve
        ):
            return None
        if solving.status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return solving.solver
    raise RuntimeError("CP-SAT gave up without an answer; it may be out of memory")


class _Callback(cp_model.CpSolverSolutionCallback):
    def __init__(self, solving: Solving, on_solution: Callable[[Solving, Any], None]) -> None:
        super().__init__()
        self._solving = solving
        self._on_solution = on_solution

    def on_solution_callback(self) -> None:
        if not self._solving.stopped:
            self._on_solution(self._solving, self)


@atexit.register
def _finish_all() -> None:
    """A solver that is still running would crash the interpreter on its way out."""
    for solving in list(_running):
        solving.finish(float("inf"))
