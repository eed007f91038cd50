"""Testing parts of a program in one warm HiGHS. A row or a bound is dropped by making it infinite.

The rows and bounds that a Farkas ray uses are a core (Gleeson and Ryan, 1990). With integers, the
relaxation is tried first, since only that gives a ray.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.conflicts.exact_conflict import exact_ray
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.constraints.ilp.solver import NO_VERDICT, Outcome, ProgramSolver
from witenum_oracles.protocols import Checkpoint, NoVerdict
from witenum_oracles.subsets import EMPTY, Subset, flags, is_inside

# A ray's entry below this share of its largest is taken for zero. A solve confirms the core.
_NEGLIGIBLE = 1e-9
# A solution shows that it meets a dropped row or bound only if it misses by less than this. That is
# well within the solver's own tolerance, so a solve would say the same.
_CLEARLY_MET = 1e-9
# The work around a solve.
_CALL_WORK = 100


class ProgramTester:
    """Its arrays have an entry for each row, then for each lower bound, then for each upper one."""

    def __init__(
        self, program: Program, constraints: Sequence[tuple[str, int]], checkpoint: Checkpoint
    ) -> None:
        self._relaxed = relaxed = ProgramSolver(program, checkpoint, relaxed=True)
        has_integers = any(column.integral for column in program.columns)
        self._integer = ProgramSolver(program, checkpoint) if has_integers else None
        rows, columns = len(program.rows), len(program.columns)
        starts = {"row": 0, "lower": rows, "upper": rows + columns}
        self._places = np.array([starts[kind] + place for kind, place in constraints], np.intp)
        self._rows = slice(rows)
        self._lowers, self._uppers = slice(rows, rows + columns), slice(rows + columns, None)
        free = np.full(columns, np.inf)
        self._low = np.concatenate([relaxed.row_lower, relaxed.lower, -free])
        self._high = np.concatenate([relaxed.row_upper, free, relaxed.upper])
        self._values = np.empty(0)
        self._exact_ray = partial(exact_ray, program, relaxed, checkpoint)
        # The latest conflict from that. A part of it may have only solutions that HiGHS can't find.
        self._proved = EMPTY
        finite = np.isfinite(self._low) | np.isfinite(self._high)
        self._has_only_elements = not (has_integers or np.delete(finite, self._places).any())
        self._calls = self._work_told = 0

    def new_work(self) -> int:
        solving = self._relaxed.work + (self._integer.work if self._integer else 0)
        before, self._work_told = self._work_told, solving + _CALL_WORK * self._calls
        return self._work_told - before

    def core(self, kept: Subset) -> Subset | None:
        if self._proved and is_inside(self._proved, kept):
            return self._proved
        if self._proved and is_inside(kept, self._proved) and self._has_only_elements:
            self._values = np.full(len(self._relaxed.lower), np.nan)
            return None
        outcome = self._solve(self._relaxed, kept)
        if outcome.verdict is False and (core := self._blamed()) is not None:
            core &= kept
            if core == kept or self._solve(self._relaxed, core).verdict is False:
                return core
        if not outcome.verdict:
            self._load(self._relaxed, kept)
            if (signs := self._exact_ray()) is not None:
                rows, columns = signs[self._rows], signs[self._lowers]
                self._proved = self._subset(np.concatenate([rows != 0, columns > 0, columns < 0]))
                return self._proved
        if outcome.verdict is False:
            return kept
        if self._integer:
            outcome = self._solve(self._integer, kept)
        if outcome.verdict is None:
            raise NoVerdict(NO_VERDICT)
        self._values = outcome.values
        return None if outcome.verdict else kept

    def broken(self, among: Subset) -> Subset:
        values = self._values
        levels = np.concatenate([self._relaxed.row_values(values), values, values])
        met = (levels >= self._low - _CLEARLY_MET) & (levels <= self._high + _CLEARLY_MET)
        return among & ~self._subset(met)

    def close(self) -> None:
        pass

    def _solve(self, solver: ProgramSolver, kept: Subset) -> Outcome:
        self._calls += 1
        self._load(solver, kept)
        return solver.solve()

    def _load(self, solver: ProgramSolver, kept: Subset) -> None:
        is_kept = np.frombuffer(flags(kept).ljust(len(self._places), b"\0"), np.bool_)
        low, high, dropped = self._low.copy(), self._high.copy(), self._places[~is_kept]
        low[dropped], high[dropped] = -np.inf, np.inf
        solver.row_lower[:], solver.row_upper[:] = low[self._rows], high[self._rows]
        solver.lower[:], solver.upper[:] = low[self._lowers], high[self._uppers]

    def _blamed(self) -> Subset | None:
        """After a no from the relaxation. None if it gave no ray."""
        solver = self._relaxed
        rows, columns = solver.row_lower > solver.row_upper, solver.lower > solver.upper
        if rows.any() or columns.any():
            return self._subset(np.concatenate([rows, columns, columns]))
        if (ray := solver.farkas_ray()) is None:
            return None
        multipliers, products = ray
        uses = np.concatenate([np.abs(multipliers), -products, products])
        return self._subset(uses > _NEGLIGIBLE * np.abs(multipliers).max(initial=0))

    def _subset(self, marked: NDArray[np.bool_]) -> Subset:
        bits = np.packbits(marked[self._places], bitorder="little")
        return int.from_bytes(bits.tobytes(), "little")
