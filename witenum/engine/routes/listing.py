"""Listing by the best way that the back end has. It serves every verb and every problem.

A pass lists all sizes in one search. Where any order will do, its witnesses go straight out. Where
smaller ones must come first, `sorted_pass` has it take turns with the search by size.
"""

import math
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace

from witenum.engine.plan import Plan
from witenum.engine.routes import by_size, sorted_pass
from witenum.engine.routes.one_pass import pass_batches, whole_scope
from witenum.engine.search import Search
from witenum.engine.verbs import Listing
from witenum_oracles.protocols import Batch, GaveUp, OnePass


def batches(search: Search) -> Generator[Batch, None, None]:
    # Format 1 doesn't mark the empty sizes at the end of a list. The search by size tells that they
    # are empty without a call.
    passes = [] if search.journal and search.journal.was_upgraded else _passes(search.plan)
    # What the journal gave before a pass gave up. The next method would give it again.
    given: set[tuple[int, ...]] = set()
    while passes:
        largest = -1
        try:
            with closing(_with_passes(search, passes)) as listed:
                for batch in listed:
                    largest = len(batch.rows[-1]) if len(batch.rows) else largest
                    yield batch.without(given)
            return
        except GaveUp:
            search = _for_the_sizes_left(search)
            given.update(_stored(search, passes.pop(0), largest))
        if given:  # A count without rows couldn't leave them out.
            search = replace(search, plan=replace(search.plan, verb=Listing()))
    with closing(by_size.batches(search)) as listed:
        yield from (batch.without(given) for batch in listed)


def _passes(plan: Plan) -> list[OnePass]:
    sizes, backend = plan.definition.possible_sizes, plan.backend
    if plan.first_task or not sizes:
        return []
    if plan.definition.selection.minimal:
        passes = [*backend.minimal_passes]
    else:
        passes = [each for each in backend.all_sizes_passes if sizes[1:] or each.serves_one_size]
    return [each for each in passes if _is_allowed(plan, each)]


def _is_allowed(plan: Plan, one_pass: OnePass) -> bool:
    options = plan.options
    if one_pass.stands_in and options.backend != "auto":
        return False
    if one_pass.up_to_limit is not None:
        return plan.keeps_order and (options.limit or math.inf) <= one_pass.up_to_limit
    return options.order == "any" or not one_pass.only_on_request


def _with_passes(search: Search, passes: list[OnePass]) -> Generator[Batch, None, None]:
    if _goes_straight_out(search.plan, passes[0]) or _is_in_the_journal(search, passes[0]):
        with search.through(passes[0]) as through:
            yield from pass_batches(through, whole_scope(search.plan))
        search.state.finish()
    else:
        yield from sorted_pass.batches(search, passes)


def _goes_straight_out(plan: Plan, first: OnePass) -> bool:
    """Under a bound on the size the search by size may be the quicker, so then both take turns."""
    sizes, definition = plan.definition.possible_sizes, plan.definition
    if first.serves_one_size:
        return len(sizes) == 1 or not plan.keeps_order
    if plan.options.order == "any" and not first.ascending:
        return True
    if first.counts and (plan.options.order == "size" or not plan.verb.needs_witnesses):
        return False  # The search by size may end long before it has prepared, or given up.
    unbounded = len(definition.selection.sizes) > len(definition.universe)
    return unbounded and not plan.keeps_order


def _is_in_the_journal(search: Search, first: OnePass) -> bool:
    plan = replace(search.plan, one_pass=first)
    return bool(search.journal and search.journal.record(plan, whole_scope(plan)).finished)


def _for_the_sizes_left(search: Search) -> Search:
    if (done := search.state.complete_up_to) is None:
        return search
    definition = search.plan.definition
    first = min(done + 1, definition.possible_sizes[-1])
    selection = replace(definition.selection, sizes=range(first, definition.selection.sizes.stop))
    plan = replace(search.plan, definition=replace(definition, selection=selection))
    return replace(search, plan=plan)


def _stored(search: Search, one_pass: OnePass, largest: int) -> Iterator[tuple[int, ...]]:
    """The journal gives its witnesses a whole size at a time, smaller first."""
    plan = replace(search.plan, one_pass=one_pass)
    if search.journal:
        for batch in search.journal.record(plan, whole_scope(plan)).earlier():
            yield from (row for row in batch.tuples() if len(row) <= largest)
