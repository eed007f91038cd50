"""The witnesses of `near_best`. No oracle knows them, so they come from the base's ranking."""

import copy
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import replace
from typing import TypeAlias

from witenum.core.definition import NearBest
from witenum.engine.choice import plan_for
from witenum.engine.meter import Stopped
from witenum.engine.search import Search
from witenum.engine.stages import Selecting
from witenum.engine.verbs import Ranking
from witenum_oracles.protocols import Row, Step, Steps

# Carries out a search whose verb is a `Ranking`.
Rank: TypeAlias = Callable[[Search], Steps]


def on_base(search: Search, near: NearBest, verb: Ranking, limit: int | None) -> Search:
    """Both problems have the same back ends, so the workers stay."""
    plan = plan_for(near.base, verb, replace(search.plan.options, limit=limit))
    return replace(search, plan=plan, journal=search.journal and search.journal.for_plan(plan))


def listed_near_best(search: Search, near: NearBest, rank: Rank) -> Steps:
    """In any order. The requirements of a `Spec.of` around it are judged last."""
    selecting = Selecting(search)
    with closing(_ranked(search, near, rank, None)) as steps:
        for step in steps:
            yield selecting.shown(selecting.early(Step(step.work, step.rows)))


def best_witness(search: Search, near: NearBest, rank: Rank) -> Generator[Step, None, Row | None]:
    """None if there is none, or if undecided sets leave it in doubt."""
    with closing(_ranked(search, near, rank, 1)) as steps:
        for step in steps:
            if step.count:
                return next(iter(step.tuples()))
            yield step
    return None


def _ranked(search: Search, near: NearBest, rank: Rank, limit: int | None) -> Steps:
    """Its progress is its own, but it shares the run's limits and its journal."""
    outer, state = search.state, copy.copy(search.state)
    state.undecided, state.room, state.found = {}, None, 0
    inner = on_base(search, near, Ranking(near.objective, near.within), limit)
    with closing(rank(replace(inner, state=state))) as steps:
        for step in steps:
            state.found += step.count
            outer.method = state.method
            yield step
    if state.stopped_by:
        raise Stopped(state.stopped_by)
    if not state.complete:
        outer.undecided.update(state.undecided)
