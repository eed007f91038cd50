"""Estimating how many candidates are witnesses by drawing them uniformly.

It stops by the rule of Dagum, Karp, Luby and Ross, "An optimal algorithm for Monte Carlo
estimation" (2000): draw until there are so many hits.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from fractions import Fraction
from functools import partial
from itertools import accumulate, combinations
from random import Random
from typing import cast

from witenum.engine.amplification import ErrorBudget, amplified
from witenum.engine.meter import Stopped
from witenum.engine.search import Search
from witenum.errors import OracleError
from witenum.strategies.tasks import Question
from witenum_oracles.protocols import Ability, Answer, InclusionOracle, Scope
from witenum_oracles.subsets import Subset, below, members, singles, subset_of

# A search over more sizes than this is for minimal sets, which are next to none of its candidates.
_MOST_SIZES = 100


def hits_needed(error: float, risk: float) -> int:
    # A tiny error needs more hits than any run will see; the floor keeps that number finite.
    return math.ceil(1 + (1 + error) * 4 * (math.e - 2) * math.log(2 / risk) / max(error**2, 1e-99))


class Sampling:
    def __init__(self, search: Search, error: float, risk: float) -> None:
        self.estimate: int | None = None
        self._search = search
        self._definition = search.definition
        self._random = Random(f"witenum sampling {search.options.seed}")
        # The plain check is exact and cheap, but a black box has none other than its own test.
        backends = self._definition.backends
        self._is_black_box = not any(Ability.LISTING in each.abilities for each in backends)
        self._ask: Callable[[Subset], Answer] | None = None
        self._budget = ErrorBudget(risk / 2)
        self._hits_needed = hits_needed(error, risk / 2 if self._is_black_box else risk)

    def run(self, begin_call: Callable[[], None]) -> Generator[None, None, None]:
        """Yields before each check. It ends with `estimate` set, or unset if it can't give one."""
        holding, sizes = self._definition.selection.holding, self._definition.possible_sizes
        if not 0 < len(sizes) <= _MOST_SIZES:
            return
        free = members(below(len(self._definition.universe)) & ~holding)
        extras = [size - holding.bit_count() for size in sizes]
        ends = list(accumulate(math.comb(len(free), extra) for extra in extras))
        # Sampling would cost more than trying every candidate.
        if ends[-1] <= self._hits_needed:
            return
        with ExitStack() as resources:
            if self._is_black_box:
                scope = Scope(sizes[-1], seed=self._random.getrandbits(62))
                oracle = self._search.backend.build(scope, self._search.meter.checkpoint)
                resources.callback(oracle.close)
                self._ask = partial(self._call, cast(InclusionOracle, oracle), begin_call)
            hits = draws = 0
            while hits < self._hits_needed:
                extra = extras[bisect_right(ends, self._random.randrange(ends[-1]))]
                candidate = holding | subset_of(self._random.sample(free, extra))
                hit = yield from self._is_witness(candidate)
                # Leaving out the sets without an answer would bias the estimate.
                if hit is None:
                    return
                hits += hit
                draws += 1
        self.estimate = round(Fraction(ends[-1] * hits, draws))

    def _is_witness(self, candidate: Subset) -> Generator[None, None, bool | None]:
        verdict = yield from self._has_property(candidate)
        if not verdict:
            return verdict
        for smaller in self._rivals(candidate):
            verdict = yield from self._has_property(smaller)
            if verdict is not False:
                return None if verdict is None else False
        verify = self._definition.cautions.verify
        return not verify or verify(candidate)

    def _rivals(self, candidate: Subset) -> Iterator[Subset]:
        """The subsets that would keep it from being a witness, if one had the property."""
        if not self._definition.selection.minimal:
            return
        if (
            Ability.MONOTONE in self._search.backend.abilities
            and self._definition.cautions.monotone
        ):
            yield from (candidate & ~element for element in singles(candidate))
        else:
            for size in range(candidate.bit_count()):
                yield from map(subset_of, combinations(members(candidate), size))

    def _has_property(self, subset: Subset) -> Generator[None, None, bool | None]:
        if not self._ask:
            yield
            return self._definition.check(subset)
        rates = self._search.backend.rates(subset.bit_count())
        trials = amplified(Question(subset), rates, self._budget)
        next(trials)
        while True:
            yield
            answer = self._ask(subset)
            try:
                trials.send(answer)
            except StopIteration as settled:
                return cast(Answer, settled.value).verdict

    def _call(
        self, oracle: InclusionOracle, begin_call: Callable[[], None], subset: Subset
    ) -> Answer:
        universe = self._definition.universe
        begin_call()
        try:
            answer = oracle.contains(subset)
        except Stopped:
            raise
        except Exception as error:
            raise OracleError(
                f"the oracle failed on {universe.describe(subset)}: "
                f"{type(error).__name__}: {error}",
                [frozenset(universe.witness(subset))],
            ) from error
        return answer if isinstance(answer, Answer) else Answer(answer)
