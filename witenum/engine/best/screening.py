"""Checking a ranking's sets for the requirements of a `Spec.of`, `verify` and `minimal`."""

from collections.abc import Callable

from witenum.engine.search import Search
from witenum.engine.stages import final_test
from witenum_oracles.methods import Method
from witenum_oracles.protocols import GaveUp, Row
from witenum_oracles.rules import RuleUse
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import Subset, subset_of

# About the work of judging one set's requirements, and of one question to an oracle.
_WORK_PER_TEST = 30
_WORK_PER_QUESTION = 300


class Screening:
    def __init__(self, search: Search, method: Method) -> None:
        self._work = 0
        self._gate = search.gates_by_size(search.plan.definition.backends[0])
        self._minimal = SubsetIndex()
        self.tests: list[Callable[[Subset], bool]] = []
        unfiltered = bool(search.plan.definition.requirements) and method.rule_use is RuleUse.NONE
        if passes := final_test(search, unfiltered=unfiltered):
            self.tests.append(passes)
        if search.plan.definition.selection.minimal and not method.minimal:
            self.tests.append(self._is_minimal)

    def is_witness(self, row: Row) -> bool:
        self._work += _WORK_PER_TEST
        found = subset_of(row)
        return all(test(found) for test in self.tests)

    def take_work(self) -> int:
        """What was done since this was last called."""
        work, self._work = self._work, 0
        return work

    def _is_minimal(self, found: Subset) -> bool:
        """The largest subsets are asked about first, since one spare element is the usual fault."""
        if any(each != found for each in self._minimal.inside(found)):
            return False
        for size in reversed(range(found.bit_count())):
            self._work += _WORK_PER_QUESTION
            if (answer := self._gate(size).ask(found)).unknown:
                raise GaveUp
            if answer.yes:
                return False
        self._minimal.add(found)
        return True
