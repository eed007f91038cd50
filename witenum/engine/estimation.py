"""Estimating a count by a race between exact counting and sampling.

The first wins when witnesses are rare, and the second when they are common. They take turns by
work done, not by the clock, so a seed fixes the result.
"""

from contextlib import closing
from itertools import islice
from math import isqrt

from witenum.arguments import fraction
from witenum.engine.amplification import ErrorBudget
from witenum.engine.meter import Meter, Stopped
from witenum.engine.outcomes import Count, require_whole_guarantee
from witenum.engine.sampling import Sampling
from witenum.engine.search import Search

# Sampling gets a check for each oracle call. A call that lists many witnesses does more work, and
# earns about the square root of their number. This many checks take as long as a kernel's call.
_MOST_CHECKS_A_BATCH = 512


class _Sampled(Exception):
    """Unwinds the exact count once sampling has won."""


class _TakingTurns(Meter):
    """Gives sampling its turn before each question, since the next witness may be far off."""

    def __init__(self, search: Search, sampling: Sampling) -> None:
        super().__init__(search.options)
        self._sampling = sampling
        self._checks = sampling.run(super().begin_call)
        self._calls_matched = 0

    def begin_call(self) -> None:
        self.let_sample()
        super().begin_call()

    def let_sample(self, extra: int = 0) -> None:
        for _ in islice(self._checks, self.calls - self._calls_matched + extra):
            self.checkpoint()
        self._calls_matched = self.calls
        if self._sampling.estimate is not None:
            raise _Sampled

    def close(self) -> None:
        self._checks.close()


def estimate_witnesses(search: Search, error: float) -> Count:
    """A count that is within a share `error` of the truth, but for the run's epsilon."""
    error = fraction("error", error)
    require_whole_guarantee(search)
    # Sampling and counting are each wrong with at most half of epsilon.
    sampling = Sampling(search, error, search.options.epsilon / 2)
    search.budget = ErrorBudget(search.options.epsilon / 2)
    search.meter = turns = _TakingTurns(search, sampling)
    try:
        with closing(turns), closing(search.batches(counting=True)) as batches:
            for batch in batches:
                turns.let_sample(min(isqrt(4 * (batch.count - 1)), _MOST_CHECKS_A_BATCH))
    except _Sampled:
        # There are as many as were counted, so that can only bring the estimate nearer.
        return Count(max(sampling.estimate or 0, search.found), "estimate", search.options.epsilon)
    except Stopped as stopped:
        search.stopped_by = stopped.limit
    return Count(search.found, "exact" if search.complete else "at-least", search.epsilon)
