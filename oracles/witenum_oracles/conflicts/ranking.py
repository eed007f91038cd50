"""The cheapest conflicts or repairs by their elements' weights, without listing the others."""

from contextlib import closing

from witenum_oracles.conflicts.cheapest_first import cheapest_first
from witenum_oracles.conflicts.findings import Findings
from witenum_oracles.conflicts.system import System, Wanted
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, GaveUp, Steps
from witenum_oracles.subsets import subset_of


def steps(system: System, wanted: Wanted, request: Request, checkpoint: Checkpoint) -> Steps:
    weights = request.weights
    if weights is None or min(weights, default=0) < 0:
        raise GaveUp  # The cheapest set with the property needn't be minimal.
    # Where elements are free, the size breaks ties, so that the cheapest set is minimal.
    scale = 1 if all(weights) else len(weights) + 1
    positive = [weight * scale or 1 for weight in weights]
    with closing(Findings(system, wanted, request.scope, checkpoint)) as search:
        search.to_avoid += map(subset_of, request.known)
        for step in cheapest_first(search, positive):
            if step.undecided:
                raise GaveUp
            yield step._replace(bound=max(step.bound, 0) // scale)
