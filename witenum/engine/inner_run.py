"""Runs inside an oracle's call or a check, for a problem that is made from another one."""

from contextlib import closing
from typing import NamedTuple

from witenum.core.definition import Definition, NearBest
from witenum.engine.best import every_witness, ranked
from witenum.engine.best.output import keys_of
from witenum.engine.choice import plan_for
from witenum.engine.meter import Meter, Stopped
from witenum.engine.options import Options
from witenum.engine.search import open_search, run_steps
from witenum.engine.state import RunState
from witenum.engine.verbs import Listing, Ranking
from witenum.errors import Incomplete
from witenum_oracles.protocols import Checkpoint, Row
from witenum_oracles.subsets import Subset, members, subset_of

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
    with closing(run_steps(plan, state, every_witness)) as steps:
        for step in steps:
            rows += step.tuples()
            work += step.work
    if state.stopped_by == "timeout":
        raise Stopped("timeout")
    return InnerRun(rows, next(iter(state.undecided.values()), None), work)


def is_near_best(definition: Definition, witness: Subset) -> bool:
    """For a set that has the property: is it within each `near_best` of the problem?"""
    if not (near := definition.near_best):
        return True
    if near.base.requirements and not near.base.requirements.check(witness, lambda: None):
        return False
    plan = plan_for(near.base, Ranking(near.objective), Options(limit=1))
    state = RunState(plan)
    best = {subset_of(row) for step in run_steps(plan, state, ranked) for row in step.tuples()}
    if not (best or state.complete):
        raise Incomplete("the oracle had no answer on some sets, so the best cost is unknown")
    is_within = bool(best) and witness in near_best_among({witness, *best}, near)
    return is_within and is_near_best(near.base, witness)


def near_best_among(witnesses: set[Subset], near: NearBest) -> set[Subset]:
    """Those whose cost is near the best of these."""
    plan = plan_for(near.base, Listing(), Options())
    with open_search(plan, RunState(plan)) as search:
        keys = keys_of(near.objective, search)
        known = {e: key for e in witnesses if (key := keys.key(tuple(members(e)))) is not None}
    if len(known) < len(witnesses):
        raise Incomplete("the solver couldn't tell a witness's cost")
    highest = keys.ceiling(near.within, min(known.values(), default=0))
    return {each for each, key in known.items() if key <= highest}
