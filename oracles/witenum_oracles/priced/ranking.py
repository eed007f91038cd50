"""The best witnesses first: the priced search in bands of cost, each wider than the last."""

import math

import numpy as np

from witenum_oracles.constraints.further import RuleReader
from witenum_oracles.methods import Request
from witenum_oracles.priced.pricing import Pricing, Relaxation
from witenum_oracles.priced.rows import LinearRows, add_model
from witenum_oracles.priced.search import BandSearch
from witenum_oracles.protocols import Checkpoint, Step, Steps

# A solver takes at least this for each witness that it proves, so that much of ours is free.
_CREDIT_PER_WITNESS = 500
_WORK_PER_BAND = 300
# A band repeats the work of those before it, so each should take several times the last one's.
_LEAST_GROWTH = 2
_MOST_GROWTH = 6
# After a new rule, the first band is this many times narrower than the gap below it.
_GAP_PER_WIDTH = 8
# A band is narrowed to about this many witnesses, or this many times those that came before.
_FIRST_WITNESSES = 32
_MORE_WITNESSES = 4
_MOST_WITNESSES = 200_000


def ranked(rows: LinearRows, request: Request, checkpoint: Checkpoint) -> Steps:
    weights = np.array(request.weights, np.int64)
    floor, highest = math.ceil(max(weights.clip(max=0).sum(), request.floor)), weights.clip(0).sum()
    rules, pricing = RuleReader(request), None
    width = proven = last_work = due = 0
    while floor <= highest:
        if (rules.has_new and due <= 0) or not pricing:
            add_model(rows, rules.new(), checkpoint)
            fixed = request.holding, request.excluded
            relaxation = Relaxation(rows, request.sizes, *fixed, checkpoint)
            if not (pricing := relaxation.priced(weights)):
                return
            floor, last_work = max(floor, pricing.least_cost), 0
            width = max(_first_width(pricing), (floor - pricing.least_cost) // _GAP_PER_WIDTH)
            due = relaxation.work  # New rules wait until the search has taken as long.
            yield Step(relaxation.work, bound=floor)
            continue
        search = BandSearch(relaxation, pricing, floor, min(floor + width - 1, int(highest)))
        enough, before = _enough(request, proven), proven
        costs, work = np.empty(0, np.int64), 0
        while not search.ended:
            found = search.advance(2 * enough)
            work, due = work + found.work, due - found.work - found.number
            # What costs just `floor` is proven as it is found, however many such ties there are.
            proven += (ties := int((found.costs == floor).sum()))
            costs = np.append(costs, found.costs[found.costs > floor])
            if len(costs) >= enough:
                search.lower_ceiling(int(np.partition(costs, enough - 1)[enough - 1]) - 1)
                costs = costs[costs <= search.ceiling]
            credit = _CREDIT_PER_WITNESS * (proven - before)
            yield Step(found.work, found.rows, bound=floor, credit=credit)
            before = proven
            if ties and rules.has_new and due <= 0:
                break  # Most of what is left of the band may break a new rule.
        if not search.ended:
            continue
        proven += len(costs)
        width, floor = search.ceiling + 1 - floor, search.ceiling + 1
        yield Step(_WORK_PER_BAND, bound=floor, credit=_CREDIT_PER_WITNESS * len(costs))
        if work < _LEAST_GROWTH * last_work:
            width *= 2
        elif last_work and work > _MOST_GROWTH * last_work:
            width = (width + 1) // 2
        last_work = work


def _first_width(pricing: Pricing) -> int:
    """Enough for the cheapest flip that isn't nearly free."""
    prices = pricing.flips[pricing.flips >= pricing.scale]
    return int(prices.min()) // pricing.scale if len(prices) else 1


def _enough(request: Request, proven: int) -> int:
    if request.limit and proven < request.limit:
        return min(request.limit - proven + 1, _MOST_WITNESSES)
    return min(max(_FIRST_WITNESSES, _MORE_WITNESSES * proven), _MOST_WITNESSES)
