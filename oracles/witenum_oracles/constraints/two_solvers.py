"""What `auto` makes of the `sat` back end for a model with long sums: CP-SAT takes turns with it.

A SAT solver answers far sooner, but has no linear programs, without which a tight sum may take it
forever. So CP-SAT joins in once the SAT solver has gone on for a while without an answer. Where
the sums take long to encode, CP-SAT is asked first whether the model is tight, and if so it begins.
"""

from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cached_property
from typing import TypeAlias

from witenum_oracles.constraints.backends import open_sat
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.model_oracle import model_backend
from witenum_oracles.constraints.model_solver import ModelSolver, Pause, Piece, Row
from witenum_oracles.constraints.tight_pass import with_tight_pass
from witenum_oracles.protocols import Backend, Checkpoint, OnePass
from witenum_oracles.subsets import EMPTY, Subset, subset_of
from witenum_oracles.work import Work, result_of

Steps: TypeAlias = Generator[list[Row] | Pause, None, None]

# The SAT solver's head start, and CP-SAT's work for each unit of its work after that. With weights
# CP-SAT is mostly the better of the two, and with counts alone it isn't.
_TURNS_WITH_WEIGHTS = 60_000, 2.0
_TURNS_WITH_COUNTS = 200_000, 0.5
# What the SAT solver takes to encode a sum and to reach its first pause: for each weighted term,
# and for each counted term times the bound.
_WORK_PER_WEIGHT = 1_000
_WORK_PER_COUNT = 5
# An answer of the SAT solver lengthens its turn by about what one of CP-SAT's takes.
_CREDIT_PER_ANSWER = 2_000
_LONGEST_TURN = 1_000_000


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
    # Until a solver has had a turn. Then they are the latest one's.
    capacity = 512
    pauses_often = False

    def __init__(self, model: Model, size: int | None, checkpoint: Checkpoint) -> None:
        self._model = replace(model, clauses=[*model.clauses])
        self._size, self._checkpoint = size, checkpoint
        self._opened: list[ModelSolver] = []
        self._untold = 0
        # It is the SAT solver's turn while its lead is positive.
        head_start, self._share = _TURNS_WITH_WEIGHTS if model.weighted_sums else _TURNS_WITH_COUNTS
        self._lead: float = head_start
        first_turn = _encoding_work(model, size)
        self._is_tight = first_turn > head_start and self._cpsat.is_tight(EMPTY)
        if self._is_tight:
            self._lead -= first_turn

    def add_clause(self, clause: Sequence[int]) -> None:
        self._model.clauses.append(clause)
        for solver in self._opened:
            solver.add_clause(clause)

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
        return self._is_tight

    def new_work(self) -> int:
        work, self._untold = self._untold, 0
        return work

    def close(self) -> None:
        for solver in self._opened:
            solver.close()

    def _in_turns(self, search: Callable[[ModelSolver], Steps]) -> Steps:
        """Each solver goes on where it paused, until one of them ends."""
        started: dict[ModelSolver, Steps] = {}
        with ExitStack() as resources:
            while True:
                solver = self._next()
                self.capacity, self.pauses_often = solver.capacity, solver.pauses_often
                if solver not in started:
                    started[solver] = resources.enter_context(closing(search(solver)))
                step = next(started[solver], None)
                work = solver.new_work() + (step if isinstance(step, Pause) else 0)
                answers = 0 if isinstance(step, Pause) else len(step or [None])
                self._account(work, answers)
                if step is None:
                    return
                yield self.new_work() if isinstance(step, Pause) else step

    def _account(self, work: int, answers: int) -> None:
        self._untold += work
        if self._lead > 0:
            self._lead = min(self._lead + _CREDIT_PER_ANSWER * answers - work, _LONGEST_TURN)
        else:
            self._lead += work / self._share

    def _next(self) -> ModelSolver:
        return self._sat if self._lead > 0 else self._cpsat

    @cached_property
    def _sat(self) -> ModelSolver:
        sat = open_sat("cadical", self._model, self._size, self._checkpoint)
        self._untold += sat.new_work()  # Loading is no part of its turn.
        self._opened.append(sat)
        return sat

    @cached_property
    def _cpsat(self) -> ModelSolver:
        from witenum_oracles.constraints.cpsat.search import CpSatSearch

        arguments = self._model, self._size, self._checkpoint
        cpsat = CpSatSearch(None, *arguments, takes_turns=not self._model.weighted_sums)
        self._opened.append(cpsat)
        return cpsat


def _encoding_work(model: Model, size: int | None) -> int:
    counts = [(len(each.literals), each.high) for each in model.sums]
    counts.append((model.elements, size or 0))
    counted = sum(terms * max(min(bound, terms - bound), 0) for terms, bound in counts)
    weighted = sum(len(each.literals) for each in model.weighted_sums)
    return _WORK_PER_COUNT * counted + _WORK_PER_WEIGHT * weighted
