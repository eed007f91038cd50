"""The ways to answer a verb. A run takes the first that applies to its plan."""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass

from witenum.engine.meter import Stopped
from witenum.engine.plan import Plan
from witenum.engine.routes import best, bounded_count, in_turns, listing
from witenum.engine.search import Search, open_search
from witenum.engine.state import RunState
from witenum_oracles.protocols import Batch


@dataclass(frozen=True)
class Route:
    applies: Callable[[Plan], bool]
    # It calls `RunState.finish` once it has given every witness.
    batches: Callable[[Search], Generator[Batch, None, None]]


ROUTES = (
    Route(best.applies, best.batches),
    Route(bounded_count.applies, bounded_count.batches),
    Route(in_turns.applies, in_turns.batches),
    Route(lambda plan: True, listing.batches),
)


def follow_route(plan: Plan, state: RunState) -> Generator[Batch, None, None]:
    """Every witness, until a limit. No batch is empty."""
    route = next(route for route in ROUTES if route.applies(plan))
    try:
        with open_search(plan, state) as search, closing(route.batches(search)) as batches:
            for batch in batches:
                if batch.count:
                    state.found += batch.count
                    yield batch
                if batch.settled is not None:
                    state.settle(batch.settled)
    except Stopped as stopped:
        state.stopped_by = stopped.limit
