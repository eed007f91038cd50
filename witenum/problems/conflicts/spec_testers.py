"""Testing some of a Spec's requirements by finding a witness that meets them. A no has no core."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property

from witenum.problems.spec.statement import Statement
from witenum_oracles.conflicts.fallback import without_pause
from witenum_oracles.conflicts.system import Tester
from witenum_oracles.constraints.model_solver import ModelSolver, OpenSolver
from witenum_oracles.protocols import Checkpoint, NoVerdict, Step, Unsuitable
from witenum_oracles.subsets import EMPTY, Subset, below, subset_of

# The work of setting a solve or a run up, besides its model.
_WORK_PER_QUESTION = 3_000


@dataclass(frozen=True)
class ByWitnesses:
    """A system, whose tester is one of those below."""

    statement: Statement
    open_tester: Callable[[Statement, Checkpoint], Tester]
    has_switches = False

    @property
    def elements(self) -> int:
        return len(self.statement.groups)

    def open(self, checkpoint: Checkpoint) -> Tester:
        return self.open_tester(self.statement, checkpoint)


class _WitnessTester(ABC):
    def __init__(self, statement: Statement, checkpoint: Checkpoint) -> None:
        self._statement = statement
        self._checkpoint = checkpoint
        self._witness = EMPTY
        self._work = 0.0

    def core(self, kept: Subset) -> Subset | None:
        self._work += _WORK_PER_QUESTION + self._statement.circuit.step_work
        if (witness := self._find(kept)) is None:
            return kept
        self._witness = witness
        return None

    def broken(self, among: Subset) -> Subset:
        return among & self._statement.in_doubt(self._witness)

    def new_work(self) -> int:
        work, self._work = self._work, 0
        return int(work)

    def close(self) -> None:  # noqa: B027
        pass

    @abstractmethod
    def _find(self, kept: Subset) -> Subset | None: ...


class OnSolver(_WitnessTester):
    """For a Spec without a base. One solver takes the switches for further elements.

    If it tries only `briefly`, a hard question has no verdict, nor has any that doesn't suit it.
    """

    def __init__(
        self, open_solver: OpenSolver, briefly: bool, statement: Statement, checkpoint: Checkpoint
    ) -> None:
        super().__init__(statement, checkpoint)
        self._open_solver = open_solver
        self._briefly = briefly

    def close(self) -> None:
        if "_solver" in vars(self):
            self._solver.close()

    def _find(self, kept: Subset) -> Subset | None:
        elements, switches = len(self._statement.universe), len(self._statement.groups)
        on, off = kept << elements, (below(switches) & ~kept) << elements
        if not self._briefly:
            solution = self._solver.solve(on, off)
            return None if solution is None else solution & below(elements)
        try:
            row = without_pause(self._solver.solve_in_steps(on, off))
        except Unsuitable as error:
            raise NoVerdict(str(error)) from None
        return None if row is None else subset_of(row) & below(elements)

    @cached_property
    def _solver(self) -> ModelSolver:
        model = self._statement.switched_model(self._checkpoint)
        switches = len(self._statement.groups)
        model = replace(model, elements=model.elements + switches, helpers=model.helpers - switches)
        return self._open_solver(model, None, self._checkpoint)


class ByRuns(_WitnessTester):
    """For any Spec. Each question is a run of its own."""

    def __init__(self, backend: str, statement: Statement, checkpoint: Checkpoint) -> None:
        super().__init__(statement, checkpoint)
        self._backend = backend

    def _find(self, kept: Subset) -> Subset | None:
        from witenum.engine.inner_run import inner_run

        definition = self._statement.keeping(kept).definition()
        run = inner_run(definition, self._backend, 1, self._checkpoint)
        self._work += run.work
        if run.doubt and not run.rows:
            raise NoVerdict(run.doubt)
        return subset_of(run.rows[0]) if run.rows else None


class FromList(_WitnessTester):
    """For a `Spec.of` a black box. Its test may be slow, so its witnesses are listed only once."""

    def __init__(self, statement: Statement, checkpoint: Checkpoint) -> None:
        from witenum.engine.inner_run import inner_run

        super().__init__(statement, checkpoint)
        assert statement.base
        self._run = inner_run(statement.base, "auto", None, checkpoint)
        self._run.rows.sort(key=len)

    def _find(self, kept: Subset) -> Subset | None:
        import numpy as np

        from witenum.problems.spec.filters import open_filter

        circuit = self._statement.keeping(kept).circuit
        with closing(open_filter(circuit, self._checkpoint)) as row_filter:
            for rows in Step(rows=self._run.rows).by_size():
                self._work += row_filter.work_per_row * len(rows)
                if (meets := row_filter.meets(np.array(rows, np.int32))).any():
                    return subset_of(rows[meets.argmax()])
        if self._run.doubt:
            raise NoVerdict(self._run.doubt)
        return None
