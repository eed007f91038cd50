"""A system's two monotone tests: does a set hold a conflict, and does it hold a repair?

They mirror each other. A core is the hint of a yes from the first and of a no from the second, and
with what a solution breaks it is the other way round.
"""

from collections import deque
from collections.abc import Callable, Iterable

from witenum_oracles.conflicts.clause_tester import ClauseTester
from witenum_oracles.conflicts.system import Tester, Wanted
from witenum_oracles.protocols import Answer, NoVerdict
from witenum_oracles.subsets import (
    EMPTY,
    Subset,
    below,
    highest,
    is_inside,
    members,
    single,
    subset_of,
)

# A core that is kept can save a solve for a repair, and costs a subset test before each.
_CORES_KEPT = 500


class MonotoneTest:
    def __init__(self, tester: Tester, elements: int, wanted: Wanted = "mus") -> None:
        self._tester = tester
        self._everything = below(elements)
        self._for_conflicts = wanted == "mus"
        self._cores: deque[Subset] = deque(maxlen=_CORES_KEPT)

    def ask(self, question: Subset, near: Subset = EMPTY) -> Answer:
        """At most one solve. The hint of a no may leave out what isn't `near`, to save time."""
        return (self._holds_conflict if self._for_conflicts else self._holds_repair)(question, near)

    def contains(self, within: Subset) -> Answer:
        """Like `ask`, with further solves to make the hint of a no large."""
        answer, outside = self.ask(within), None
        if answer.no and self._for_conflicts:
            outside = self._repair_outside(within)
        elif answer.no and answer.hint == within:
            outside, _ = shrink(self._holds_conflict, self._everything & ~within)
        return answer if outside is None else Answer(False, self._everything & ~outside)

    def more_needed(self, yes: Subset, needed: Subset, lacking: Subset) -> Subset:
        """Right after a no that lacks one element of `yes`: `needed`, and others that are too."""
        if self._for_conflicts and isinstance(self._tester, ClauseTester):
            return self._tester.more_needed(yes, needed, lacking)
        return needed

    def _core(self, kept: Subset) -> Subset | None:
        if (core := self._tester.core(kept)) is not None:
            self._cores.appendleft(core)
        return core

    def _holds_conflict(self, question: Subset, near: Subset = EMPTY) -> Answer:
        try:
            core = self._core(question)
        except NoVerdict as error:
            return Answer(None, reason=str(error))
        if core is not None:
            return Answer(True, core)
        others = near & ~question
        return Answer(False, question | (others and others & ~self._tester.broken(others)))

    def _holds_repair(self, question: Subset, near: Subset = EMPTY) -> Answer:
        for known in self._cores:
            if not known & question:
                return Answer(False, self._everything & ~known)
        try:
            core = self._core(self._everything & ~question)
        except NoVerdict as error:
            return Answer(None, reason=str(error))
        if core is None:
            return Answer(True, self._tester.broken(question))
        return Answer(False, self._everything & ~core)

    def _repair_outside(self, spared: Subset) -> Subset | None:
        """A repair that holds none of `spared`, if there is one. Unknowns may leave it too large.

        Repairs tend to be small, so this starts from everything and drops an element from each
        core. Growing `spared` would take a solve for every few elements.
        """
        free, dropped = self._everything & ~spared, EMPTY
        while not (answer := self._holds_repair(dropped)).yes:
            left = free & ~dropped
            blamed = left & ~(answer.hint or EMPTY)
            if not blamed:
                return None
            dropped |= left if blamed == left else single(highest(blamed))
        assert answer.hint is not None
        return shrink(self._holds_repair, answer.hint)[0]


def shrink(
    ask: Callable[[Subset, Subset], Answer],
    yes: Subset,
    nos: Iterable[Subset] = (),
    test: MonotoneTest | None = None,
) -> tuple[Subset, bool]:
    """A yes inside `yes`, and whether it is minimal for certain. Only unknowns leave that open.

    An element is needed if it is all that a no lacks, and `nos` are known beforehand. Where hints
    take nothing away, ever more elements are dropped at once. `test` is the one behind `ask`.
    """
    needed = _sole_lacking(yes, nos)
    doubted, step = EMPTY, 1
    while untried := members(yes & ~needed & ~doubted):
        tried = subset_of(untried[-step:])
        answer = ask(yes & ~tried, yes)
        step = tried.bit_count()
        if answer.yes:
            assert answer.hint is not None
            step = 2 * step if answer.hint == yes & ~tried else 1
            yes = answer.hint
            continue
        if answer.hint is not None:
            needed |= (lacking := _sole_lacking(yes, [answer.hint]))
            if test and lacking:
                needed = test.more_needed(yes, needed, lacking)
        elif step == 1:
            doubted |= tried
        step = max(1, step // 2)
    return yes, is_inside(yes, needed)


def _sole_lacking(yes: Subset, nos: Iterable[Subset]) -> Subset:
    found = EMPTY
    for no in nos:
        if (lacking := yes & no ^ yes).bit_count() == 1:
            found |= lacking
    return found
