"""Estimating how many candidates are witnesses by drawing them uniformly.

It stops by the rule of Dagum, Karp, Luby and Ross, "An optimal algorithm for Monte Carlo
estimation" (2000): draw until there are so many hits.
"""

import math
from bisect import bisect_right
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, count
from random import Random

from witenum.core.definition import Definition
from witenum.strategies.brute import subsets_to_check
from witenum.strategies.tasks import Question, Spawn, Steps, Task
from witenum_oracles.protocols import Ability
from witenum_oracles.subsets import Subset, below, members, subset_of

# A search over more sizes than this is for minimal sets, which are next to none of its candidates.
_MOST_SIZES = 100


def hits_needed(error: float, risk: float) -> int:
    # A tiny error needs more hits than any run will see; the floor keeps that number finite.
    return math.ceil(1 + (1 + error) * 4 * (math.e - 2) * math.log(2 / risk) / max(error**2, 1e-99))


class Sampler:
    """Its questions are whether a set itself has the property."""

    def __init__(
        self, definition: Definition, hits: int, seed: int, verify: Callable[[Subset], bool] | None
    ) -> None:
        # It may end without an estimate, where it can't give one.
        self.ended = False
        self.estimate: int | None = None
        self._definition = definition
        self._hits_needed = hits
        self._random = Random(f"witenum sampling {seed}")
        sizeless = Ability.MINIMAL_SETS in definition.backends[0].abilities
        self._monotone = sizeless and definition.trust.monotone
        self._verify = verify
        # By the number of the draw. They are counted in that order, or quick ones would weigh more.
        self._verdicts: dict[int, bool | None] = {}

    def run(self) -> Task:
        if len(self._definition.possible_sizes) <= _MOST_SIZES:
            self.estimate = yield from self._draw()
        self.ended = True

    def _draw(self) -> Steps[int | None]:
        holding, sizes = self._definition.selection.holding, self._definition.possible_sizes
        free = members(below(len(self._definition.universe)) & ~holding)
        extras = [size - holding.bit_count() for size in sizes]
        ends = list(accumulate(math.comb(len(free), extra) for extra in extras))
        # Sampling would cost more than trying every candidate.
        if ends[-1] <= self._hits_needed:
            return None
        hits, judged, numbers = 0, 0, count()
        while hits < self._hits_needed:
            if judged not in self._verdicts:
                extra = extras[bisect_right(ends, self._random.randrange(ends[-1]))]
                candidate = holding | subset_of(self._random.sample(free, extra))
                yield Spawn(self._judge(next(numbers), candidate))
            # Leaving out the sets without an answer would bias the estimate.
            elif (hit := self._verdicts.pop(judged)) is None:
                return None
            else:
                hits, judged = hits + hit, judged + 1
        return round(Fraction(ends[-1] * hits, judged))

    def _judge(self, number: int, candidate: Subset) -> Task:
        self._verdicts[number] = yield from self._is_witness(candidate)

    def _is_witness(self, candidate: Subset) -> Steps[bool | None]:
        if not (answer := (yield Question(candidate))).yes:
            return answer.verdict
        minimal = self._definition.selection.minimal
        for smaller in subsets_to_check(candidate, monotone=self._monotone) if minimal else ():
            if not (answer := (yield Question(smaller))).no:
                return None if answer.unknown else False
        return not self._verify or self._verify(candidate)
