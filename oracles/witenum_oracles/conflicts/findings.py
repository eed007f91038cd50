"""What the methods that list one system's conflicts, or its repairs, share.

Each conflict meets every repair, and the minimal sets that do are exactly the conflicts. The same
holds the other way round (Reiter, 1987). So every no leaves a set that each witness must meet.
"""

import math
from collections.abc import Generator
from functools import cached_property

from witenum_oracles.conflicts.monotone import MonotoneTest
from witenum_oracles.conflicts.switches import SwitchTester
from witenum_oracles.conflicts.system import System, Tester, Wanted
from witenum_oracles.constraints.sat.cheapest import Cheapest
from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.protocols import Checkpoint, Scope, Step
from witenum_oracles.subsets import Subset, below, is_inside, members, singles

# The work of a step outside its solvers.
_WORK_PER_STEP = 200


class Findings:
    """A method's steps end once every witness has been found, by that method or another."""

    def __init__(
        self, system: System, wanted: Wanted, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self.system = system
        self.wanted = wanted
        self.scope = scope
        self.holding = scope.holding
        self.allowed = below(system.elements) & ~scope.excluded
        self.largest = scope.size
        self.checkpoint = checkpoint
        # A witness that is still to be found meets each of the first, and holds none of the second.
        self.to_meet: list[Subset] = []
        self.to_avoid: list[Subset] = []
        self._opened: list[Tester | SatSolver] = []
        self._work = 0

    @cached_property
    def test(self) -> MonotoneTest:
        return MonotoneTest(self.new_tester(), self.system.elements, self.wanted)

    @property
    def is_bounded(self) -> bool:
        """May a witness be too large?"""
        return self.largest < self.allowed.bit_count()

    def new_work(self) -> int:
        work, self._work = self._work, 0
        return _WORK_PER_STEP + work + sum([each.new_work() for each in self._opened])

    def pause(self, bound: float = -math.inf) -> Step:
        """A step that found no witness."""
        return Step(self.new_work(), bound=bound)

    def step(
        self, cheapest: Cheapest, solver: SatSolver
    ) -> Generator[Step, None, tuple[list[int] | None, int]]:
        """Its model, and its work. Other methods get their turns during a long solve."""
        slices, total = cheapest.step_in_slices(), 0
        while True:
            try:
                work = next(slices)
            except StopIteration as end:
                self._work += (work := solver.new_work())
                return end.value, total + work
            self._work, total = self._work + work, total + work
            yield self.pause()

    def new_tester(self) -> Tester:
        self._opened.append(tester := self.system.open(self.checkpoint))
        return tester

    def new_switches(self) -> SwitchTester:
        """For a system that has switches."""
        tester = self.new_tester()
        assert isinstance(tester, SwitchTester)
        return tester

    def new_solver(self) -> SatSolver:
        self._opened.append(solver := SatSolver("cadical", 0, self.checkpoint))
        return solver

    def discard(self, solver: SatSolver) -> None:
        self._opened.remove(solver)
        solver.close()

    def close(self) -> None:
        while self._opened:
            self._opened.pop().close()

    def judge(self, candidate: Subset) -> Step:
        """For a set that meets all of `to_meet`, with no element to spare outside `holding`."""
        answer = self.test.contains(candidate)
        if answer.unknown:
            return self._undecided(candidate, answer.reason)
        if answer.yes:
            return self.judge_yes(candidate)
        assert answer.hint is not None
        self.to_meet.append(self.allowed & ~answer.hint)
        return self.pause()

    def judge_yes(self, yes: Subset) -> Step:
        """For a yes with no element to spare but those of `holding`."""
        reason = None
        for held in singles(self.holding):
            answer = self.test.ask(yes & ~held)
            if answer.yes:
                self.to_avoid.append(yes)
                return self.pause()
            reason = answer.reason if answer.unknown else reason
        return self.found(yes) if reason is None else self._undecided(yes, reason)

    def found(self, minimal: Subset) -> Step:
        self.to_avoid.append(minimal)
        fits = self.scope.smallest <= minimal.bit_count() <= self.largest
        shown = fits and is_inside(self.holding, minimal)
        return Step(self.new_work(), [tuple(members(minimal))] if shown else [])

    def _undecided(self, candidate: Subset, reason: str) -> Step:
        self.to_avoid.append(candidate)
        if candidate.bit_count() > self.largest:
            return self.pause()
        undecided = tuple(members(candidate)), f"{reason}, and this set hides its supersets"
        return Step(self.new_work(), undecided=(undecided,))
