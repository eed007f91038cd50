"""What happens to batches between a driver and the user.

A stage takes a stream of batches and gives one. It may drop witnesses, but hands on every batch,
since an empty one still tells of progress.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain, compress, groupby
from typing import Any, TypeAlias

from witenum.core.definition import RowFilter
from witenum.engine.checking import verifier
from witenum.engine.drivers import OpenDriver
from witenum.engine.gate import Callee
from witenum.engine.journal.size_record import SizeRecord
from witenum.engine.meter import Stopped
from witenum.engine.search import Search
from witenum_oracles.protocols import Ability, Backend, Batch, Rows, Scope
from witenum_oracles.subsets import EMPTY, Subset, is_inside, members, subset_of

Stage: TypeAlias = Callable[[Iterator[Batch]], Iterator[Batch]]


class Selecting:
    """Drops the witnesses that have a size that wasn't asked for, or fail the requirements.

    A search for minimal sets needs those too, so there they are dropped last, after the journal.
    """

    def __init__(self, search: Search) -> None:
        self._selection = search.plan.definition.selection
        self._filter = _Filter(search) if search.plan.needs_filter else None
        # A pass, and an oracle that answers extension questions, leave these out by themselves.
        knows = search.plan.one_pass or Ability.EXTENSION in search.plan.backend.abilities
        self._unwanted = EMPTY if knows else self._selection.excluded
        self._has_smaller = self._selection.sizes.start and not search.plan.one_pass

    @property
    def early_stages(self) -> list[Stage]:
        stages: list[Stage] = []
        if self._unwanted:
            stages.append(keeping(lambda found: not found & self._unwanted))
        if self._filter and not self._selection.minimal:
            stages.append(partial(map, self._filter.kept))
        return stages

    def shown(self, batch: Batch) -> Batch:
        selection = self._selection
        if not (selection.minimal and batch.count):
            return batch
        # Minimal sets of exactly k elements are found together with the smaller ones.
        if self._has_smaller:
            batch = batch.keeping(lambda row: len(row) in selection.sizes)
        return self._filter.kept(batch) if self._filter else batch


class _Filter:
    """The requirements of a `Spec.of`, judged for a batch at a time."""

    def __init__(self, search: Search) -> None:
        requirements = search.plan.definition.requirements
        assert requirements
        backend = Backend("requirements", Ability.INCLUSION, requirements.open_filter)
        self._gate = search.local_gate(Callee(backend, Scope(0), "the requirements"))
        self._state = search.state

    def kept(self, batch: Batch) -> Batch:
        if not batch.count:
            return batch
        rows, work = self._gate.prepare(partial(self._judge, batch.rows))
        self._state.work += int(work)
        return replace(batch, count=len(rows), rows=rows if len(rows) else [])

    @staticmethod
    def _judge(rows: Rows, slot: Any) -> tuple[Rows, float]:
        import numpy as np

        row_filter: RowFilter = slot.oracle(Scope(0))
        work = len(rows) * row_filter.work_per_row
        if not isinstance(rows, list):
            return rows.compress(row_filter.meets(rows), axis=0), work
        kept: list[tuple[int, ...]] = []
        for _, group in groupby(rows, len):
            alike = list(group)
            kept += compress(alike, row_filter.meets(np.array(alike, np.int32)))
        return kept, work


def final_test(search: Search, *, from_ranker: bool = False) -> Callable[[Subset], bool] | None:
    """What a set that the oracle takes for a witness must still pass: requirements and `verify`."""
    verify = verifier(search)
    if not (search.plan.definition.requirements if from_ranker else search.plan.needs_filter):
        return verify
    requirements = _Filter(search)

    def passes(found: Subset) -> bool:
        meets = requirements.kept(Batch(1, [tuple(members(found))], last=False)).count
        return bool(meets) and (not verify or verify(found))

    return passes


def search_scope(
    search: Search,
    scope: Scope,
    open_driver: OpenDriver,
    filters: Sequence[Stage],
    selecting: Selecting,
) -> Generator[Batch, None, None]:
    """The scope's witnesses: those in the journal, and then the new ones that pass the filters."""
    record = search.journal.record(search.plan, scope) if search.journal else None
    new = _new_batches(search, scope, open_driver, filters, selecting, record)
    found_before = search.state.found
    with closing(new):
        if not record:
            yield from new
        elif search.plan.ascends and not search.plan.counts_only:
            yield from _merged(record.earlier(), record.reached(search.plan.all_sizes_at_once), new)
        else:
            yield from chain(record.earlier(), new)
    if record and not record.finished and not search.state.undecided:
        record.finish(search.state.found - found_before)


