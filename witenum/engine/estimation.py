"""Estimating a count by a race between exact counting and sampling.

The first wins when witnesses are rare, and the second when they are common. They take turns by
work done, not by the clock, so a seed fixes the result.
"""

from contextlib import closing
from itertools import islice

from witenum.arguments import fraction
from witenum.engine.amplification import ErrorBudget
from witenum.engine.meter import Stopped
from witenum.engine.outcomes import Count, require_whole_guarantee
from witenum.engine.sampling import Sampling
from witenum.engine.search import Search

# Sampling gets a check for each oracle call. A kernel's one call may count millions, so it also
# gets a check for so many witnesses, up to about the time that such a call takes.
_WITNESSES_A_CHECK = 64
_MOST_CHECKS_A_BATCH = 512


def estimate_witnesses(search: Search, error: float) -> Count:
    """A count that is within a share `error` of the truth, but for the run's epsilon."""
    error = fraction("error", error)
    require_whole_guarantee(search)
    # Sampling and counting are each wrong with at most half of epsilon.
    sampling = Sampling(search, error, search.options.epsilon / 2)
    search.budget = ErrorBudget(search.options.epsilon / 2)
    calls = 0
    with closing(search.batches(counting=True)) as batches, closing(sampling.run()) as checks:
        for batch in batches:
            turn = search.meter.calls - calls
            turn += min(batch.count // _WITNESSES_A_CHECK, _MOST_CHECKS_A_BATCH)
            try:
                for _ in islice(checks, turn):
                    search.meter.checkpoint()
            except Stopped as stopped:
                search.stopped_by = stopped.limit
                break
            if sampling.estimate is not None:
                # There are as many as were counted, so this can only bring the estimate nearer.
                value = max(sampling.estimate, search.found)
                return Count(value, "estimate", search.options.epsilon)
            calls = search.meter.calls
    return Count(search.found, "exact" if search.complete else "at-least", search.epsilon)
