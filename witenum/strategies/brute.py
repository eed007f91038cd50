"""`brute`: one question for each candidate set.

For minimal sets it goes by size, and passes over the supersets of witnesses. It infers nothing from
a no, so it is also right for a test that isn't monotone.
"""

from collections.abc import Iterator
from itertools import combinations

from witenum.strategies.tasks import (
    Found,
    Goal,
    Join,
    Pause,
    Question,
    Spawn,
    Steps,
    Task,
    Undecided,
)
from witenum.strategies.unknowns import UnknownTracker
from witenum_oracles.protocols import Answer
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import EMPTY, Subset, highest, members, single, singles, subset_of


def brute(goal: Goal) -> Task:
    free = members(goal.universe & ~goal.holding)
    for others in combinations(free, goal.size - goal.holding.bit_count()):
        yield Spawn(settle(goal.holding | subset_of(others)))


def settle(candidate: Subset) -> Steps[bool]:
    """Ask about one candidate by itself, and report it. Returns whether it may be a witness."""
    answer = yield Question(candidate)
    if not answer.no:
        yield Found(candidate) if answer.yes else Undecided(candidate)
    return not answer.no


def subsets_to_check(yes: Subset, *, monotone: bool) -> Iterator[Subset]:
    """A yes is minimal if none of these says yes."""
    if monotone:
        return (yes & ~element for element in singles(yes))
    sizes = range(yes.bit_count())
    return (subset_of(each) for size in sizes for each in combinations(members(yes), size))


def brute_minimal(goal: Goal) -> Task:
    return _MinimalSets(goal).run()


class _MinimalSets:
    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        # Only the answers that may be wanted again; the plain nos of candidates would fill memory.
        self._answers = dict(goal.known)
        self._yeses = SubsetIndex()
        self._cleared: set[Subset] = set()
        self._unknowns = UnknownTracker(self._cleared.__contains__)

    def run(self) -> Task:
        goal = self._goal
        self._answers[EMPTY] = yield from self._ask(EMPTY)
        for size in range(goal.holding.bit_count(), goal.size + 1):
            last = True
            for candidate in self._candidates(goal.holding, goal.universe & ~goal.holding, size):
                if candidate is None:
                    yield Pause()
                else:
                    last = size == goal.size
                    yield Spawn(self._try(candidate))
            yield Join()
            yield from self._unknowns.close(size, last=last)
            if last:
                return

    def _candidates(self, held: Subset, free: Subset, size: int) -> Iterator[Subset | None]:
        """The sets of `size` that hold no yes, with a None now and then while there are none."""
        if self._yeses.one_inside(held) is not None:
            return
        branches = [(held, free & ~self._yeses.completing(held, held))]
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
                branches += [(chosen, rest), (grown, rest & ~self._yeses.completing(grown, first))]
                yield None

    def _try(self, candidate: Subset) -> Task:
        answer = yield from self._ask(candidate)
        if answer.yes:
            self._yeses.add(candidate)
            yield from self._offer(candidate)
        elif answer.unknown:
            self._unknowns.add_unknown(candidate)
        elif self._goal.trust.monotone:
            self._clear_below(candidate)

    def _offer(self, yes: Subset) -> Task:
        holding, unknowns = self._goal.holding, []
        for subset in subsets_to_check(yes, monotone=self._goal.trust.monotone):
            # Those that hold `holding` were candidates, and none of them said yes.
            if holding & ~subset and subset not in self._answers:
                self._answers[subset] = yield Question(subset)
            answer = self._answers.get(subset, Answer(False))
            if answer.yes:
                return
            if answer.unknown:
                unknowns.append(subset)
        yield from self._unknowns.offer(yes, unknowns)

    def _ask(self, candidate: Subset) -> Steps[Answer]:
        answer = (
            self._answers[candidate] if candidate in self._answers else (yield Question(candidate))
        )
        if answer.unknown:
            self._answers[candidate] = answer
        return answer

    def _clear_below(self, no: Subset) -> None:
        for subset in (no & ~element for element in singles(no)):
            if subset in self._unknowns.open:
                self._cleared.add(subset)
