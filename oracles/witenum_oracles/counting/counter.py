"""What a counter can be asked, and any counter as a method."""

import math
from bisect import bisect_right
from collections.abc import Callable, Generator
from functools import partial
from itertools import accumulate
from random import Random
from typing import Protocol, TypeAlias

from witenum_oracles.methods import Method, Request, Serves, Totals
from witenum_oracles.protocols import Checkpoint, GaveUp, Step
from witenum_oracles.turns import EQUAL, MINOR
from witenum_oracles.work import Result, Work

# Longer steps make fewer calls, and overrun their turns by more.
_WORK_PER_STEP = 2_000
# Before its first answer a solver encodes the size, at about this cost for each element and pick.
_WORK_TO_ENCODE = 5
_MOST_WORK_TO_ENCODE = 2_000_000
# The more candidates there are, the likelier it is that listing never ends. Each doubling beyond so
# many earns this much of a head start, which is lost if listing is quick after all.
_FEW_CANDIDATES = 2**20
_WORK_PER_DOUBLING = 400

# Stands for all sizes together, where the request needn't tell them apart.
ANY_SIZE = -1
# A witness's size, and its place among the witnesses of that size, from 0.
Rank: TypeAlias = tuple[int, int]


class Counter(Protocol):
    """For the witnesses of some sizes that hold some elements. `by_size` is asked first."""

    # The work that is worth spending on it before listing begins. It may rise as it learns more.
    head_start: int
    # How many witnesses it knows of before it has counted them.
    at_least: int

    def by_size(self) -> Work[dict[int, int] | None]:
        """The number of witnesses of each size, or None if the problem is too large for it."""

    def by_element(self) -> Work[list[int]]:
        """For each element, the number of witnesses that hold it."""

    def witnesses(self, ranks: list[Rank]) -> Work[list[tuple[int, ...]]]:
        """The witnesses of these ranks, in the same order. Each witness has exactly one rank."""


OpenCounter: TypeAlias = Callable[[Request, Checkpoint], Counter]


def counter_method(name: str, open_counter: OpenCounter, *, beside_a_kernel: bool) -> Method:
    """A solver lists so much slower than a kernel that a counter is then the likelier to win."""
    return Method(
        name,
        "counter",
        Serves.TOTALS,
        partial(_totals, open_counter),
        share=MINOR if beside_a_kernel else EQUAL,
        set_up=_WORK_PER_STEP,
        head_start=partial(_head_start, open_counter, beside_a_kernel),
        always_under_auto=True,
    )


def usual_head_start(request: Request) -> int:
    sizes, held = request.sizes, request.holding.bit_count()
    free = request.elements - held - request.excluded.bit_count()
    commonest = min(max(free // 2, sizes.start - held), sizes.stop - 1 - held)
    # Choosing more than 30 would only take longer to compute.
    candidates = math.comb(free, max(min(commonest, free - commonest, 30), 0))
    return _WORK_PER_DOUBLING * (candidates // _FEW_CANDIDATES).bit_length()


def has_all_sizes(request: Request, smallest: int = 0) -> bool:
    """Does it take sets of every size, from this one on?"""
    return not request.is_bounded and request.sizes.start <= max(
        smallest, request.holding.bit_count()
    )


def _head_start(open_counter: OpenCounter, beside_a_kernel: bool, request: Request) -> int:
    own = open_counter(request, lambda: None).head_start
    if beside_a_kernel or own <= _WORK_PER_STEP:
        return own
    return own + min(_WORK_TO_ENCODE * request.elements * request.sizes[-1], _MOST_WORK_TO_ENCODE)


def _totals(
    open_counter: OpenCounter, request: Request, checkpoint: Checkpoint
) -> Generator[Step, None, Totals]:
    counter = open_counter(request, checkpoint)
    credited = counter.head_start

    def in_steps(work: Work[Result], *, is_sure: bool) -> Generator[Step, None, Result]:
        nonlocal credited
        while True:
            done = 0
            try:
                while done < _WORK_PER_STEP:
                    done += next(work)
            except StopIteration as ended:
                result: Result = ended.value
                return result
            credit = done if is_sure else counter.head_start - credited
            yield Step(done, counted=counter.at_least, credit=credit)
            credited = counter.head_start

    if (counts := (yield from in_steps(counter.by_size(), is_sure=False))) is None:
        raise GaveUp
    # A second pass costs about as much as the count, so it needs no more turns.
    by_element = sample = None
    if request.by_element:
        by_element = yield from in_steps(counter.by_element(), is_sure=True)
    if request.draws is not None:
        random = Random(f"witenum ranks {request.seed}")
        ranks = yield from in_steps(_random_ranks(counts, request.draws, random), is_sure=True)
        sample = yield from in_steps(counter.witnesses(ranks), is_sure=True)
    return Totals(counts, by_element, sample)


def _random_ranks(counts: dict[int, int], wanted: int, random: Random) -> Work[list[Rank]]:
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
        yield 1
    return ranks


def combination(items: list[int], size: int, rank: int) -> list[int]:
    """Number `rank` of the ways to choose `size` of the items."""
    chosen, left = [], len(items)
    ways = math.comb(left, size)
    for item in items:
        if not size:
            break
        with_item = ways * size // left
        if rank < with_item:
            chosen.append(item)
            ways, size = with_item, size - 1
        else:
            ways, rank = ways - with_item, rank - with_item
        left -= 1
    return chosen
