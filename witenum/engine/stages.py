"""What happens to batches between a driver and the user.

A stage takes a stream of batches and gives one. It may drop witnesses, but hands on every batch,
since an empty one still tells of progress.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import TypeAlias

from witenum.engine.checking import verifier
from witenum.engine.drivers import OpenDriver
from witenum.engine.meter import Stopped
from witenum.engine.search import Search
from witenum_oracles.protocols import Batch, Scope
from witenum_oracles.subsets import EMPTY, Subset, is_inside, members, subset_of

Stage: TypeAlias = Callable[[Iterator[Batch]], Iterator[Batch]]


def search_scope(
    search: Search, scope: Scope, open_driver: OpenDriver, filters: Sequence[Stage]
) -> Generator[Batch, None, None]:
    """The scope's witnesses: those in the journal, and then the new ones that pass the filters."""
    record = search.journal.size_record(scope.size) if search.journal else None
    found_before = search.state.found
    if record:
        yield from record.earlier()
        if record.finished:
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
        batches = _limited(search, batches)
        yield from record.saved(batches) if record else batches
    if record and not search.state.undecided:
        record.finish(search.state.found - found_before)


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


def in_selected_sizes(search: Search, batch: Batch) -> Batch:
    """Minimal sets of exactly k elements are found together with the smaller ones."""
    selection = search.plan.definition.selection
    if not (selection.minimal and selection.sizes.start and batch.count):
        return batch
    return batch.keeping(lambda row: len(row) in selection.sizes)


def _limited(search: Search, batches: Iterator[Batch]) -> Iterator[Batch]:
    state = search.state
    for batch in batches:
        if state.room is not None:
            shown = in_selected_sizes(search, batch)
            if shown.count > state.room:
                rows = shown.rows[: state.room]
                batch = replace(batch, count=state.room, rows=rows, last=False, settled=None)
            state.room -= min(shown.count, state.room)
        yield batch
        _check_room(search)


def _check_room(search: Search) -> None:
    if search.state.room == 0:
        raise Stopped("limit")
