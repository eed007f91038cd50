"""A tester for a formula whose elements are single clauses. One model can answer many questions."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from operator import or_

from witenum_oracles.conflicts.switches import SwitchTester
from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.subsets import EMPTY, Subset, below, highest, single


class ClauseTester(SwitchTester):
    """`clauses` has the elements' and then the hard ones. The switches follow their variables."""

    def __init__(self, solver: SatSolver, switches: range, clauses: Sequence[Sequence[int]]):
        super().__init__(solver, switches)
        self._variables = switches.start - 1
        self._clauses = clauses
        self._hard = below(len(clauses)) & ~below(len(switches))
        self._met_by: defaultdict[int, Subset] = defaultdict(int)
        for place, clause in enumerate(clauses):
            for literal in clause:
                self._met_by[literal] |= single(place)

    def broken(self, among: Subset) -> Subset:
        met = map(self._met_by.__getitem__, self._model[: self._variables])
        return among & ~reduce(or_, met, EMPTY)

    def more_needed(self, core: Subset, needed: Subset, broken: Subset) -> Subset:
        """The latest model breaks just one clause of the core, which is therefore `needed`.

        If flipping a variable of it breaks just one other, that is needed too, and so on. This is
        model rotation (Belov and Marques-Silva, 2011).
        """
        pending, met_by = [(self._model[: self._variables], broken)], self._met_by
        while pending:
            model, broken = pending.pop()
            once = twice = EMPTY
            for met in map(met_by.__getitem__, model):
                once, twice = once | met, twice | once & met
            for literal in self._clauses[highest(broken)]:
                lost = (core | self._hard) & met_by[-literal] & ~met_by[literal] & ~twice
                if lost.bit_count() == 1 and lost & core & ~needed:
                    needed |= lost
                    pending.append((flipped := model.copy(), lost))
                    flipped[abs(literal) - 1] = literal
            self._work += len(model) / 10
        return needed
