"""How far a run has got. All that changes during a run and outlives it is here."""

from collections.abc import Callable

from witenum.core.count import Count
from witenum.engine.amplification import ErrorBudget
from witenum.engine.meter import Limit, Meter
from witenum.engine.plan import Plan


class RunState:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.meter = Meter(plan.options)
        self.budget = ErrorBudget(plan.options.epsilon)
        # The name of what answers. A route that takes another method than the plan's sets it.
        self.backend = plan.backend.name
        self.found = 0
        # How many more witnesses `limit` allows. Those from the journal don't count.
        self.room = plan.options.limit
        # Each set that is undecided, and why.
        self.undecided: dict[tuple[int, ...], str] = {}
        self.complete = False
        self.complete_up_to: int | None = None
        self.stopped_by: Limit | None = None
        # From a route whose count is not simply the number found.
        self.count: Count | None = None
        # From a route that has them without a list: the number of witnesses, their counts by size
        # or by element, a sample of them, and the bounds on their number that its draws support.
        self.total: int | None = None
        self.tally: dict[int, int] | None = None
        self.sample: list[tuple[int, ...]] | None = None
        self.interval: tuple[int, int] | None = None
        # From `best`: the witnesses that are met but not proven to come next, and their costs.
        self.unproven: Callable[[], list[tuple[tuple[int, ...], float]]] = list
        # What listing has done so far, by which other methods get their turns.
        self.work = 0
        # The size being searched, and the share of its search that is settled, where known.
        self.size: int | None = None
        self.share: float | None = None

    @property
    def epsilon(self) -> float:
        """The chance that the result is wrong."""
        certain = self._plan.rates.exact and not self.budget.shares_taken
        return 0.0 if certain else self._plan.options.epsilon

    def settle(self, size: int) -> None:
        """The search is over for the sets of up to this size."""
        size = min([size, *(len(candidate) - 1 for candidate in self.undecided)])
        if size >= self._plan.definition.selection.sizes.start:
            self.complete_up_to = size

    def finish(self) -> None:
        self.settle(self._plan.definition.selection.sizes[-1])
        self.complete = not self.undecided
