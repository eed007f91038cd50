"""A run inside an oracle's call, for a problem whose questions are other problems."""

from contextlib import closing
from typing import NamedTuple

from witenum.core.definition import Definition
from witenum.engine.choice import plan_for
from witenum.engine.listing import listed_to_the_end
from witenum.engine.meter import Meter, Stopped
from witenum.engine.options import Options
from witenum.engine.search import run_steps
from witenum.engine.state import RunState
from witenum.engine.verbs import Listing
from witenum_oracles.protocols import Checkpoint, Row

# The outer run takes its oracle for exact, so a flaky test is repeated until it all but is.
_EPSILON = 1e-9


class InnerRun(NamedTuple):
    rows: list[Row]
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
    plan = plan_for(definition, Listing(), options)
    state = RunState(plan)
    state.meter = _InnerMeter(options, checkpoint)
    rows: list[Row] = []
    work = 0
    with closing(run_steps(plan, state, listed_to_the_end)) as steps:
        for step in steps:
            rows += step.tuples()
            work += step.work
    if state.stopped_by == "timeout":
        raise Stopped("timeout")
    return InnerRun(rows, next(iter(state.undecided.values()), None), work)
