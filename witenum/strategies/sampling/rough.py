"""A rough count from an inclusion oracle: list the witnesses inside random subsets, and scale up.

A witness of k elements lies in a random m-subset with chance C(m, k) / C(n, k), so the result is
unbiased. Its error is judged from the spread between subsets, which a few elements that are in very
many witnesses can hide. No method avoids that cheaply (Dell, Lapinskas and Meeks, 2022).
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from statistics import NormalDist
from typing import Any

from witenum.strategies import tasks
from witenum.strategies.tasks import Actions, FirstTask, Goal, Question, Task
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import Subset, below, is_inside, members, subset_of

_SUBSETS_PER_ROUND = 32
# Subsets grow until this many of a round hold a witness. Smaller ones waste calls on nos, and
# larger ones on clusters of witnesses, which say little more than one of them does.
_YESES_PER_ROUND = 4
# By how much the number of a subset's candidates grows from round to round.
_GROWTH = 3
# With fewer subsets that hold a witness, their spread says too little.
_FEWEST_YESES = 200


class RoughCount:
    def __init__(
        self,
        goal: Goal,
        strategy: FirstTask,
        verify: Callable[[Subset], bool] | None,
        error: float,
        risk: float,
    ) -> None:
        # The count, and how far it may be off. It stays None if the method doesn't suit.
        self.result: tuple[Fraction, Fraction] | None = None
        self._goal = goal
        self._strategy = strategy
        self._verify = verify
        self._error = error
        self._deviations = -NormalDist().inv_cdf(risk / 2)
        self._random = goal.random("rough count")
        self._free = members(goal.universe & ~goal.holding)
        self._picks = goal.size - goal.holding.bit_count()
        self._undecided = False

    def run(self) -> Task:
        if not self._picks or not (width := (yield from self._choose_width())):
            return
        subsets = yeses = total = squares = 0
        while not self._undecided:
            for subset, answer in (yield from self._round(width)):
                found = yield from self._count_inside(subset, answer)
                yeses, total, squares = yeses + bool(found), total + found, squares + found**2
            subsets += _SUBSETS_PER_ROUND
            margin = self._deviations * math.sqrt(max(squares - total**2 / subsets, 0))
            if yeses >= _FEWEST_YESES and margin <= self._error * total and not self._undecided:
                everywhere, inside = (math.comb(n, self._picks) for n in (len(self._free), width))
                scale = Fraction(everywhere, inside * subsets)
                self.result = scale * total, scale * Fraction(margin)
                return

    def _choose_width(self) -> Actions[int | None]:
        """How many elements to draw. None if witnesses are so few that listing them is quicker."""
        widest, width = self._goal.max_question - self._goal.holding.bit_count(), self._picks
        while 2 * width <= len(self._free):
            if width >= widest or len((yield from self._round(width))) >= _YESES_PER_ROUND:
                return min(width, widest)
            width = max(width + 1, round(width * _GROWTH ** (1 / self._picks)))
        return None

    def _round(self, width: int) -> Actions[list[tuple[Subset, Answer]]]:
        """Draw subsets, and return those that may hold a witness."""
        draws = (self._random.sample(self._free, width) for _ in range(_SUBSETS_PER_ROUND))
        subsets = [self._goal.holding | subset_of(draw) for draw in draws]
        answers = {}

        def ask(subset: Subset) -> Task:
            answers[subset] = yield Question(subset)

        for subset in dict.fromkeys(subsets):
            yield tasks.Spawn(ask(subset))
        yield tasks.Join()
        return [(subset, answers[subset]) for subset in subsets if not answers[subset].no]

    def _count_inside(self, subset: Subset, first_answer: Answer) -> Actions[int]:
        """The strategy searches as if all the other elements were excluded."""
        goal, found = self._goal, []

        def handle(step: tasks.Action) -> Actions[Any]:
            if step == Question(subset):
                return first_answer
            if isinstance(step, tasks.Undecided):
                self._undecided = True
                return None
            if isinstance(step, tasks.Found):
                found.append(step.witness)
            return (yield step)

        trust = replace(goal.trust, max_question=subset.bit_count())
        excluded, seed = below(goal.elements) & ~subset, self._random.getrandbits(32)
        inside = replace(goal, excluded=excluded, trust=trust, seed=seed)
        yield from tasks.intercepted(self._strategy(inside), handle)
        yield tasks.Join()
        # A search for minimal sets also finds the smaller ones.
        sized = (each for each in found if each.bit_count() == goal.size)
        wanted = (each for each in sized if is_inside(goal.holding, each))
        return sum(not self._verify or self._verify(each) for each in wanted)
