"""Listing one size after another, upward. It serves every verb and every problem."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial

from witenum.engine.drivers import OpenDriver
from witenum.engine.drivers.asking import AskingDriver
from witenum.engine.drivers.listing import ListingDriver
from witenum.engine.gate import Callee, Gate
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
    for scope in minimality.scopes() if minimality else _scopes(search):
        state.size, state.share = scope.size, None
        with closing(search_scope(search, scope, open_driver, filters, selecting)) as found:
            for batch in found:
                if minimality:
                    minimality.found += map(subset_of, batch.tuples())
                yield selecting.shown(batch)
        state.settle(scope.size)
    state.finish()


def _scopes(search: Search) -> Iterator[Scope]:
    plan = search.plan
    sizes = plan.definition.possible_sizes
    for size in sizes[-1:] if plan.all_sizes_at_once else sizes:
        yield plan.scope(size)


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
        self._gate = search.local_gate(Callee(search.plan.backend, Scope(0)))

    def scopes(self) -> Iterator[Scope]:
        """From the smallest size on, selected or not, for as long as larger sets may be left."""
        plan = self._search.plan
        sizes = plan.definition.possible_sizes
        for size in range(self._holding.bit_count(), sizes.stop if sizes else 0):
            scope = replace(plan.scope(size), avoiding=tuple(self.found))
            for witness in self.found[len(self._smaller.sets) :]:
                self._smaller.add(witness)
            # An element that is a witness by itself is in no larger minimal one.
            usable = len(plan.definition.universe) - len(self._smaller.by_size[1])
            if usable < size or self._smaller.any_inside(self._holding):
                return
            if self.found and not self._may_have_larger(scope):
                return
            yield scope

    def is_minimal(self, witness: Subset) -> bool:
        self._search.state.meter.checkpoint()
        if self._smaller.any_inside(witness):
            return False
        sizes = range(witness.bit_count() if self._holding else 0)
        return not any(self._exact_gate(size).ask(witness).yes for size in sizes)

    def _may_have_larger(self, scope: Scope) -> bool:
        ask = self._search.plan.backend.may_have_larger
        return not ask or self._gate.prepare(lambda slot: ask(scope, slot.checkpoint))

    def _exact_gate(self, size: int) -> Gate:
        if size == len(self._exact):
            exact = self._search.plan.definition.backends[0]
            self._exact.append(self._search.local_gate(Callee(exact, Scope(size))))
        return self._exact[size]
