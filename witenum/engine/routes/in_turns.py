"""Counting and sampling: listing and its rivals take turns, and the first to end answers.

Listing wins where witnesses are few, a counter where the problem falls into pieces, and sampling
where witnesses are common. Turns go by work done, not by the clock, so a seed fixes the result.
"""

from collections.abc import Generator
from contextlib import ExitStack, closing

from witenum.engine.plan import Plan
from witenum.engine.routes import counter, listing, rough, sampling
from witenum.engine.routes.rival import ANSWER_WORK, Rival
from witenum.engine.search import Search
from witenum_oracles.protocols import Batch

# In the order of their turns. Each has `applies(plan)` and `rival(search)`.
_RIVALS = (sampling, counter, rough)


def applies(plan: Plan) -> bool:
    return bool(plan.definition.possible_sizes) and any(each.applies(plan) for each in _RIVALS)


def batches(search: Search) -> Generator[Batch, None, None]:
    plan, state = search.plan, search.state
    with ExitStack() as resources:
        rivals = [] if _is_in_the_journal(search) else _rivals(search)
        turns = []
        for rival in rivals:
            resources.callback(rival.steps.close)
            turns.append(_Turns(rival, _head_start(plan, rival)))
        listed = resources.enter_context(closing(listing.batches(search)))
        # A listing's work earns turns only once it is known not to have been the last.
        earned = 0
        while not any(each.answers_within(earned) for each in turns):
            earned = state.work
            if (batch := next(listed, None)) is None:
                return
            # An answer from the journal earns a turn too, so that a later run retraces this one.
            state.work += ANSWER_WORK if plan.first_task and not batch.count else 0
            yield batch
    if state.total is not None:
        yield Batch(state.total - state.found, [], last=True)
        state.finish()


class _Turns:
    def __init__(self, rival: Rival, head_start: int) -> None:
        self._rival = rival
        self._spent = -head_start
        self._gave_up = False

    def answers_within(self, listing_work: int) -> bool:
        while not self._gave_up and self._spent < self._rival.share * listing_work:
            try:
                self._spent += next(self._rival.steps)
            except StopIteration as ended:
                self._gave_up = True
                return bool(ended.value)
        return False


def _rivals(search: Search) -> list[Rival]:
    rivals = (each.rival(search) for each in _RIVALS if each.applies(search.plan))
    return [rival for rival in rivals if rival]


def _head_start(plan: Plan, rival: Rival) -> int:
    """None under `limit` or `max_calls`, which must get the listing, and its journal, further."""
    limited = plan.options.limit is not None or plan.options.max_calls is not None
    return min(rival.head_start, 0) if limited else rival.head_start


def _is_in_the_journal(search: Search) -> bool:
    journal, sizes = search.journal, search.plan.definition.possible_sizes
    return bool(journal and all(journal.size_record(size).finished for size in reversed(sizes)))
