"""The one adapter to highspy: a program in a warm solver that is silent and can be stopped."""

import math
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import Any, TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray

from witenum_oracles.constraints.ilp.program import (
    Column,
    LinearRow,
    Program,
    as_bound,
    distinct_names,
)
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.threads import Background
from witenum_oracles.work import result_of

Vector: TypeAlias = NDArray[np.float64]

# A linear program gets this many pivots times matrix entries before it moves to a thread. More
# saves the thread's start more often, and delays a time-out for longer.
_UNWATCHED_STEPS = 20_000_000
_NO_LIMIT = 2**31 - 1
# Between two pauses, an integer solve makes so many polls, plus this share of those before them.
_POLLS_PER_PAUSE, _GROWTH = 4, 0.1

_OPTIONS = {
    "output_flag": False,
    # By default a search ends within 0.01% of the optimum.
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    # Smaller coefficients are dropped, and this is the least that it allows.
    "small_matrix_value": 1e-12,
}
_Status = highspy.HighsModelStatus
_Callback = highspy.cb.HighsCallbackType
_CALLBACKS = (
    _Callback.kCallbackSimplexInterrupt,
    _Callback.kCallbackMipInterrupt,
    _Callback.kCallbackMipImprovingSolution,
)
_VERDICTS = {
    _Status.kOptimal: "optimal",
    _Status.kInfeasible: "infeasible",
    _Status.kUnbounded: "unbounded or infeasible",
    _Status.kUnboundedOrInfeasible: "unbounded or infeasible",
}


class _Messages:
    """To and from a running solve. It refers to no solver, so one is freed when it is dropped."""

    must_stop = False
    incumbent: Vector | None = None
    # How often the solve has asked whether to stop, and how often it may.
    polls, most_polls = 0, math.inf
    # The polls at which the solve began, and at which it is to call `pause`.
    first_poll, pausing_poll = 0, math.inf
    pause: Callable[[], None] | None = None

    def exchange(self, kind: int, text: str, told: Any, answer: Any, _: None) -> None:
        if kind == int(_Callback.kCallbackMipImprovingSolution):
            self.incumbent = np.array(told.mip_solution)
        else:
            self.polls += 1
            if self.polls >= self.pausing_poll and self.pause and not self.must_stop:
                self.pausing_poll += _POLLS_PER_PAUSE + _GROWTH * (self.polls - self.first_poll)
                self.pause()
            answer.user_interrupt = self.must_stop or self.polls > self.most_polls


class Highs:
    """It minimizes, and its costs start at zero. It holds the columns, and no rows yet."""

    def __init__(self, columns: int, integers: NDArray[np.intp], checkpoint: Checkpoint) -> None:
        self._checkpoint = checkpoint
        self._is_mip = bool(len(integers))
        self._messages = _Messages()
        self._solving: Background[None] | None = None
        self._instance = highs = highspy.Highs()
        for name, value in _OPTIONS.items():
            self.set_option(name, value)
        highs.setCallback(self._messages.exchange, None)
        _accepted(highs.addVars(columns, np.zeros(columns), np.zeros(columns)))
        if self._is_mip:
            kinds = np.full(len(integers), int(highspy.HighsVarType.kInteger), np.uint8)
            _accepted(highs.changeColsIntegrality(len(integers), integers, kinds))

    @property
    def _highs(self) -> Any:
        if self._solving:  # A solve that was stopped may not have ended yet.
            self._solving.finish()
            self._solving = None
        return self._instance

    def set_option(self, name: str, value: object) -> None:
        _accepted(self._highs.setOptionValue(name, value))

    def set_costs(self, costs: Vector) -> None:
        _accepted(self._highs.changeColsCost(len(costs), np.arange(len(costs)), costs))

    def set_column_bounds(self, which: NDArray[np.intp], lower: Vector, upper: Vector) -> None:
        _accepted(self._highs.changeColsBounds(len(which), which, lower, upper))

    def set_row_bounds(self, which: NDArray[np.intp], lower: Vector, upper: Vector) -> None:
        _accepted(self._highs.changeRowsBounds(len(which), which, lower, upper))

    def add_rows(self, starts: NDArray[np.intp], columns: NDArray[np.intp], values: Vector) -> None:
        """Rows without bounds. Each has the entries from its start up to the next one's."""
        free = np.full(len(starts), np.inf)
        _accepted(self._highs.addRows(len(free), -free, free, len(values), starts, columns, values))

    def keep_rows(self, count: int) -> None:
        later = np.arange(count, self._highs.getNumRow())
        _accepted(self._highs.deleteRows(len(later), later))

    def forget(self) -> None:
        """Make the next solve start afresh."""
        self._highs.clearSolver()

    def run(self) -> str:
        """One of "optimal", "infeasible", "unbounded or infeasible" and "unknown"."""
        return result_of(self.run_in_steps())

    def run_in_steps(self) -> Generator[None, None, str]:
        """An integer solve pauses at the same points in every run."""
        highs = self._highs
        self._checkpoint()
        if not self._is_mip:
            pivots = _UNWATCHED_STEPS // (1 + highs.getNumNz())
            self.set_option("simplex_iteration_limit", pivots)
            _run_on_this_thread(highs)
        if self._is_mip or highs.getModelStatus() == _Status.kIterationLimit:
            self.set_option("simplex_iteration_limit", _NO_LIMIT)
            yield from self._run_watched()
        return _VERDICTS.get(highs.getModelStatus(), "unknown")

    def values(self) -> Vector:
        return np.fromiter(self._highs.getSolution().col_value, float)

    def incumbent(self) -> Vector | None:
        """The best solution so far of the latest integer program, whose solve need not be over."""
        return self._messages.incumbent

    def reduced_costs(self) -> Vector:
        return np.fromiter(self._highs.getSolution().col_dual, float)

    def duals(self) -> Vector:
        return np.fromiter(self._highs.getSolution().row_dual, float)

    def dual_ray(self) -> Vector | None:
        # Asked for a ray that it doesn't have, HiGHS would solve again, out of our sight.
        if self._is_mip or not self._highs.getDualRayExist()[1]:
            return None
        _, exists, ray = self._highs.getDualRay()
        return np.array(ray) if exists else None

    def polls(self) -> int:
        """How often all integer solves so far have asked whether to stop, which measures work.

        HiGHS asks at each node and each round of cuts. No limit of its own covers both.
        """
        return self._messages.polls

    def limit(self, polls: float = math.inf, cost: float = math.inf) -> None:
        """Integer solves end as "unknown" after so many more polls, and may skip higher costs."""
        self.set_option("objective_bound", cost)
        self._messages.most_polls = self._messages.polls + polls

    def pivots(self) -> int:
        """Those of the latest solve."""
        return max(0, int(self._highs.getInfoValue("simplex_iteration_count")[1]))

    def _run_watched(self) -> Generator[None, None, None]:
        """An exception in a callback ruins the solver, and on the main thread Ctrl-C raises one
        there. So only another thread has callbacks, while this one watches the checkpoint.
        """
        highs, messages = self._highs, self._messages

        def solve() -> None:
            for kind in _CALLBACKS:
                highs.startCallback(kind)
            _run_on_this_thread(highs)
            highs.stopCallback(_Callback.kCallbackSimplexInterrupt)

        def stop() -> None:
            messages.must_stop = True

        messages.must_stop, messages.incumbent = False, None
        self._solving = Background(solve, stop)
        messages.first_poll = messages.polls
        messages.pausing_poll = messages.polls + _POLLS_PER_PAUSE if self._is_mip else math.inf
        messages.pause = self._solving.pause
        try:
            with closing(self._solving.polls(self._checkpoint)) as polls:
                yield from (None for is_paused in polls if is_paused)
        finally:
            messages.pause = None


