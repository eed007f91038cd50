"""The rival that counts and draws with the problem's counter, and lists nothing."""

from bisect import bisect_right
from itertools import accumulate
from random import Random

from witenum.engine.drivers.counting import WORK_PER_SLICE, in_slices
from witenum.engine.plan import Plan
from witenum.engine.routes.rival import Rival
from witenum.engine.search import Search
from witenum.engine.verbs import Counting, Drawing, Estimating, Tallying
from witenum_oracles.counting.counter import Counter, Rank
from witenum_oracles.work import Result, Work, result_of

# Beside a kernel. More makes the counter's wins quicker, and slows the kernel's by as much.
_SHARE = 0.2
# A solver lists so slowly that the counter is the likelier to win.
_SHARE_BESIDE_A_SOLVER = 1
# Before its first answer a solver encodes the size, at about this cost for each element and pick.
_WORK_TO_ENCODE = 5
_MOST_WORK_TO_ENCODE = 2_000_000


def applies(plan: Plan) -> bool:
    """Under `limit` there is no more to do than to list so many."""
    return (
        isinstance(plan.verb, Counting | Estimating | Tallying | Drawing)
        and plan.definition.open_counter is not None
        and not (plan.definition.selection.minimal or plan.is_named)
        and plan.options.limit is None
    )


def rival(search: Search) -> Rival:
    plan, definition = search.plan, search.plan.definition
    assert definition.open_counter
    sizes, selection = definition.possible_sizes, definition.selection
    selected = len(definition.universe), sizes, selection.holding, selection.excluded
    counter = definition.open_counter(*selected, search.state.meter.checkpoint)
    # A slice can't be cut short, so a quick listing must not have to wait for the first.
    share, head_start = _SHARE, counter.head_start - WORK_PER_SLICE
    if not plan.backend.threaded:
        share = _SHARE_BESIDE_A_SOLVER
        encoding = _WORK_TO_ENCODE * len(definition.universe) * sizes[-1]
        head_start += min(encoding, _MOST_WORK_TO_ENCODE) if head_start > 0 else 0
    # It works in this thread, while the listing's work is spread over all jobs.
    return Rival(_answer(search, counter), share / plan.options.jobs, head_start)


def _answer(search: Search, counter: Counter) -> Work[bool]:
    plan, state, verb = search.plan, search.state, search.plan.verb
    counts = yield from in_slices(search, counter.by_size())
    if counts is None:
        return False
    # A count's record holds no witnesses, and only such a record may be called finished.
    if search.journal and plan.counts_only:
        for size in plan.definition.possible_sizes:
            if not (record := search.journal.size_record(size)).finished:
                record.finish(counts.get(size, 0))
    if isinstance(verb, Drawing):
        ranks = _random_ranks(counts, verb.n, Random(f"witenum ranks {plan.options.seed}"))
        state.sample = _to_the_end(search, counter.witnesses(ranks))
    elif isinstance(verb, Tallying) and verb.by == "element":
        state.tally = dict(enumerate(_to_the_end(search, counter.by_element())))
    elif isinstance(verb, Tallying):
        state.tally = counts
    state.total = sum(counts.values())
    return True


def _to_the_end(search: Search, work: Work[Result]) -> Result:
    """A second pass costs about as much as the count, so it takes no more turns."""
    return result_of(in_slices(search, work))


def _random_ranks(counts: dict[int, int], wanted: int, random: Random) -> list[Rank]:
    """So many different ones, or all, in random order."""
    sizes, starts = list(counts), list(accumulate(counts.values(), initial=0))
    # The first steps of a shuffle, since `Random.sample` takes no range beyond 63 bits.
    total, ranks = starts[-1], []
    moved: dict[int, int] = {}
    for place in range(min(wanted, total)):
        other = random.randrange(place, total)
        number, moved[other] = moved.get(other, other), moved.get(place, place)
        group = bisect_right(starts, number) - 1
        ranks.append((sizes[group], number - starts[group]))
    return ranks
