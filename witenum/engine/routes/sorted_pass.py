"""Smaller witnesses first, from a pass that meets them in any order.

The search by size repeats work for each size, but gives its witnesses at once and in order. A pass
repeats nothing, but its witnesses must be kept until it ends. So the two take turns by work. If the
pass ends first, what it kept is sorted, and the rest of the list comes from there. If it outgrows
its memory, it starts again much later, on the sizes that are left.
"""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial

from witenum.engine.drivers.listing import ListingDriver
from witenum.engine.journal.size_record import UNORDERED, SizeRecord
from witenum.engine.routes import by_size
from witenum.engine.routes.empty_sizes import skipping_empty_sizes
from witenum.engine.routes.one_pass import pass_batches, whole_scope
from witenum.engine.search import Search
from witenum.engine.verbs import Counting, Listing
from witenum_oracles.protocols import Batch, GaveUp, OnePass, Rows, Scope

# What may be kept for sorting. More lets longer lists come from one pass.
_MOST_BYTES = 128 * 2**20
_BYTES_PER_TUPLE = 64
# A pass that outgrew that waits until it has earned this many times the work that it wasted.
_PENALTY = 30
# A kernel that goes size by size mostly reaches a limit long before its own pass could end. So the
# pass then gets a smaller share, and none of the work that a witness is worth.
_SHARE_UNDER_A_LIMIT = 0.25
_WORK_PER_WITNESS = 2


def batches(search: Search, passes: list[OnePass]) -> Generator[Batch, None, None]:
    state = search.state
    if passes[0].serves_one_size:
        ordered = _size_after_size(search, passes[0])
    else:
        ordered = by_size.batches(search)
    # A count by size has no rows, by which a pass could tell what is left to give.
    rivals = [] if search.plan.counts_only else [each for each in passes if each.share]
    rivals.sort(key=lambda each: each.serves_one_size)  # Another method first.
    given = _Given()
    with closing(ordered), closing(_Rival(search, rivals)) as rival:
        while not rival.is_ready:
            if not rival.passes:  # Then nothing needs to be kept.
                yield from ordered
                return
            work_before = state.work
            if (batch := next(ordered, None)) is None:
                return
            earned = state.work - work_before
            yield batch
            given.add(batch)
            if state.room != 0 and given.bytes <= _MOST_BYTES:
                rival.take_turn(earned, batch.count, given.size)
        ordered.close()
        yield from (_the_other_counts if rival.is_counting else _the_rest)(rival, given)
    state.finish()


def _size_after_size(search: Search, one_pass: OnePass) -> Generator[Batch, None, None]:
    def scope_of(size: int) -> Scope:
        return replace(search.plan.scope(size), smallest=size)

    sizes = search.plan.definition.possible_sizes
    with search.through(one_pass) as through:
        yield from skipping_empty_sizes(search, sizes, scope_of, partial(pass_batches, through))
    search.state.finish()


def _the_rest(rival: "_Rival", given: "_Given") -> Iterator[Batch]:
    plan = rival.search.plan
    assert plan.one_pass
    plan = replace(plan, one_pass=replace(plan.one_pass, ascending=True))
    search, stages = replace(rival.search, plan=plan), [partial(map, given.left_out_of)]
    driver = partial(_RivalDriver, rival, given.size)
    with closing(pass_batches(search, whole_scope(plan), driver, stages)) as rest:
        # The journal starts over from its first witness.
        yield from map(given.left_out_of, rest) if search.journal else rest


def _the_other_counts(rival: "_Rival", given: "_Given") -> Iterator[Batch]:
    state = rival.search.state
    state.backend = rival.passes[0].name
    for size, count in rival.counts.items():
        state.size = size
        yield Batch(count - given.counts[size], [], last=False)


class _Given:
    """What the search by size has given: all that is smaller than `size`, and some of that size."""

    def __init__(self) -> None:
        self.size = self.bytes = 0
        self.counts: Counter[int] = Counter()
        self._batches: list[Batch] = []
        self._keys: set[bytes] = set()

    def add(self, batch: Batch) -> None:
        for part in batch.by_size():
            if (size := len(part.rows[0])) > self.size:
                self.size, self.bytes, self._batches = size, 0, []
            self.counts[size] += part.count
            self.bytes += _bytes(part)
            if self.bytes <= _MOST_BYTES:
                self._batches.append(part)

    def left_out_of(self, batch: Batch) -> Batch:
        """For a batch of one size."""
        if not batch.count or len(batch.rows[0]) > self.size:
            return batch
        if len(batch.rows[0]) < self.size:
            return replace(batch, count=0, rows=[])
        while self._batches:
            self._keys.update(_keys(self._batches.pop().rows))
        places = [place for place, key in enumerate(_keys(batch.rows)) if key not in self._keys]
        rows = batch.rows
        rows = [rows[place] for place in places] if isinstance(rows, list) else rows[places]
        return replace(batch, count=len(rows), rows=rows)