def _run_on_this_thread(highs: Any) -> None:
    """The first solve on a thread fixes its number of workers, and a later one that asks for
    another number fails. So take the user's workers if there are any, and else leave none behind.
    """
    has_workers = highs.getThreadSchedulerNumThreads() > 0
    highs.setOptionValue("threads", 0 if has_workers else 1)
    try:
        highs.run()
    finally:
        if not has_workers:
            highs.resetThreadScheduler(True)


def _accepted(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a part of the program")


def copy_of(highs: Any) -> Program:
    """The program in a user's `highspy.Highs`. Raises ValueError for one that isn't linear."""
    if highs.getHessianNumNz():
        raise ValueError("the objective is quadratic, and only linear programs are supported")
    if highs.getNumLinearObjectives():
        raise ValueError("the model has a list of objectives; set one, with setObjective")
    lp, kinds = highs.getLp(), highspy.HighsVarType
    names = _names(lp.col_names_, lp.num_col_, "c")
    for given, name in zip(lp.col_names_, names, strict=False):
        if given not in ("", name):
            raise ValueError(f"two variables are called {given!r}; give each a name of its own")
    integrality = lp.integrality_ or [kinds.kContinuous] * lp.num_col_
    for name, kind in zip(names, integrality, strict=True):
        if kind in (kinds.kSemiContinuous, kinds.kSemiInteger):
            raise ValueError(f"{name!r} is semi-continuous; model it with a binary variable")
    bounds = _bounds(lp.col_lower_), _bounds(lp.col_upper_)
    integral = [kind != kinds.kContinuous for kind in integrality]
    columns = tuple(map(Column, names, *bounds, integral, map(float, lp.col_cost_)))
    bounds = _bounds(lp.row_lower_), _bounds(lp.row_upper_)
    rows = tuple(map(LinearRow, _names(lp.row_names_, lp.num_row_, "r"), *bounds, *_entries(lp)))
    return Program(columns, rows, float(lp.offset_), lp.sense_ == highspy.ObjSense.kMaximize)


def _names(given: list[str], count: int, prefix: str) -> list[str]:
    """What has no name gets the one that HiGHS would write to a file."""
    return distinct_names(given + [""] * (count - len(given)), prefix, 0)


def _bounds(numbers: Sequence[float]) -> list[float]:
    return [as_bound(float(number)) for number in numbers]


def _entries(lp: Any) -> tuple[list[tuple[int, ...]], list[tuple[float, ...]]]:
    """Each row's columns, and its coefficients."""
    matrix = lp.a_matrix_
    by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_
    rows: list[dict[int, float]] = [{} for _ in range(lp.num_row_)]
    for outer in range(lp.num_col_ if by_column else lp.num_row_):
        for entry in range(starts[outer], starts[outer + 1]):
            row, column = (indices[entry], outer) if by_column else (outer, indices[entry])
            rows[row][int(column)] = float(values[entry])
    return [tuple(row) for row in rows], [tuple(row.values()) for row in rows]
