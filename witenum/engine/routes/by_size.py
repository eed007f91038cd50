"""Listing one size after another, upward. It serves every verb and every problem."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import partial

from witenum.engine.drivers import OpenDriver
from witenum.engine.drivers.asking import AskingDriver
from witenum.engine.drivers.listing import ListingDriver
from witenum.engine.gate import Callee, Gate
from witenum.engine.routes.empty_sizes import skipping_empty_sizes
from witenum.engine.search import Search
from witenum.engine.stages import Selecting, keeping, search_scope, verifying
from witenum_oracles.protocols import Batch, Scope
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import Subset, subset_of


def batches(search: Search, open_driver: OpenDriver | None = None) -> Generator[Batch, None, None]:
    plan, state = search.plan, search.state
    if not open_driver:
        open_driver = partial(AskingDriver, plan.first_task) if plan.first_task else ListingDriver
    selecting = Selecting(search)
    filters, minimality = [*selecting.early_stages, *verifying(search)], None
    if plan.definition.selection.minimal and not plan.all_sizes_at_once:
        minimality = _Minimality(search)
        filters.append(keeping(minimality.is_minimal))

    def list_size(scope: Scope) -> Generator[Batch, None, None]:
        state.size, state.share = scope.size, None
        with closing(search_scope(search, scope, open_driver, filters, selecting)) as found:
            for batch in found:
                if minimality:
                    minimality.found += map(subset_of, batch.tuples())
                yield batch

    sizes = plan.definition.possible_sizes
    if minimality and sizes:  # Smaller sets make others not minimal, selected or not.
        sizes = range(plan.definition.selection.holding.bit_count(), sizes.stop)
    sizes = sizes[-1:] if plan.all_sizes_at_once else sizes
    scope_of = minimality.scope if minimality else plan.scope
    with closing(skipping_empty_sizes(search, sizes, scope_of, list_size)) as listed:
        yield from map(selecting.shown, listed)
    state.finish()


class _Minimality:
    """A witness that isn't minimal holds one that is, and that one was found at a smaller size.

    Only with `containing` can it have been missed, since the search sees just the witnesses that
    hold those elements. Then exact oracles for the smaller sizes are asked about each candidate.
    """

    def __init__(self, search: Search) -> None:
        self.found: list[Subset] = []
        self._search = search
        self._holding = search.plan.definition.selection.holding
        self._smaller = SubsetIndex()
        self._exact: list[Gate] = []

    def scope(self, size: int) -> Scope | None:
        """None if plainly no minimal set has this size or more."""
        plan = self._search.plan
        for witness in self.found[len(self._smaller.sets) :]:
            self._smaller.add(witness)
        # An element that is a witness by itself is in no larger minimal one.
        usable = len(plan.definition.universe) - len(self._smaller.by_size[1])
        if usable < size or self._smaller.any_inside(self._holding):
            return None
        return replace(plan.scope(size), avoiding=tuple(self.found))

    def is_minimal(self, witness: Subset) -> bool:
        self._search.state.meter.checkpoint()
        if self._smaller.any_inside(witness):
            return False
        sizes = range(witness.bit_count() if self._holding else 0)
        return not any(self._exact_gate(size).ask(witness).yes for size in sizes)

    def _exact_gate(self, size: int) -> Gate:
        if size == len(self._exact):
            exact = self._search.plan.definition.backends[0]
            self._exact.append(self._search.local_gate(Callee(exact, Scope(size))))
        return self._exact[size]
