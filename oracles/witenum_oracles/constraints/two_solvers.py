"""What `auto` makes of the `sat` back end for a model with long sums: CP-SAT takes turns with it.

A SAT solver answers far sooner, but has no linear programs, without which a tight sum may take it
for ever. So CP-SAT joins in once the SAT solver has gone on for a while without an answer.
"""

from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import TypeAlias

from witenum_oracles.constraints.backends import open_sat
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.model_oracle import model_backend
from witenum_oracles.constraints.model_solver import ModelSolver, Pause, Piece, Row
from witenum_oracles.constraints.tight_pass import with_tight_pass
from witenum_oracles.protocols import Backend, Checkpoint, OnePass
from witenum_oracles.subsets import EMPTY, Subset, below, subset_of
from witenum_oracles.work import Work, result_of

Steps: TypeAlias = Generator[list[Row] | Pause, None, None]

# The SAT solver's head start, and CP-SAT's work for each unit of its work after that. With weights
# CP-SAT is mostly the better of the two, and with counts alone it isn't.
_TERMS_WITH_WEIGHTS = 30_000, 4.0
_TERMS_WITH_COUNTS = 200_000, 0.5
# An answer lengthens its solver's turn by about what one of CP-SAT's takes, up to the longest turn.
_CREDIT_PER_ANSWER = 2_000
_LONGEST_TURN = 1_000_000
# A model is loose if the SAT solver finds this many witnesses in its first turn.
_WITNESSES_IF_LOOSE = 16


def with_cpsat_in_turns(sat: Backend, encoding: Encoding) -> Backend:
    """For an encoding whose model is the same at every size."""
    both = with_tight_pass(
        model_backend(sat.name, encoding, TwoSolvers, any_size=True, is_sat=True)
    )

    def first(adaptive: Sequence[OnePass], own: Sequence[OnePass]) -> tuple[OnePass, ...]:
        return *(replace(each, stands_in=True) for each in adaptive), *own

    return replace(
        sat,
        adaptive_build=both.build,
        minimal_passes=first(both.minimal_passes, sat.minimal_passes),
        all_sizes_passes=first(both.all_sizes_passes, sat.all_sizes_passes),
    )


class TwoSolvers:
    pauses_often = False

    def __init__(self, model: Model, size: int | None, checkpoint: Checkpoint) -> None:
        self._model = replace(model, clauses=[*model.clauses])
        self._size, self._checkpoint = size, checkpoint
        self._sat = open_sat("cadical", model, size, checkpoint)
        self._sat.new_work()  # Loading is no part of its turn.
        self._cpsat: ModelSolver | None = None
        self.capacity = self._sat.capacity
        # It is the SAT solver's turn while its lead is positive.
        terms = _TERMS_WITH_WEIGHTS if model.weighted_sums else _TERMS_WITH_COUNTS
        self._lead: float = terms[0]
        self._share = terms[1]
        self._untold = 0

    def add_clause(self, clause: Sequence[int]) -> None:
        self._sat.add_clause(clause)
        (self._cpsat.add_clause if self._cpsat else self._model.clauses.append)(clause)

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        row = result_of(self.solve_in_steps(holding, excluded))
        return None if row is None else subset_of(row)

    def solve_in_steps(self, holding: Subset, excluded: Subset) -> Work[Row | None]:
        def one(solver: ModelSolver) -> Steps:
            if (row := (yield from solver.solve_in_steps(holding, excluded))) is not None:
                yield [row]

        with closing(self._in_turns(one)) as steps:
            for step in steps:
                if not isinstance(step, Pause):
                    return step[0]
                yield step
        return None

    def solve_all(self, piece: Piece) -> Steps:
        def every(solver: ModelSolver) -> Steps:
            return solver.solve_all(replace(piece, listed=piece.listed.copy()))

        with closing(self._in_turns(every)) as steps:
            for step in steps:
                if isinstance(step, Pause):
                    yield step
                elif new := [row for row in step if row not in piece.listed]:
                    piece.listed.update(new)
                    yield new

    def is_tight(self, holding: Subset) -> bool:
        """A hard model without weights is still cut into parts, which workers can share."""
        piece = Piece(holding, EMPTY, below(self._model.elements))
        with closing(self.solve_all(piece)) as steps:
            while self._model.weighted_sums and self._lead > 0:
                if next(steps, None) is None or len(piece.listed) >= _WITNESSES_IF_LOOSE:
                    break
        return self._lead <= 0

    def new_work(self) -> int:
        work, self._untold = self._untold, 0
        return work

    def close(self) -> None:
        self._sat.close()

    def _in_turns(self, search: Callable[[ModelSolver], Steps]) -> Steps:
        """Each solver goes on where it paused, until one of them ends."""
        started: dict[ModelSolver, Steps] = {}
        with ExitStack() as resources:
            while True:
                solver = self._sat if self._lead > 0 else self._opened_cpsat()
                if solver not in started:
                    started[solver] = resources.enter_context(closing(search(solver)))
                step = next(started[solver], None)
                work = solver.new_work() + (step if isinstance(step, Pause) else 0)
                answers = 0 if isinstance(step, Pause) else len(step or [None])
                self._account(solver, work, answers)
                if step is None:
                    return
                yield self.new_work() if isinstance(step, Pause) else step

    def _account(self, solver: ModelSolver, work: int, answers: int) -> None:
        self._untold += work
        credit = max(min(_CREDIT_PER_ANSWER * answers, _LONGEST_TURN - abs(self._lead)), 0)
        gain = credit - work
        self._lead += gain if solver is self._sat else -gain / self._share

    def _opened_cpsat(self) -> ModelSolver:
        if not self._cpsat:
            from witenum_oracles.constraints.cpsat.search import CpSatSearch

            takes_turns = self._share < 1
            self._cpsat = CpSatSearch(
                None, self._model, self._size, self._checkpoint, takes_turns=takes_turns
            )
        self.capacity = self._cpsat.capacity
        return self._cpsat
