"""The witnesses that a pass lists, through the same stages as any others."""

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace

from witenum.engine.drivers import OpenDriver
from witenum.engine.drivers.listing import ListingDriver
from witenum.engine.plan import Plan
from witenum.engine.search import Search
from witenum.engine.stages import Selecting, Stage, search_scope
from witenum_oracles.protocols import Batch, Scope


def whole_scope(plan: Plan) -> Scope:
    sizes = plan.definition.possible_sizes
    limit = plan.options.limit if plan.options.order == "any" else None
    return replace(plan.scope(sizes[-1]), smallest=sizes[0], limit=limit)


def pass_batches(
    search: Search,
    scope: Scope,
    open_driver: OpenDriver = ListingDriver,
    filters: Sequence[Stage] = (),
) -> Generator[Batch, None, None]:
    """For a search that goes `through` a pass."""
    one_pass, state, selecting = search.plan.one_pass, search.state, Selecting(search)
    assert one_pass
    state.size, state.share = scope.size if scope.smallest == scope.size else None, None
    stages = [*filters, *selecting.early_stages]
    with closing(search_scope(search, scope, open_driver, stages, selecting)) as found:
        for batch in found:
            if batch.count and one_pass.stands_in:
                state.backend = one_pass.name
            yield selecting.shown(batch)
    state.settle(scope.size)
