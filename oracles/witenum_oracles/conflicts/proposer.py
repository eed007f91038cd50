"""A SAT solver whose models are the sets that a search hasn't settled yet."""

from itertools import islice

from witenum_oracles.conflicts.findings import Findings
from witenum_oracles.subsets import Subset, below, is_inside, members, singles, subset_of


class Proposer:
    """An element gets a variable only once a clause names it.

    If it is `exact`, the solver holds the system itself, and an element is chosen if it is switched
    off. So each model gives a set that holds a repair.
    """

    def __init__(self, search: Findings, *, exact: bool = False) -> None:
        self._search = search
        # For each element, the literal that is true if it is chosen.
        self._literals: dict[int, int] = {}
        self._met = self._avoided = self._told = 0
        if not exact:
            self.solver = search.new_solver()
            return
        tester = search.new_switches()
        self.solver = tester.solver
        for excluded in singles(below(search.system.elements) & ~search.allowed):
            tester.keep_one_of(excluded)
        for element in members(search.allowed & ~search.holding):
            self._literals[element] = -tester.switches[element]

    def catch_up(self) -> list[tuple[int, int]]:
        """Take in what the search has learned. Returns the new elements, each with its literal."""
        search = self._search
        for each in sorted(search.to_meet[self._met :], key=int.bit_count):
            if not each & search.holding:
                self.solver.add_clause(self._literals_of(each))
        for each in search.to_avoid[self._avoided :]:
            self.solver.add_clause([-one for one in self._literals_of(each & ~search.holding)])
        self._met, self._avoided = len(search.to_meet), len(search.to_avoid)
        told, self._told = self._told, len(self._literals)
        return list(islice(self._literals.items(), told, None)) if told < self._told else []

    def chosen(self, model: list[int]) -> Subset:
        true = set(model)
        picked = [element for element, literal in self._literals.items() if literal in true]
        return subset_of(picked) | self._search.holding

    def is_outdated(self, chosen: Subset) -> bool:
        """Has the search found a witness inside it since the latest `catch_up`?"""
        return any(is_inside(each, chosen) for each in self._search.to_avoid[self._avoided :])

    def _literals_of(self, subset: Subset) -> list[int]:
        elements = members(subset)
        for element in elements:
            if element not in self._literals:
                self._literals[element] = self.solver.new_variable()
        return [self._literals[element] for element in elements]
