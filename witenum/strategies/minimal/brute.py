"""`brute` for minimal sets: ask about every set, by size, but for the supersets of witnesses.

It infers nothing from a no, so it is also right for a test that isn't monotone.
"""

from collections.abc import Iterator
from itertools import combinations

from witenum.strategies.minimal.family import Family
from witenum.strategies.minimal.ledger import Ledger
from witenum.strategies.minimal.opening import opening
from witenum.strategies.tasks import Goal, Pause, Question, Spawn, Steps, Task, Wait
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import Subset, highest, members, single, singles, subset_of


def brute_minimal(goal: Goal) -> Task:
    yield from _Brute(goal, (yield from opening(goal))).run()


class _Brute:
    def __init__(self, goal: Goal, said: dict[Subset, Answer]) -> None:
        self._goal = goal
        # Only the answers that may be wanted again; the plain nos of candidates would fill memory.
        self._said = said
        self._yeses = Family()
        self._cleared: set[Subset] = set()
        self._ledger = Ledger(self._cleared.__contains__)
        self._in_flight = 0

    def run(self) -> Task:
        goal = self._goal
        for size in range(goal.holding.bit_count(), goal.size + 1):
            last = True
            for candidate in self._candidates(goal.holding, goal.universe & ~goal.holding, size):
                if candidate is None:
                    yield Pause()
                else:
                    last = size == goal.size
                    self._in_flight += 1
                    yield Spawn(self._try(candidate))
            while self._in_flight:
                yield Wait()
            yield from self._ledger.close(size, last=last)
            if last:
                return

    def _candidates(self, held: Subset, free: Subset, size: int) -> Iterator[Subset | None]:
        """The sets of `size` that hold no yes, with a None now and then for a long dry spell."""
        if self._yeses.one_inside(held) is not None:
            return
        branches = [(held, free & ~self._yeses.barred(held, held))]
        while branches:
            chosen, free = branches.pop()
            missing = size - chosen.bit_count()
            if not missing:
                yield chosen
            elif missing == 1:
                yield from (chosen | element for element in singles(free))
            elif missing <= free.bit_count():
                first = single(highest(free))
                rest, grown = free & ~first, chosen | first
                branches += [(chosen, rest), (grown, rest & ~self._yeses.barred(grown, first))]
                yield None

    def _try(self, candidate: Subset) -> Task:
        answer = yield from self._ask(candidate)
        if answer.yes:
            self._yeses.add(candidate)
            yield from self._offer(candidate)
        elif answer.unknown:
            self._ledger.doubt(candidate)
        elif self._goal.monotone:
            self._clear_below(candidate)
        self._in_flight -= 1

    def _offer(self, yes: Subset) -> Task:
        holding, unknowns = self._goal.holding, []
        for subset in self._subsets_to_check(yes):
            # Those that hold `holding` were candidates, and none of them said yes.
            if holding & ~subset and subset not in self._said:
                self._said[subset] = yield Question(subset)
            answer = self._said.get(subset, Answer(False))
            if answer.yes:
                return
            if answer.unknown:
                unknowns.append(subset)
        yield from self._ledger.offer(yes, unknowns)

    def _subsets_to_check(self, yes: Subset) -> Iterator[Subset]:
        if self._goal.monotone:
            return (yes & ~element for element in singles(yes))
        sizes = range(yes.bit_count())
        return (subset_of(each) for size in sizes for each in combinations(members(yes), size))

    def _ask(self, candidate: Subset) -> Steps[Answer]:
        answer = self._said[candidate] if candidate in self._said else (yield Question(candidate))
        if answer.unknown:
            self._said[candidate] = answer
        return answer

    def _clear_below(self, no: Subset) -> None:
        for subset in (no & ~element for element in singles(no)):
            if subset in self._ledger.doubts:
                self._cleared.add(subset)