def _new_batches(
    search: Search,
    scope: Scope,
    open_driver: OpenDriver,
    filters: Sequence[Stage],
    selecting: Selecting,
    record: SizeRecord | None,
) -> Generator[Batch, None, None]:
    if record and record.finished:
        return
    _check_room(search)
    driver = open_driver(
        search, replace(scope, holding=EMPTY) if _may_hide(search) else scope, record
    )
    yield Batch(driver.counted_earlier, [], last=False)
    with closing(driver.batches()) as found:
        batches = record.without_repeats(found) if record else found
        for stage in filters:
            batches = stage(batches)
        batches = _limited(search, batches, selecting)
        yield from record.saved(batches) if record else batches


def _merged(earlier: Iterator[Batch], reached: int, new: Iterator[Batch]) -> Iterator[Batch]:
    """A run in any order may have stored large witnesses. They wait for the smaller new ones."""
    waiting: deque[Batch] = deque()
    for batch in earlier:
        if len(batch.rows[0]) <= reached:
            yield batch
        else:
            waiting.append(batch)
    for batch in new:
        if not waiting:
            yield batch
            continue
        for part in batch.by_size():
            while waiting and len(waiting[0].rows[0]) <= len(part.rows[0]):
                yield waiting.popleft()
            yield part
        while waiting and len(waiting[0].rows[0]) <= (batch.settled or 0):
            yield waiting.popleft()
        yield Batch(0, [], last=False, settled=batch.settled)
    yield from waiting


def keeping(is_wanted: Callable[[Subset], bool]) -> Stage:
    def keep(batches: Iterator[Batch]) -> Iterator[Batch]:
        return (batch.keeping(lambda row: is_wanted(subset_of(row))) for batch in batches)

    return keep


def verifying(search: Search) -> list[Stage]:
    """The stage that drops what `verify` refutes, if there is one."""
    if not (passes := verifier(search)):
        return []

    selection = search.plan.definition.selection

    def is_verified(found: Subset) -> bool:
        if (found | selection.holding).bit_count() > selection.sizes[-1]:
            return False
        if passes(found):
            return is_inside(selection.holding, found)
        if _may_hide(search) and found.bit_count() < search.plan.definition.possible_sizes[-1]:
            search.state.undecided[tuple(members(found))] = (
                "verify refuted it, and it hides its supersets"
            )
        return False

    return [keeping(is_verified)]


def _may_hide(search: Search) -> bool:
    """A search for minimal sets passes over the supersets of a yes, even if `verify` refutes it.

    So every such yes must be verified, also one that lacks the elements of `containing`.
    """
    return search.plan.all_sizes_at_once and search.plan.definition.trust.verify is not None


def _limited(search: Search, batches: Iterator[Batch], selecting: Selecting) -> Iterator[Batch]:
    state = search.state
    for batch in batches:
        if state.room is not None:
            shown = selecting.shown(batch)
            if shown.count > state.room:
                rows = shown.rows[: state.room]
                batch = replace(batch, count=state.room, rows=rows, last=False, settled=None)
            state.room -= min(shown.count, state.room)
        yield batch
        _check_room(search)


def _check_room(search: Search) -> None:
    if search.state.room == 0:
        raise Stopped("limit")
