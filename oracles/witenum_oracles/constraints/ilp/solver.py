"""Solving one program many times under changing bounds, with every solution checked.

HiGHS takes 0.000001 for a whole number, and a row such as x <= 10000000 y then lets x be 10 while y
counts as 0. So a solution counts only if it meets the rows after its integers are rounded.

Its presolve calls some feasible integer programs infeasible, and cuts the optimum off others. So
each such claim gets a second opinion without presolve, and a checked solution beats it. A linear
program's no gets one unless its Farkas ray proves it.
"""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from witenum_oracles.constraints.ilp.costs import NOISE
from witenum_oracles.constraints.ilp.highs import Highs, Vector
from witenum_oracles.constraints.ilp.program import LinearRow, Program
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.work import mapped, result_of

# A row or a bound holds if it is missed by at most this. It is HiGHS's own for integer programs.
TOLERANCE = 1e-6
# A row's sum may also be off by this share of its terms' magnitudes, from rounding.
ROUNDING = 1e-12
# Against an infinite bound, an entry of a ray below this share of its largest counts as zero.
_RAY_NOISE = 1e-9
# HiGHS's tolerances are absolute, so costs are scaled until the largest is about in this range.
_LARGEST_COST = 1e3, 1e9
# Rounding may raise a cost by this share of the largest coefficient, but not by a whole unit.
_COST_ROUNDING, _MOST_COST_ROUNDING = 1e-7, 0.25
# After so many solves that only rounding spoils, the answer is unknown.
_MOST_BRANCHES = 2_000
# The work of a solve: for the call, for each entry of the matrix, and for each in each pivot.
_CALL_WORK, _ENTRY_WORK, _PIVOT_WORK = 200, 0.15, 0.01
# An integer solve tells only its polls, each of which stands for a round of cuts or part of a node.
# The work of one: a fixed part, and a part for each entry. Late ones are quicker by this share.
_POLL_WORK, _POLL_ENTRY_WORK = 400, 1.2
_POLLS_TO_START, _EARLY_POLLS, _LATE_DISCOUNT = 3, 300, 2 / 3
# Presolve is slow on long rows and columns: it takes this for each pair of entries in one.
_PRESOLVE_PAIR_WORK = 0.03
# After an integer solve with less work, the next skips the heuristics that solve smaller programs.
# They take most of an easy solve's time, and save much of a hard one's.
_EASY_WORK = 150_000
# Presolve, and the kind of simplex. Without a verdict, the next gets a try from scratch. Presolve
# would throw away the basis that makes the next linear program quick. The interior point method
# is left out, since it calls some ill-conditioned programs infeasible that aren't.
_Attempts: TypeAlias = Sequence[tuple[str, int]]
_DUAL, _PRIMAL = 1, 4
_LP_ATTEMPTS = ("off", _DUAL), ("off", _PRIMAL), ("on", _DUAL)
# A second opinion gets as many of HiGHS's polls as the first, and at least this much work.
_LEAST_SECOND_OPINION = 100_000

NO_VERDICT = "HiGHS found neither a solution nor a proof that there is none"


class Unbounded(Exception):
    """There are solutions, and none of them is the cheapest."""


@dataclass(frozen=True)
class Outcome:
    """Is there a solution? None is unknown. With a yes, `values` is a cheapest one."""

    verdict: bool | None
    values: Vector
    cost: float = np.inf

    def beats(self, other: "Outcome") -> bool:
        """Is it a solution that is cheaper than the other's, by more than rounding?"""
        margin = min(NOISE * max(1, abs(self.cost)), _MOST_COST_ROUNDING)
        return self.cost + margin < other.cost


_NO, _UNKNOWN = Outcome(False, np.empty(0)), Outcome(None, np.empty(0))
# A solve that pauses. The solver's `work` is then up to date, and nothing else may use it.
Pausing: TypeAlias = Generator[None, None, Outcome]