class _Rival:
    """The first of some passes that doesn't give up, and what it has found."""

    search: Search

    def __init__(self, search: Search, passes: list[OnePass]) -> None:
        # Whether it has ended or, if it is ascending, begun to list.
        self.is_ready = False
        self.counts: dict[int, int] = {}
        self._base = search
        # Those that haven't given up.
        self.passes = passes
        self._resources = ExitStack()
        self._listing: Iterator[Batch] | None = None
        self._kept: defaultdict[int, list[Batch]] = defaultdict(list)
        self._bytes = 0
        self._credit = self._spent = 0.0

    @property
    def is_counting(self) -> bool:
        """Then it fills `counts`, by size, and hands over no witness."""
        plan = self._base.plan
        looks_at_each = plan.verb.needs_witnesses or plan.needs_filter
        return self.passes[0].counts and not looks_at_each and plan.options.limit is None

    def take_turn(self, earned: int, witnesses: int, smallest: int) -> None:
        if not self.passes:
            return
        state = self._base.state
        # These are the other search's to set.
        share, undecided, state.undecided = state.share, state.undecided, {}
        if state.room is not None and self.passes[0].serves_one_size:
            self._credit += (earned - _WORK_PER_WITNESS * witnesses) * _SHARE_UNDER_A_LIMIT
        else:
            self._credit += earned * self.passes[0].share
        try:
            while self._credit > 0 and not self.is_ready and self._bytes <= _MOST_BYTES:
                work_before = state.work
                self._step(smallest)
                self._credit -= state.work - work_before
                self._spent += state.work - work_before
        except GaveUp:
            self.passes.pop(0)
            self.close()
        finally:
            state.share, state.undecided = share, undecided
        if self._bytes > _MOST_BYTES and not self.is_ready:
            wasted = self._spent
            self.close()
            self._credit = -_PENALTY * wasted

    def batches(self, smallest: int) -> Generator[Batch, None, None]:
        """Once it is ready: batches of one size each, ascending."""
        for size in sorted(size for size in self._kept if size >= smallest):
            yield Batch(0, [], last=False, settled=size - 1)
            yield from self._kept.pop(size)
        for batch in self._listing or ():
            yield from batch.by_size()
            yield Batch(0, [], last=False, settled=batch.settled)

    def close(self) -> None:
        self._resources.close()
        self._listing, self._bytes, self._credit, self._spent = None, 0, 0, 0
        self._kept.clear()

    def _step(self, smallest: int) -> None:
        if not self._listing:
            plan = replace(self._base.plan, verb=Listing())
            if self.is_counting:  # A journal would want the witnesses.
                options = replace(plan.options, journal=None)
                plan = replace(plan, verb=Counting(None, None), options=options)
            through = replace(self._base, plan=plan).through(self.passes[0])
            self.search = self._resources.enter_context(through)
            scope = whole_scope(self.search.plan)
            scope = replace(scope, smallest=max(scope.smallest, smallest), limit=None)
            listing = ListingDriver(self.search, scope, None).batches()
            self._listing = self._resources.enter_context(closing(listing))
        if (batch := next(self._listing, None)) is None:
            self.is_ready = True
            return
        if self._base.state.undecided:
            raise GaveUp
        if self.is_counting and batch.count and batch.settled is not None:
            self.counts[batch.settled] = batch.count
        for part in batch.by_size():
            # A kernel's rows may be a small view of a large buffer.
            self._kept[len(part.rows[0])].append(replace(part, rows=part.rows.copy()))
            self._bytes += _bytes(part)
            self.is_ready = self.passes[0].ascending


class _RivalDriver:
    counted_earlier = 0

    def __init__(
        self, rival: _Rival, smallest: int, search: Search, scope: Scope, record: SizeRecord | None
    ) -> None:
        self.batches = partial(rival.batches, smallest)
        if record:
            record.resume(UNORDERED)


def _keys(rows: Rows) -> list[bytes]:
    """For rows of one size. Tuples would cost several times as much as a kernel took for them."""
    import numpy as np

    array = np.ascontiguousarray(rows, np.int32)
    keys: list[bytes] = array.view(f"V{array[0].nbytes}").ravel().tolist() if array.size else [b""]
    return keys


def _bytes(batch: Batch) -> int:
    if isinstance(batch.rows, list):
        return batch.count * (_BYTES_PER_TUPLE + 8 * len(batch.rows[0]))
    return batch.rows.nbytes
