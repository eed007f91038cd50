"""What happens to steps between a driver and a collector.

A stage takes a step and gives one. It may drop witnesses, but not the step, since an empty one
still tells of progress.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain, compress
from typing import Any, TypeAlias

from witenum.core.definition import RowFilter
from witenum.engine.checking import verifier
from witenum.engine.drivers import Driver
from witenum.engine.gate import Callee
from witenum.engine.journal.size_record import SizeRecord
from witenum.engine.meter import Stopped
from witenum.engine.search import Search
from witenum_oracles.protocols import Ability, Backend, Row, Rows, Scope, Step, Steps
from witenum_oracles.subsets import EMPTY, Subset, is_inside, members, subset_of

Stage: TypeAlias = Callable[[Step], Step]


class Selecting:
    """Drops the witnesses that have a size that wasn't asked for, or fail the requirements.

    A search for minimal sets needs those too, so there they are dropped last, after the journal.
    """

    def __init__(self, search: Search) -> None:
        self._selection = search.plan.definition.selection
        self._filter = _Filter(search) if search.plan.needs_filter else None
        # A table's method, and an oracle for extension questions, leave these out by themselves.
        knows = search.plan.method or Ability.EXTENSION in search.plan.backend.abilities
        self._unwanted = EMPTY if knows else self._selection.excluded
        self._has_smaller = self._selection.sizes.start and not search.plan.method

    def early(self, step: Step) -> Step:
        if self._unwanted:
            step = step.keeping(lambda row: not subset_of(row) & self._unwanted)
        return self._filter.kept(step) if self._filter and not self._selection.minimal else step

    def shown(self, step: Step) -> Step:
        selection = self._selection
        if not (selection.minimal and step.count):
            return step
        # Minimal sets of exactly k elements are found together with the smaller ones.
        if self._has_smaller:
            step = step.keeping(lambda row: len(row) in selection.sizes)
        return self._filter.kept(step) if self._filter else step


class _Filter:
    """The requirements of a `Spec.of`, judged for a step at a time."""

    def __init__(self, search: Search) -> None:
        requirements = search.plan.definition.requirements
        assert requirements
        backend = Backend("requirements", Ability.INCLUSION, requirements.open_filter)
        self._gate = search.local_gate(Callee(backend, Scope(0), "the requirements"))

    def kept(self, step: Step) -> Step:
        if not step.count:
            return step
        rows, work = self._gate.prepare(partial(self._judge, step.rows))
        return step._replace(work=step.work + int(work), rows=rows if len(rows) else [])

    @staticmethod
    def _judge(rows: Rows, slot: Any) -> tuple[Rows, float]:
        import numpy as np

        row_filter: RowFilter = slot.oracle(Scope(0))
        work = len(rows) * row_filter.work_per_row
        if not isinstance(rows, list):
            return rows.compress(row_filter.meets(rows), axis=0), work
        kept: list[Row] = []
        for alike in Step(rows=rows).by_size():
            kept += compress(alike, row_filter.meets(np.array(alike, np.int32)))
        return kept, work


def final_test(
    search: Search, *, unfiltered: bool | None = None
) -> Callable[[Subset], bool] | None:
    """What a set that the oracle takes for a witness must still pass: requirements and `verify`.

    `unfiltered` tells whether it may fail the requirements, if it isn't from the plan's oracle.
    """
    verify = verifier(search)
    if not (search.plan.needs_filter if unfiltered is None else unfiltered):
        return verify
    requirements = _Filter(search)

    def passes(found: Subset) -> bool:
        meets = requirements.kept(Step(rows=[tuple(members(found))])).count
        return bool(meets) and (not verify or verify(found))

    return passes


def search_scope(
    search: Search, scope: Scope, driver: Driver, filters: Sequence[Stage], selecting: Selecting
) -> Steps:
    """The scope's witnesses: those in the journal, and then the new ones that pass the filters.

    They include those that only a search for minimal sets needs, which `Selecting.shown` drops.
    """
    record = search.journal.record(search.plan, scope) if search.journal else None
    with closing(_new_steps(search, scope, driver, filters, selecting, record)) as new:
        if not record:
            yield from new
            return
        with closing(_replayed(search, record)) as earlier:
            steps: Iterator[Step] = chain(earlier, new)
            if search.plan.ascends and not search.plan.counts_only:
                steps = _merged(earlier, record.reached(search.plan.all_sizes_at_once), new)
            found = 0
            for step in steps:
                found += step.count
                yield step
    if not record.finished and not search.state.undecided:
        record.finish(found)


def _replayed(search: Search, record: SizeRecord) -> Steps:
    with search.state.meter.replaying():
        yield from record.earlier()


def _new_steps(
    search: Search,
    scope: Scope,
    driver: Driver,
    filters: Sequence[Stage],
    selecting: Selecting,
    record: SizeRecord | None,
) -> Steps:
    if record and record.finished:
        return
    state = search.state
    _check_room(search)
    scope = replace(scope, holding=EMPTY) if _may_hide(search) else scope
    with closing(driver(search, scope, record)) as found:
        steps = record.new_in(found) if record else found
        for stage in (selecting.early, *filters):
            steps = map(stage, steps)
        for step in steps:
            state.undecided.update(step.undecided)
            shown = step if state.room is None else _limited(search, step, selecting)
            if state.room == 0:
                search.audit()
            if record:
                # A count is stored whole, since no part of it could be told from the rest later.
                stored = step if step.counted else shown
                # A later run tries an unknown again.
                record.add(
                    stored._replace(last=False, position=None) if state.undecided else stored
                )
                if counted := record.take_counted():
                    yield Step(counted=counted)
            yield shown
            _check_room(search)


def _limited(search: Search, step: Step, selecting: Selecting) -> Step:
    """The step, up to the last witness that `limit` has room for."""
    room, shown = search.state.room or 0, selecting.shown(step)
    search.state.room = max(room - shown.count, 0)
    if shown.count <= room:
        return step
    if step.counted:
        return Step(step.work, counted=room)
    # Smaller witnesses that aren't shown stay, or the journal would take them for missing.
    if shown.count < step.count:
        room = list(step.tuples()).index(tuple(shown.rows[room]))
    return Step(step.work, step.rows[:room], bundle=step.bundle)


def _check_room(search: Search) -> None:
    if search.state.room == 0:
        raise Stopped("limit")


def _merged(earlier: Iterator[Step], reached: int, new: Iterator[Step]) -> Iterator[Step]:
    """A run in any order may have stored large witnesses. They wait for the smaller new ones."""
    waiting: deque[Step] = deque()
    for step in earlier:
        if len(step.rows[0]) <= reached:
            yield step
        else:
            waiting.append(step)
    for step in new:
        if not waiting:
            yield step
            continue
        for rows in step.by_size():
            while waiting and len(waiting[0].rows[0]) <= len(rows[0]):
                yield waiting.popleft()
            yield Step(rows=rows)
        while waiting and len(waiting[0].rows[0]) < step.bound:
            yield waiting.popleft()
        yield Step(step.work, bound=step.bound)
    yield from waiting


def verifying(search: Search) -> list[Stage]:
    """The stage that drops what `verify` refutes, if there is one."""
    if not (passes := verifier(search)):
        return []

    selection = search.plan.definition.selection

    def is_verified(row: Row) -> bool:
        found = subset_of(row)
        if (found | selection.holding).bit_count() > selection.sizes[-1]:
            return False
        if passes(found):
            return is_inside(selection.holding, found)
        if _may_hide(search) and len(row) < search.plan.definition.possible_sizes[-1]:
            search.state.undecided[row] = "verify refuted it, and it hides its supersets"
        return False

    return [lambda step: step.keeping(is_verified)]


def _may_hide(search: Search) -> bool:
    """A search for minimal sets passes over the supersets of a yes, even if `verify` refutes it.

    So every such yes must be verified, also one that lacks the elements of `containing`.
    """
    return search.plan.all_sizes_at_once and search.plan.definition.trust.verify is not None
