"""A run inside an oracle's call, for a problem whose questions are other problems."""

from contextlib import closing
from typing import NamedTuple

from witenum.core.definition import Definition
from witenum.engine.meter import Meter, Stopped
from witenum.engine.options import Options
from witenum.engine.plan import Plan
from witenum.engine.routes import follow_route
from witenum.engine.state import RunState
from witenum.engine.verbs import Listing
from witenum_oracles.protocols import Checkpoint

# The outer run takes its oracle for exact, so a flaky test is repeated until it all but is.
_EPSILON = 1e-9


class InnerRun(NamedTuple):
    rows: list[tuple[int, ...]]
    # If there may be other witnesses because a set is undecided: why it is.
    doubt: str | None
    work: int


class _InnerMeter(Meter):
    def __init__(self, options: Options, outer: Checkpoint) -> None:
        super().__init__(options)
        self._outer = outer

    def checkpoint(self) -> None:
        self._outer()


def inner_run(
    definition: Definition, backend: str, limit: int | None, checkpoint: Checkpoint
) -> InnerRun:
    """The witnesses in any order. It stops, and raises, when the outer run's `checkpoint` does."""
    options = Options(backend=backend, order="any", limit=limit, epsilon=_EPSILON)
    plan = Plan.of(definition, Listing(), options)
    state = RunState(plan)
    state.meter = _InnerMeter(options, checkpoint)
    with closing(follow_route(plan, state)) as batches:
        rows = [row for batch in batches for row in batch.tuples()]
    if state.stopped_by == "timeout":
        raise Stopped("timeout")
    return InnerRun(rows, next(iter(state.undecided.values()), None), state.work)
