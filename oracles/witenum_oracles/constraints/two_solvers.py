"""What `auto` takes for a model with long sums: a SAT solver and CP-SAT, in turns.

A SAT solver answers far sooner, but has no linear programs, without which a tight sum may take it
forever. So CP-SAT joins in once the SAT solver has gone on for a while without an answer. Where
the sums take long to encode, CP-SAT is asked first whether the model is tight, and if so it begins.
"""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cached_property
from typing import TypeAlias

from witenum_oracles.constraints.backends import open_sat
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model, encoding_work
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.constraints.model_solver import ModelSolver, Pause, Piece
from witenum_oracles.protocols import Backend, Checkpoint, Row, Step, Steps
from witenum_oracles.subsets import EMPTY, Subset, subset_of
from witenum_oracles.turns import EQUAL, MINOR, Turns
from witenum_oracles.work import Work, result_of

_Found: TypeAlias = Generator[list[Row] | Pause, None, None]

# CP-SAT's share, and its set-up. With weights it is mostly the better, and with counts alone not.
_WITH_WEIGHTS = EQUAL, 60_000
_WITH_COUNTS = MINOR, 50_000
# An answer of the SAT solver lengthens its turn by about what one of CP-SAT's takes.
_CREDIT_PER_ANSWER = 2_000
_LONGEST_TURN = 1_000_000


def two_solvers(encoding: Encoding) -> Backend:
    """For an encoding whose model is the same at every size."""
    recipe = ModelRecipe(encoding, TwoSolvers, any_size=True, is_sat=True)
    return replace(recipe.backend("sat+cpsat"), only_under_auto=True)


class TwoSolvers:
    # Until a solver has had a turn. Then they are the latest one's.
    capacity = 512
    pauses_often = False

    def __init__(self, model: Model, size: int | None, checkpoint: Checkpoint) -> None:
        self._model = replace(model, clauses=[*model.clauses])
        self._size, self._checkpoint = size, checkpoint
        self._opened: list[ModelSolver] = []
        self._untold = 0
        share, set_up = _WITH_WEIGHTS if model.weighted_sums else _WITH_COUNTS
        encoding = encoding_work(model, size)
        self._is_tight = encoding > set_up / share and self._cpsat.is_tight(EMPTY)
        self._turns = Turns[str](_LONGEST_TURN)
        self._turns.add("sat", _idle(), EQUAL, encoding if self._is_tight else 0)
        self._turns.add("cpsat", _idle(), share, set_up)

    def add_clause(self, clause: Sequence[int]) -> None:
        self._model.clauses.append(clause)
        for solver in self._opened:
            solver.add_clause(clause)

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        row = result_of(self.solve_in_steps(holding, excluded))
        return None if row is None else subset_of(row)

    def solve_in_steps(self, holding: Subset, excluded: Subset) -> Work[Row | None]:
        def one(solver: ModelSolver) -> _Found:
            if (row := (yield from solver.solve_in_steps(holding, excluded))) is not None:
                yield [row]

        with closing(self._in_turns(one)) as steps:
            for step in steps:
                if not isinstance(step, Pause):
                    return step[0]
                yield step
        return None

    def solve_all(self, piece: Piece) -> _Found:
        def every(solver: ModelSolver) -> _Found:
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

    def _in_turns(self, search: Callable[[ModelSolver], _Found]) -> _Found:
        """Each solver goes on where it paused, until one of them ends."""
        try:
            for name in ("sat", "cpsat"):
                self._turns.replace(name, self._steps(name, search))
            for _, step in self._turns:
                self._untold += step.work
                if step.last:
                    return
                yield list(step.tuples()) or self.new_work()
        finally:
            for name in ("sat", "cpsat"):
                self._turns.replace(name, _idle())

    def _steps(self, name: str, search: Callable[[ModelSolver], _Found]) -> Steps:
        solver, credit = (self._sat, _CREDIT_PER_ANSWER) if name == "sat" else (self._cpsat, 0)
        with closing(search(solver)) as found:
            for some in found:
                self.capacity, self.pauses_often = solver.capacity, solver.pauses_often
                if isinstance(some, Pause):
                    yield Step(some + solver.new_work())
                else:
                    yield Step(solver.new_work(), some, credit=credit * len(some))
        yield Step(solver.new_work(), credit=credit, last=True)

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


def _idle() -> Steps:
    yield from ()
