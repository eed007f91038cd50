"""`brute`: one question for each candidate set.

For minimal sets it goes by size, and passes over the supersets of witnesses. It infers nothing from
a no, so it is also right for a test that isn't monotone.
"""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any

from witenum.strategies.tasks import (
    Actions,
    Found,
    Goal,
    Join,
    Matrix,
    Pause,
    Question,
    Spawn,
    Task,
    Undecided,
)
from witenum.strategies.unknowns import UnknownTracker
from witenum_oracles.protocols import Answer
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import EMPTY, Subset, highest, members, single, singles, subset_of


def brute(goal: Goal) -> Task:
    if goal.takes_matrices:
        yield from _in_matrices(goal, goal.size, [], _report)
        return
    free = members(goal.universe & ~goal.holding)
    for others in combinations(free, goal.size - goal.holding.bit_count()):
        yield Spawn(settle(goal.holding | subset_of(others)))


def settle(candidate: Subset) -> Actions[bool]:
    """Ask about one candidate by itself, and report it. Returns whether it may be a witness."""
    answer = yield Question(candidate)
    yield from _report(candidate, answer)
    return not answer.no


def _report(candidate: Subset, answer: Answer) -> Task:
    if not answer.no:
        yield Found(candidate) if answer.yes else Undecided(candidate)


def _in_matrices(
    goal: Goal, size: int, yeses: list[Subset], note: Callable[[Subset, Answer], Task]
) -> Actions[bool]:
    """Ask about the sets of `size` that hold none of `yeses`. Returns whether there are any."""
    from witenum.strategies.candidates import candidate_arrays

    def ask(rows: Any) -> Task:
        answers: Any = yield Matrix(rows)
        for candidate, answer in answers.items():
            yield from note(candidate, answer)

    asked = False
    for rows in candidate_arrays(goal.holding, goal.universe, size, yeses, goal.batch):
        asked |= bool(len(rows))
        yield Spawn(ask(rows)) if len(rows) else Pause()
    return asked


def subsets_to_check(yes: Subset, *, monotone: bool) -> Iterator[Subset]:
    """A yes is minimal if none of these says yes."""
    if monotone:
        return (yes & ~element for element in singles(yes))
    return small_subsets(yes, yes.bit_count())


def small_subsets(whole: Subset, stop: int) -> Iterator[Subset]:
    """Those with fewer than `stop` elements."""
    return (subset_of(each) for size in range(stop) for each in combinations(members(whole), size))


def brute_minimal(goal: Goal) -> Task:
    return _MinimalSets(goal).run()


class _MinimalSets:
    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._monotone = goal.trust.monotone_throughout
        # Only the answers that may be wanted again; the plain nos of candidates would fill memory.
        self._answers = dict(goal.known)
        self._yeses = SubsetIndex()
        self._cleared: set[Subset] = set()
        self._unknowns = UnknownTracker(self._cleared.__contains__)

    def run(self) -> Task:
        goal = self._goal
        if EMPTY not in self._answers:
            self._answers[EMPTY] = yield Question(EMPTY)
        for size in range(goal.holding.bit_count(), goal.size + 1):
            last = not (yield from self._try_all(size)) or size == goal.size
            yield Join()
            yield from self._unknowns.close(size, last=last)
            if last:
                return

    def _try_all(self, size: int) -> Actions[bool]:
        """Returns whether there was any candidate."""
        goal, asked = self._goal, False
        # Only a single no can clear an unknown below it.
        if goal.takes_matrices and size and not (self._monotone and self._unknowns.open):
            return (yield from _in_matrices(goal, size, self._yeses.sets, self._note))
        for candidate in self._candidates(goal.holding, goal.universe & ~goal.holding, size):
            asked |= candidate is not None
            is_usable = candidate is not None and goal.trust.requires.usable(candidate) == candidate
            yield Pause() if candidate is None or not is_usable else Spawn(self._try(candidate))
        return asked

    def _candidates(self, held: Subset, free: Subset, size: int) -> Iterator[Subset | None]:
        """The sets of `size` that hold no yes, with a None now and then while there are none."""
        if self._yeses.any_inside(held):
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
        known = self._answers.get(candidate)
        yield from self._note(candidate, (yield Question(candidate)) if known is None else known)

    def _note(self, candidate: Subset, answer: Answer) -> Task:
        if answer.yes:
            self._yeses.add(candidate)
            yield from self._offer(candidate)
        elif answer.unknown:
            self._answers[candidate] = answer
            self._unknowns.add_unknown(candidate)
        elif self._monotone:
            less_one = subsets_to_check(candidate, monotone=True)
            self._cleared.update(each for each in less_one if each in self._unknowns.open)

    def _offer(self, yes: Subset) -> Task:
        holding, unknowns = self._goal.holding, []
        for subset in subsets_to_check(yes, monotone=self._monotone):
            # Those that hold `holding` were candidates, and none of them said yes.
            if holding & ~subset and subset not in self._answers:
                self._answers[subset] = yield Question(subset)
            answer = self._answers.get(subset, Answer(False))
            if answer.yes:
                return
            if answer.unknown:
                unknowns.append(subset)
        yield from self._unknowns.offer(yes, unknowns)
