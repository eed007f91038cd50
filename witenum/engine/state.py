"""How far a run has got. All that changes during a run and outlives it is here."""

import math
from collections.abc import Callable

from witenum.engine.amplification import ErrorBudget
from witenum.engine.meter import Limit, Meter
from witenum.engine.plan import Plan
from witenum.engine.verbs import Ranking
from witenum_oracles.methods import Method
from witenum_oracles.protocols import Cost, Row
from witenum_oracles.subsets import EMPTY


class RunState:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.meter = Meter(plan.options)
        self.budget = ErrorBudget(plan.options.epsilon)
        # What gave the latest result or, until there is one, took the latest step.
        self.method: Method | None = None
        self.found = 0
        # How many more witnesses `limit` lets a listing find. The journal's don't count.
        self.room = None if isinstance(plan.verb, Ranking) else plan.options.limit
        # Each set that is undecided, and why.
        self.undecided: dict[Row, str] = {}
        # By callee: why its nos may be a mistake of the user's, or None once it has said yes.
        self.doubts: dict[str, str | None] = {}
        # Until a list by size has given a witness, this gives those that its passes have met.
        self.met: Callable[[], list[Row]] = list
        # A search that a ranking's weights steer has found every witness that is lighter.
        self.ranked = -math.inf
        # The masking elements that the run has traced.
        self.masking = EMPTY
        self.complete = False
        self.complete_up_to: int | None = None
        self.stopped_by: Limit | None = None
        # The size being searched, and the share of its search that is settled, where known.
        self.size: int | None = None
        self.share: float | None = None

    @property
    def epsilon(self) -> float:
        """The chance that the result is wrong."""
        certain = self._plan.rates.exact and not self.budget.shares_taken
        return 0.0 if certain else self._plan.options.epsilon

    def settle(self, bound: Cost) -> None:
        """The search is over for the sets that are smaller than this."""
        sizes = self._plan.definition.selection.sizes
        size = min([bound - 1, sizes[-1], *(len(candidate) - 1 for candidate in self.undecided)])
        if size >= sizes.start:
            self.complete_up_to = int(size)

    def finish(self) -> None:
        self.settle(math.inf)
        self.complete = not self.undecided
