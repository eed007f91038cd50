"""`best`: witnesses are met in any order, and shown once a bound proves that they come next."""

import math
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import partial

from witenum.core.objective import WeightedObjective
from witenum.engine.journal.ranks import Ranks
from witenum.engine.meter import Stopped
from witenum.engine.plan import Plan
from witenum.engine.routes.best import lightest_first
from witenum.engine.routes.best.computed import ComputedCosts
from witenum.engine.routes.best.costs import Costs, plain
from witenum.engine.routes.best.methods import Methods
from witenum.engine.routes.best.standings import Row, Standings
from witenum.engine.routes.best.weighted import WeightedCosts
from witenum.engine.search import Search
from witenum.engine.verbs import RankedBatch, Ranking
from witenum_oracles.protocols import Batch
from witenum_oracles.ranking.ranker import Ranker, Request

# Without a limit, so many witnesses are kept at first. A kernel lists them again far quicker than
# Python keeps them all, and most readers stop early. Each further round keeps this many times more.
_FIRST_CAPACITY = 10_000
_GROWTH = 30
_LARGEST_BATCH = 4_096


def applies(plan: Plan) -> bool:
    return isinstance(plan.verb, Ranking)


def batches(search: Search) -> Generator[Batch, None, None]:
    plan, state, verb = search.plan, search.state, search.plan.verb
    assert isinstance(verb, Ranking)
    costs: Costs
    if isinstance(verb.objective, WeightedObjective):
        costs = WeightedCosts(verb.objective, plan.definition.selection)
    else:
        costs = ComputedCosts(verb.objective, search)
    standings, rankers = _standings(plan, verb, costs), _rankers(plan, verb)
    state.unproven = partial(_unproven, standings, costs)
    # Listing keeps its own record, whatever the objective, but the other methods have only this.
    ranks = None
    only_lists = not (rankers or lightest_first.applies(plan))
    if search.journal and not only_lists and plan.rates.exact and costs.identity:
        ranks = search.journal.ranks(costs.identity)
        standings.restore(*ranks.earlier())
    with closing(_steps(search, verb, rankers, costs, standings)) as steps:
        for _ in steps:
            yield from _proven(search, costs, standings, ranks)
    state.complete = standings.is_complete
    if ranks and state.complete:
        ranks.finish(standings.ceiling)


def _standings(plan: Plan, verb: Ranking, costs: Costs) -> Standings:
    objective, within, limit = verb.objective, verb.within, plan.options.limit
    weighted = isinstance(objective, WeightedObjective)
    lists_quickly = weighted and plan.backend.threaded and plan.rates.exact and not plan.first_task
    return Standings(
        math.inf if limit is None else limit,
        _FIRST_CAPACITY if lists_quickly and limit is None else math.inf,
        None if within is None else partial(costs.ceiling, within),
        # Past a share of 1, a best that is further below zero has a higher ceiling.
        ceiling_only_falls=within is not None and within <= 1,
        exact=isinstance(objective, WeightedObjective) or not objective.tolerance,
    )


def _rankers(plan: Plan, verb: Ranking) -> tuple[Ranker, ...]:
    if plan.options.strategy != "auto" or not plan.definition.possible_sizes:
        return ()
    return tuple(
        each for each in verb.objective.rankers if plan.options.backend in ("auto", each.name)
    )


def _steps(
    search: Search, verb: Ranking, rankers: tuple[Ranker, ...], costs: Costs, standings: Standings
) -> Generator[None, None, None]:
    """It pauses whenever the standings may have changed, and ends when no method gets further."""
    plan, selection = search.plan, search.plan.definition.selection
    request = Request(
        plan.definition.possible_sizes,
        selection.holding,
        selection.excluded,
        seed=plan.options.seed,
        wanted=plan.options.limit,
        ceiling=None if verb.within is None else partial(costs.ceiling, verb.within),
    )
    yield
    while not standings.is_complete:
        methods = Methods(search, costs, standings)
        with closing(methods.in_turns(rankers, replace(request, floor=standings.floor))) as turns:
            for _ in turns:
                yield
                if standings.is_complete or standings.needs_room:
                    break
        if standings.is_complete or not standings.needs_room:
            return
        standings.reopen(_GROWTH)
        # Another seed makes the workers build new oracles, which have listed nothing yet.
        options = replace(search.plan.options, seed=search.plan.options.seed + 1)
        search = replace(search, plan=replace(plan, options=options))


def _proven(
    search: Search, costs: Costs, standings: Standings, ranks: Ranks | None
) -> Generator[Batch, None, None]:
    while standings.left and standings.has_proven:
        entries = standings.release(_LARGEST_BATCH)
        if ranks:
            ranks.add(entries)
        rows, shown = [row for _, row in entries], [plain(costs.cost(key)) for key, _ in entries]
        yield RankedBatch(len(rows), rows, last=False, costs=shown)
        if standings.left and standings.has_proven:
            search.state.meter.checkpoint()
    if not standings.left:
        raise Stopped("limit")


def _unproven(standings: Standings, costs: Costs) -> list[tuple[Row, float]]:
    return [(row, plain(costs.cost(key))) for key, row in standings.unproven()]
