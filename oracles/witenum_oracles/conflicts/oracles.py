"""The oracles of a system: a monotone test with hints, and three ways to list."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from functools import cached_property
from typing import Literal, TypeAlias

from witenum_oracles.conflicts import turns
from witenum_oracles.conflicts.cheapest_first import smallest_first
from witenum_oracles.conflicts.copies import Copies, merged
from witenum_oracles.conflicts.formula import GroupedFormula
from witenum_oracles.conflicts.monotone import MonotoneTest
from witenum_oracles.conflicts.search import Finding, Search
from witenum_oracles.conflicts.system import System, Wanted
from witenum_oracles.protocols import Answer, Batch, Checkpoint, Scope
from witenum_oracles.subsets import Subset, members

# A method of `_Listing`.
Way: TypeAlias = Literal["by_size", "any_order", "through_repairs"]


class SystemOracle:
    def __init__(
        self, way: Way, system: System, wanted: Wanted, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self._way = way
        self._arguments = system, wanted, scope, checkpoint
        self._searches = ExitStack()

    def contains(self, within: Subset) -> Answer:
        return self._test.contains(within)

    def parts(self) -> Sequence[int]:
        return [0]

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        if self._way == "through_repairs":
            yield Batch(0, [], last=False, work=turns.HEAD_START)
        listing = _Listing(*self._arguments, counting)
        self._searches.callback(listing.close)
        yield from getattr(listing, self._way)()
        yield Batch(0, [], last=True, work=0)

    def close(self) -> None:
        self._searches.close()

    @cached_property
    def _test(self) -> MonotoneTest:
        return self._searches.enter_context(closing(Search(*self._arguments))).test


class _Listing:
    """One search, with its findings as batches in the user's elements."""

    def __init__(
        self, system: System, wanted: Wanted, scope: Scope, checkpoint: Checkpoint, counting: bool
    ) -> None:
        if wanted == "mus" and isinstance(system, GroupedFormula):
            system, scope, self._copies = merged(system, scope)
        else:
            self._copies = Copies([(element,) for element in range(system.elements)])
        self._search = Search(system, wanted, scope, checkpoint)
        self._counting = counting

    def by_size(self) -> Iterator[Batch]:
        for finding in smallest_first(self._search):
            settled = finding.least_cost - 1 if finding.least_cost else None
            yield from self._batches(finding, self._search.new_work(), settled)

    def any_order(self) -> Iterator[Batch]:
        methods = turns.Turns(self._search)
        for finding, work in methods.findings(first_at_once=not self._counting):
            yield from self._batches(finding, work)
        if methods.knows_all_repairs:
            yield from self._hitting_sets()

    def through_repairs(self) -> Iterator[Batch]:
        for work in turns.repairs_in_turn(self._search):
            yield Batch(0, [], last=False, work=work)
        yield from self._hitting_sets()

    def close(self) -> None:
        self._search.close()

    def _batches(self, finding: Finding, work: int, settled: int | None = None) -> Iterator[Batch]:
        if finding.undecided:
            # A formula has no unknowns, so these elements have no copies.
            undecided = tuple(members(finding.undecided[0])), finding.undecided[1]
            yield Batch(0, [], last=False, work=work, undecided=(undecided,))
        elif finding.witness is None:
            yield Batch(0, [], last=False, settled=settled, work=work)
        elif self._counting:
            count = self._copies.count(members(finding.witness))
            yield Batch(count, [], last=False, work=work)
        else:
            for rows in self._copies.expanded([members(finding.witness)]):
                yield Batch(len(rows), rows, last=False, work=work + len(rows))
                work = 0

    def _hitting_sets(self) -> Iterator[Batch]:
        from witenum_oracles.conflicts.hitting import other_conflicts  # It needs Numba.

        return other_conflicts(self._search, self._copies, counting=self._counting)
