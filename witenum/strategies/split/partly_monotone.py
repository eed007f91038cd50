"""`split` for a test that is trusted to be monotone only in part.

With `exhaustive_up_to`, brute force lists the small sizes first. With `masking`, the test is
monotone once the masking elements of a question are fixed. So each set of those has a search of its
own, which leaves the others out, and the searches go through the sizes side by side.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

from witenum.strategies import tasks
from witenum.strategies.brute import brute_minimal, small_subsets
from witenum.strategies.split.audit import audit_calls
from witenum.strategies.split.minimal.search import MinimalSearch
from witenum.strategies.split.one_size.extraction import TOO_SMALL
from witenum.strategies.tasks import (
    Action,
    Actions,
    Found,
    Goal,
    Question,
    Settled,
    Task,
    Undecided,
)
from witenum_oracles.protocols import NO, Answer
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import Subset, is_inside, members, subset_of


def masked_one_size(goal: Goal) -> Task:
    """No smaller set says yes, so the witnesses are the minimal sets of this size."""

    def of_this_size(step: Action) -> Actions[Answer | None]:
        if isinstance(step, Found) and step.witness.bit_count() < goal.size:
            raise tasks.BrokenPromise(TOO_SMALL, step.witness)
        if isinstance(step, Undecided) and step.candidate.bit_count() < goal.size:
            return None
        if isinstance(step, Undecided) and step.subset is not None:
            step = Found(step.candidate)
        return None if isinstance(step, Settled) else (yield step)

    trust = replace(goal.trust, audit=goal.trust.audit or 0, exhaustive_up_to=None)
    return tasks.intercepted(PartlyMonotoneSearch(replace(goal, trust=trust)).run(), of_this_size)


class PartlyMonotoneSearch:
    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._masking = goal.trust.masking
        # Brute force lists the sizes below this one.
        self._first_size = 0
        # By their masking elements. The nos of brute force would fill memory, and aren't kept.
        self._answers: defaultdict[Subset, dict[Subset, Answer]] = defaultdict(dict)
        self._searches: dict[Subset, MinimalSearch] = {}
        self._yeses = SubsetIndex()
        self._found = 0
        self._settled = goal.size

    def run(self) -> Task:
        goal = self._goal
        for question, answer in goal.known.items():
            self._keep(question, answer)
        if (small := goal.trust.exhaustive_up_to) is not None:
            yield from tasks.intercepted(brute_minimal(replace(goal, size=small)), self._observe)
            self._first_size = small + 1
        yield tasks.Checks(self._audit(), self._check)
        searches = self._searches.values()
        for size in range(goal.holding.bit_count(), goal.size + 1):
            new = {each & self._masking: self._search(each) for each in self._holdings(size)}
            self._searches.update(new)
            self._settled = size
            for search in (each for each in searches if not each.finished):
                yield tasks.Spawn(tasks.intercepted(search.settle(size), self._handle))
            yield tasks.Join()
            yield Settled(max(self._settled, self._first_size - 1))
            if not new and all(search.finished for search in searches):
                break

    def _audit(self) -> Task:
        searches = list(self._searches.values())
        calls = audit_calls(self._goal, sum(map(len, self._answers.values())), self._found)
        # The searches with few masking elements come first, and have inferred the most.
        for search in searches:
            share = calls if search is searches[-1] else (calls + 1) // 2
            calls -= share
            yield from tasks.intercepted(search.audit(share), self._handle)

    def _check(self, subset: Subset) -> Task:
        search = self._searches.get(subset & self._masking)
        if search and subset.bit_count() >= self._first_size:
            yield from tasks.intercepted(search.ask_test(subset), self._handle)

    def _holdings(self, size: int) -> Iterator[Subset]:
        """What the searches hold that begin at this size."""
        holding = self._goal.holding
        useful = self._masking & self._goal.universe & ~sum(self._yeses.by_size[1])
        for others in combinations(members(useful & ~holding), size - holding.bit_count()):
            if not self._yeses.any_inside(held := holding | subset_of(others)):
                yield held

    def _search(self, holding: Subset) -> MinimalSearch:
        known = dict(self._answers[holding & self._masking])
        excluded = self._goal.excluded | self._masking & ~holding
        return MinimalSearch(replace(self._goal, holding=holding, known=known, excluded=excluded))

    def _observe(self, step: Action) -> Actions[Any]:
        """A step of brute force."""
        answer: Any = yield step
        self._found += isinstance(step, Found)
        if not isinstance(step, Question | tasks.Matrix):
            return answer
        answers = {step.within: answer} if isinstance(step, Question) else answer
        for question, each in answers.items():
            if each.yes:
                self._yeses.add(question)
            if not each.no or not is_inside(self._goal.holding, question):
                self._keep(question, replace(each, hint=None))
        return answer

    def _handle(self, step: Action) -> Actions[Answer | None]:
        """A step of one of the searches."""
        if isinstance(step, Question):
            return (yield from self._ask(step.within))
        if isinstance(step, Settled):
            self._settled = min(self._settled, step.size)
        elif isinstance(step, Found):
            if self._is_new(step.witness):
                yield from self._offer(step.witness)
        elif not isinstance(step, Undecided) or self._is_new(step.candidate):
            yield step
        return None

    def _is_new(self, candidate: Subset) -> bool:
        large = candidate.bit_count() >= self._first_size
        return large and not self._yeses.any_inside(candidate)

    def _offer(self, yes: Subset) -> Task:
        """Its search has shown that it needs each element that isn't masking."""
        masks, rest = yes & self._masking, yes & ~self._masking
        fewer_masks = (rest | some for some in small_subsets(masks, masks.bit_count()))
        unknown = None
        for subset in (*fewer_masks, *small_subsets(yes, self._first_size)):
            if (answer := (yield from self._ask(subset))).yes:
                return
            unknown = subset if answer.unknown else unknown
        self._yeses.add(yes)
        self._found += 1
        yield Found(yes) if unknown is None else Undecided(yes, unknown)

    def _ask(self, question: Subset) -> Actions[Answer]:
        answers = self._answers[question & self._masking]
        if question not in answers:
            small = question.bit_count() < self._first_size
            was_candidate = small and is_inside(self._goal.holding, question)
            if was_candidate and not self._yeses.any_inside(question):
                return NO
            self._keep(question, (yield Question(question)))
        return answers[question]

    def _keep(self, question: Subset, answer: Answer) -> None:
        masks = question & self._masking
        if answer.hint is not None:
            answer = replace(answer, hint=answer.hint & ~self._masking | masks)
        self._answers[masks][question] = answer
