"""Which settings each solve of one model gets.

Without linear programs CP-SAT lists a loose model five times faster, and a tight one fifty times
slower. So quick solves have an allowance of work, and each answer adds what a thorough solve would
have taken for it. While it is used up, solves are thorough, as CP-SAT's are by default.

Few people run CP-SAT without presolve, so not all of its faults there are known. For a model with
more than Booleans and linear rows, each proof therefore gets a second opinion, with presolve.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ortools.sat.python import cp_model

from witenum_oracles.constraints.cpsat.settings import PRESOLVED, QUICK, STRONG, THOROUGH, Settings
from witenum_oracles.constraints.cpsat.solving import OnSolution, Solving
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.work import Work

# A larger allowance delays a tight model, and a smaller one takes a loose model for tight.
_FIRST_ALLOWANCE = 15_000
_LEAST_ALLOWANCE = 10_000
_MOST_ALLOWANCE = 1_000_000
# Quick solves are tried again, with this share of the work of thorough ones.
_RETRY_SHARE = 0.1
# To that end a thorough listing starts over after so many witnesses, and later after more.
_ANSWERS_BEFORE_A_RETRY = 48
_ANSWERS_GROWTH = 8
# What an answer of a thorough solve is taken to cost, until some are known.
_FIRST_ANSWER_WORK = 2_000
# Thorough solves have the strong settings until one takes longer than this.
_STRONG_LIMIT = 200_000
# For presolve to find a solution, and for a thorough solve to do as well.
_PRESOLVED_LIMIT = 100_000
_LIMIT_BESIDE_PRESOLVE = 300_000
# A solve that takes turns with another method must end. The next starts over, with a higher limit.
_FIRST_TURN = 50_000
_TURN_GROWTH = 3
# A second opinion gets the work that the proof took, and at least this.
_LEAST_SECOND_OPINION = 10_000

_GAVE_UP = "CP-SAT gave up without an answer; it may be out of memory"


@dataclass(frozen=True)
class Task:
    """The model may gain constraints between two solves."""

    model: cp_model.CpModel
    settings: Settings
    on_solution: OnSolution | None = None
    takes_turns: bool = False

    def solving(self, settings: Settings, limit: float) -> Solving:
        return Solving(self.model, self.settings | settings, self.on_solution, limit)


class Schedule:
    def __init__(self, *, has_wide_integers: bool = False, confirms: bool = False) -> None:
        self._has_wide_integers = has_wide_integers
        self._confirms = confirms
        self._least_second_opinion: float = _LEAST_SECOND_OPINION
        self._allowance: float = _FIRST_ALLOWANCE
        self._turn, self._most_answers = _FIRST_TURN, _ANSWERS_BEFORE_A_RETRY
        self._strong_limit: float = _STRONG_LIMIT
        self._thorough_work, self._thorough_answers = _FIRST_ANSWER_WORK, 1
        # The latest solve is accounted for only when that is needed, since its reader may stop.
        self._latest: Solving | None = None
        self._work = self._told = 0

    def solves(self, task: Task) -> Iterator[Solving]:
        """Run each in turn, after ruling out in the model what the earlier ones found.

        They end when no other solution is left or, with an objective, no better one.
        """
        while True:
            before = self._work_so_far
            for solving in self._attempts(task):
                yield solving
                if solving.is_proof:
                    break
            if not self._confirms:
                return
            limit = max(self._work_so_far - before, self._least_second_opinion)
            second = self._begun(Solving(task.model, PRESOLVED, task.on_solution, limit))
            yield second
            if not second.has_solution:
                if limit == math.inf and second.status != cp_model.INFEASIBLE:
                    raise RuntimeError(_GAVE_UP)
                return
            # A proof was false, so from now on none counts until it is confirmed.
            self._least_second_opinion = math.inf

    def quick_solves(self, task: Task) -> Iterator[Solving]:
        while self._settled_allowance() >= _LEAST_ALLOWANCE:
            quick = self._begun(task.solving(QUICK, self._allowance))
            yield quick
            if quick.is_proof:
                return
            if not (quick.answers or quick.stopped):
                self._allowance = 0

    def solution(self, task: Task, checkpoint: Checkpoint) -> Work[cp_model.CpSolver | None]:
        """A solver that holds a solution, or None if there is none."""
        for number, solving in enumerate(self.solves(task)):
            if number:
                yield self.new_work()
            list(solving.run(checkpoint))
            if solving.has_solution:
                return solving.solver
        return None

    @contextmanager
    def aside(self) -> Iterator[None]:
        """For solves in the middle of another one, whose work isn't known yet."""
        unfinished, self._latest = self._latest, None
        yield
        self._settled_allowance()
        self._latest = unfinished

    @property
    def untold_work(self) -> int:
        return max(self._work_so_far - self._told, 0)

    def new_work(self) -> int:
        work = self.untold_work
        self._told += work
        return work

    @property
    def _work_so_far(self) -> int:
        return self._work + (self._latest.work if self._latest else 0)

    def _attempts(self, task: Task) -> Iterator[Solving]:
        optimizes = task.model.has_objective()
        if optimizes:  # Bounds on a cost come from linear programs, in its bands too.
            self._strong_limit = math.inf
        while True:
            if not optimizes:
                yield from self.quick_solves(task)
            limit = self._turn if task.takes_turns else math.inf
            if self._has_wide_integers:  # Without presolve, their bounds may move a step at a time.
                presolved = Solving(task.model, PRESOLVED, task.on_solution, _PRESOLVED_LIMIT)
                yield self._begun(presolved)
                if presolved.has_solution:
                    limit = min(limit, _LIMIT_BESIDE_PRESOLVE)
            yield from self._thorough_solve(task, limit)

    def _thorough_solve(self, task: Task, limit: float) -> Iterator[Solving]:
        limit = min(limit, self._strong_limit or math.inf)
        solving = task.solving(STRONG if self._strong_limit else THOROUGH, limit)
        if not task.model.has_objective():
            solving.offers_left = self._most_answers
        yield self._begun(solving)
        if not solving.offers_left:
            self._most_answers *= _ANSWERS_GROWTH
        if solving.stopped:
            return
        if limit == math.inf:
            raise RuntimeError(_GAVE_UP)
        if limit == self._strong_limit:
            self._strong_limit = 0
        if task.takes_turns:
            self._turn *= _TURN_GROWTH

    def _begun(self, solving: Solving) -> Solving:
        self._settled_allowance()
        self._latest = solving
        return solving

    def _settled_allowance(self) -> float:
        if latest := self._latest:
            self._latest, self._work = None, self._work + latest.work
            if latest.solver.parameters.linearization_level:
                self._thorough_work += latest.work
                self._thorough_answers += latest.answers
                self._allowance += _RETRY_SHARE * latest.work
            else:
                earned = latest.answers * self._thorough_work / self._thorough_answers
                self._allowance = max(self._allowance + earned - latest.work, 0)
        self._allowance = min(self._allowance, _MOST_ALLOWANCE)
        return self._allowance
