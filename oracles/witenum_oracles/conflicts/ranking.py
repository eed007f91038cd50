"""The cheapest conflicts or repairs by their elements' weights, without listing the others."""

from contextlib import closing

from witenum_oracles.conflicts.cheapest_first import cheapest_first
from witenum_oracles.conflicts.search import Search
from witenum_oracles.conflicts.system import System, Wanted
from witenum_oracles.protocols import Checkpoint, GaveUp, Scope
from witenum_oracles.ranking.ranker import Request, Step, Steps
from witenum_oracles.subsets import members


def steps(system: System, wanted: Wanted, request: Request, checkpoint: Checkpoint) -> Steps:
    weights, sizes = request.weights, request.sizes
    if weights is None or min(weights, default=0) < 0:
        raise GaveUp  # The cheapest set with the property needn't be minimal.
    if not sizes:
        return
    # Where elements are free, the size breaks ties, so that the cheapest set is minimal.
    scale = 1 if all(weights) else len(weights) + 1
    positive = [weight * scale or 1 for weight in weights]
    scope = Scope(sizes[-1], request.holding, excluded=request.excluded, smallest=sizes[0])
    bound = 0
    with closing(Search(system, wanted, scope, checkpoint)) as search:
        for finding in cheapest_first(search, positive):
            if finding.undecided:
                raise GaveUp
            bound = max(bound, (finding.least_cost or 0) // scale)
            rows = [] if finding.witness is None else [tuple(members(finding.witness))]
            yield Step(bound, search.new_work(), rows)