class ProgramSolver:
    """Edit `lower`, `upper`, `row_lower` and `row_upper` in place, and `solve` again.

    It minimizes, and its costs are zero until `set_costs`. If `relaxed`, no variable is an integer.
    """

    def __init__(self, program: Program, checkpoint: Checkpoint, *, relaxed: bool = False) -> None:
        columns = program.columns
        self.lower = np.array([column.lower for column in columns], float)
        self.upper = np.array([column.upper for column in columns], float)
        self.row_lower, self.row_upper = np.empty(0), np.empty(0)
        self.integral = np.array([column.integral and not relaxed for column in columns], bool)
        self.costs = np.zeros(len(columns))
        # The solver gets each cost times this.
        self.scale = 1.0
        # No solution is cheaper, so one at this cost needs no second opinion.
        self.least_cost = -math.inf
        # So far, in the unit of `work.py`.
        self.work = 0
        self._is_mip = bool(self.integral.any())
        self._highs = Highs(len(columns), np.flatnonzero(self.integral), checkpoint)
        # The bounds that HiGHS has now, for the columns and for the rows.
        self._loaded, self._loaded_rows = np.zeros((2, len(columns))), np.empty((2, 0))
        # The row, the column and the value of each entry of the matrix.
        self._rows, self._columns = np.empty(0, np.intp), np.empty(0, np.intp)
        self._entries = np.empty(0)
        self._has_ray = False
        # The solution that a second opinion is trying to beat.
        self._unconfirmed = _UNKNOWN
        self.add_rows(program.rows)

    def set_costs(self, costs: ArrayLike) -> None:
        if not np.array_equal(costs, self.costs):
            self.costs = np.array(costs, float)
            largest = np.abs(self.costs).max(initial=0) or 1.0
            self.scale = 2.0 ** round(math.log2(np.clip(largest, *_LARGEST_COST) / largest))
            self._highs.set_costs(self.costs * self.scale)

    def add_rows(self, rows: Sequence[LinearRow]) -> None:
        """This replaces the arrays `row_lower` and `row_upper`, as `keep_rows` does."""
        lengths = np.array([len(row.columns) for row in rows], np.intp)
        columns = np.fromiter(chain.from_iterable(row.columns for row in rows), np.intp)
        entries = np.fromiter(chain.from_iterable(row.coefficients for row in rows), float)
        self._highs.add_rows(np.cumsum(lengths) - lengths, columns, entries)
        numbers = np.arange(len(rows)) + len(self.row_lower)
        self._rows = np.append(self._rows, np.repeat(numbers, lengths))
        self._columns = np.append(self._columns, columns)
        self._entries = np.append(self._entries, entries)
        self.row_lower = np.append(self.row_lower, [row.lower for row in rows])
        self.row_upper = np.append(self.row_upper, [row.upper for row in rows])
        free = np.tile([[-np.inf], [np.inf]], len(rows))
        self._loaded_rows = np.append(self._loaded_rows, free, axis=1)

    def keep_rows(self, count: int) -> None:
        """Drop all but the first `count` rows."""
        self._highs.keep_rows(count)
        kept = slice(np.searchsorted(self._rows, count))
        self._rows, self._columns = self._rows[kept], self._columns[kept]
        self._entries = self._entries[kept]
        self.row_lower, self.row_upper = self.row_lower[:count], self.row_upper[:count]
        self._loaded_rows = self._loaded_rows[:, :count]

    def solve(self) -> Outcome:
        """Integers come back exactly whole. Only with costs can it raise `Unbounded`."""
        return result_of(self.solve_in_steps())

    def solve_in_steps(self) -> Pausing:
        if not self._is_mip:
            return (yield from self._solve_within(self.lower, self.upper, _LP_ATTEMPTS))
        polls, work = self._highs.polls(), self.work
        self._unconfirmed = _UNKNOWN
        self._highs.limit()
        first = yield from self._solve_integers("on")
        if self.work == work or (
            first.verdict and (first.cost <= self.least_cost or not self.costs.any())
        ):
            return first  # It is plain arithmetic.
        if first.verdict is None:
            return (yield from self._solve_integers("off"))
        most = max(self._highs.polls() - polls, _LEAST_SECOND_OPINION / self._poll_work)
        return (yield from self._confirmed(first, most))

    def sought(self, cost: float, work: float) -> Pausing:
        """The best that about this much work finds. It may pass over solutions from `cost` up."""
        outcome = yield from self._limited(cost, work / self._poll_work)
        return self.incumbent() if outcome.verdict is None else outcome

    def solve_afresh(self) -> Outcome:
        """A linear program, from no basis and with presolve. That is slower, and more accurate."""
        self._highs.forget()
        return result_of(self._solve_within(self.lower, self.upper, _LP_ATTEMPTS[::-1]))

    def incumbent(self) -> Outcome:
        """After the checkpoint ended a solve: the best solution that it had met."""
        met = self._unconfirmed
        if (values := self._highs.incumbent()) is not None:
            values = np.where(self.integral, np.rint(values), values)
            if not self.broken_rows(values).any():
                return min(met, self._found(values), key=lambda each: each.cost)
        return met

    @property
    def matrix(self) -> tuple[NDArray[np.intp], NDArray[np.intp], Vector]:
        """The row, the column and the value of each entry."""
        return self._rows, self._columns, self._entries

    def tolerated_bounds(self) -> Vector:
        """The rows' lower and upper bounds, widened by the tolerance."""
        return np.array([self.row_lower - TOLERANCE, self.row_upper + TOLERANCE])

    def row_values(self, values: Vector) -> Vector:
        return self._by_row(self._entries * values[self._columns])

    def broken_rows(self, values: Vector) -> NDArray[np.bool_]:
        """For each row: do these values miss its present bounds?"""
        terms = self._entries * values[self._columns]
        sums = self._by_row(terms)
        miss = np.maximum(self.row_lower - sums, sums - self.row_upper) - TOLERANCE
        if (met := miss <= 0).all():
            return ~met
        return ~(miss <= ROUNDING * self._by_row(np.abs(terms)))

    def reduced_costs(self) -> Vector:
        """After a yes for a program without integers."""
        return self._highs.reduced_costs() / self.scale if len(self.lower) else np.empty(0)

    def farkas_ray(self) -> tuple[Vector, Vector] | None:
        """After a no: a multiplier for each row, and their product with the matrix.

        A row with a positive multiplier takes part by its lower bound, and one with a negative by
        its upper. For a column it is the other way round. Integers and crossed bounds give no ray.
        """
        ray = self._highs.dual_ray() if self._has_ray else None
        if ray is None:
            return None
        products = np.bincount(self._columns, self._entries * ray[self._rows], len(self.lower))
        return ray, products.astype(float)

    def _confirmed(self, first: Outcome, polls: float) -> Pausing:
        """The first outcome, unless a limited search without presolve finds a better one."""
        self._unconfirmed = first if first.verdict else _UNKNOWN
        second = yield from self._limited(first.cost, polls)
        if second.verdict is None and (met := self.incumbent()).beats(first):
            second = (yield from self._solve_integers("off")) if self.costs.any() else met
            first = _UNKNOWN
            second = _UNKNOWN if met.beats(second) else second
        self._unconfirmed = _UNKNOWN
        return second if second.beats(first) else first

    def _limited(self, cost: float, polls: float) -> Pausing:
        self._use_heuristics(False)  # No limit holds for them.
        self._highs.limit(polls, cost * self.scale)
        outcome = yield from self._solve_integers("off")
        self._highs.limit()
        return outcome

    def _solve_integers(self, presolve: str) -> Pausing:
        best = _NO
        branches = [(self.lower, self.upper)]
        for _ in range(_MOST_BRANCHES):
            lower, upper = branches.pop()
            # HiGHS would start from its last solution, even from one that only rounding spoils.
            self._highs.forget()
            outcome = yield from self._solve_within(lower, upper, [(presolve, _DUAL)])
            if outcome.verdict is None:
                break
            if outcome.verdict and outcome.cost < best.cost:
                values = _snapped(outcome.values, lower, upper, self.integral)
                if (column := self._culprit(outcome.values, values, lower < upper)) is not None:
                    branches += _around(column, values[column], lower, upper)
                elif self.broken_rows(values).any():
                    break
                else:
                    best = min(best, self._found(values), key=lambda each: each.cost)
                    if not self.costs.any():
                        return best
            if not branches:
                return best
        return _UNKNOWN

    def _solve_within(self, lower: Vector, upper: Vector, attempts: _Attempts) -> Pausing:
        self._has_ray = False
        if self._is_mip:
            lower = np.where(self.integral, np.ceil(lower - TOLERANCE), lower)
            upper = np.where(self.integral, np.floor(upper + TOLERANCE), upper)
        if (lower > upper).any() or (self.row_lower > self.row_upper).any():
            return _NO
        if not len(lower) or (self._is_mip and (lower == upper).all()):
            return _NO if self.broken_rows(lower).any() else self._found(lower)
        self._load(lower, upper)
        statuses = set()
        for presolve, simplex in attempts:
            status = yield from self._run(presolve, simplex)
            statuses.add(status)
            if status == "optimal":
                values = self._highs.values()
                if self._is_mip:
                    return self._found(values)
                values = np.where(lower == upper, lower, values)
                if not self.broken_rows(values).any():
                    return self._found(values)
            elif status == "infeasible":
                self._has_ray = presolve == "off"
                if self._is_mip or self._ray_is_proof(lower, upper):
                    return _NO
                self._has_ray = False
            elif status != "unknown":
                return (yield from self._unless_unbounded(lower, upper, attempts))
            self._highs.forget()
        return _NO if statuses - {"unknown"} == {"infeasible"} else _UNKNOWN

    def _ray_is_proof(self, lower: Vector, upper: Vector) -> bool:
        """Must the rows, each times its multiplier, add up to more than the bounds allow?"""
        if (found := self.farkas_ray()) is None:
            return False
        factors = np.concatenate([found[0], -found[1]])
        lows, highs = np.append(self.row_lower, lower), np.append(self.row_upper, upper)
        ends = np.where(factors > 0, lows, highs)
        is_noise = np.abs(factors) <= _RAY_NOISE * np.abs(found[0]).max(initial=0)
        terms = factors * np.where(np.isinf(ends) & is_noise, 0, ends)
        return bool(terms.sum() > ROUNDING * np.abs(terms).sum())

    def _run(self, presolve: str, simplex: int) -> Generator[None, None, str]:
        self._highs.set_option("presolve", presolve)
        self._highs.set_option("simplex_strategy", simplex)
        if self._is_mip:  # Without presolve, this would be most of a small program's time.
            self._highs.set_option("mip_heuristic_run_feasibility_jump", presolve == "on")
        else:  # Without costs, perturbing them sets off hundreds of pivots that gain nothing.
            self._highs.set_option(
                "dual_simplex_cost_perturbation_multiplier", float(self.costs.any())
            )
        if self._is_mip:  # It can't pause at its start, so that work is told in advance.
            lengths = np.append(np.bincount(self._rows), np.bincount(self._columns))
            pairs = lengths @ lengths if presolve == "on" else 0
            self.work += int(_POLLS_TO_START * self._poll_work + _PRESOLVE_PAIR_WORK * pairs)
            yield
        before, first_poll = self.work, self._highs.polls()

        def count(_: None) -> None:
            self.work = before + int(self._work_since(first_poll))

        status = yield from mapped(count, self._highs.run_in_steps())
        count(None)
        if self._is_mip:
            self._use_heuristics(self.work - before > _EASY_WORK)
        return status

    def _work_since(self, first_poll: int) -> float:
        """That of the latest run, which may have paused."""
        if not self._is_mip:
            pivots = self._highs.pivots()
            return _CALL_WORK + (_ENTRY_WORK + _PIVOT_WORK * pivots) * len(self._entries)
        polls = self._highs.polls() - first_poll
        return self._poll_work * (polls - _LATE_DISCOUNT * max(polls - _EARLY_POLLS, 0))

    @property
    def _poll_work(self) -> float:
        return _POLL_WORK + _POLL_ENTRY_WORK * len(self._entries)

    def _use_heuristics(self, is_on: bool) -> None:
        for heuristic in ("rins", "rens", "root_reduced_cost"):
            self._highs.set_option(f"mip_heuristic_run_{heuristic}", is_on)

    def _unless_unbounded(self, lower: Vector, upper: Vector, attempts: _Attempts) -> Pausing:
        costs = self.costs
        if not costs.any():
            return _NO
        self.set_costs(np.zeros_like(costs))
        try:
            outcome = yield from self._solve_within(lower, upper, attempts)
        finally:
            self.set_costs(costs)
        if outcome.verdict:
            raise Unbounded
        return outcome

    def _load(self, lower: Vector, upper: Vector) -> None:
        for loaded, low, high, send in (
            (self._loaded, lower, upper, self._highs.set_column_bounds),
            (self._loaded_rows, self.row_lower, self.row_upper, self._highs.set_row_bounds),
        ):
            changed = np.flatnonzero((loaded[0] != low) | (loaded[1] != high))
            if len(changed):
                send(changed, low[changed], high[changed])
                loaded[0], loaded[1] = low, high

    def _culprit(self, found: Vector, snapped: Vector, free: NDArray[np.bool_]) -> int | None:
        """The free integer whose rounding does the most to the cost, or to a row that it breaks."""
        if not (moves := np.abs(found - snapped) * free).any():
            return None
        rises = self.costs * (snapped - found) * free
        if rises.sum() > min(_COST_ROUNDING * np.abs(self.costs).max(), _MOST_COST_ROUNDING):
            return int(rises.argmax())
        harm = np.abs(self._entries) * moves[self._columns] * self.broken_rows(snapped)[self._rows]
        return int(self._columns[harm.argmax()]) if harm.any() else None

    def _found(self, values: Vector) -> Outcome:
        return Outcome(True, values, float(self.costs @ values))

    def _by_row(self, terms: Vector) -> Vector:
        return np.bincount(self._rows, terms, len(self.row_lower)).astype(float, copy=False)


def _snapped(values: Vector, lower: Vector, upper: Vector, integral: NDArray[np.bool_]) -> Vector:
    """With integers rounded, and fixed variables exactly at their values."""
    return np.where(integral, np.rint(values) + 0.0, np.where(lower == upper, lower, values))


def _around(column: int, value: float, lower: Vector, upper: Vector) -> list[tuple[Vector, Vector]]:
    """The bounds for an integer below `value`, above it, and at it."""
    branches = []
    for low, high in ((lower[column], value - 1), (value + 1, upper[column]), (value, value)):
        if low <= high:
            branches.append((lower.copy(), upper.copy()))
            branches[-1][0][column], branches[-1][1][column] = low, high
    return branches
