"""Finding open sets with a SAT solver, once the walk has gone long without meeting one.

An open set has an element outside each no, and lacks an element of each yes. The solver gives a
smallest such set (implicit hitting sets: Davies and Bacchus, 2011). What it learns serves all later
sizes, so an empty size costs nothing. It is told only the answers that refute one of its sets.
"""

from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.minimal.walk import WalkNode
from witenum.strategies.tasks import Goal, Pause, Task
from witenum_oracles.constraints.sat.cheapest import Cheapest
from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.subsets import EMPTY, Subset, members, subset_of

# The solver's first cores rest on the first nos, which are poor, and can make later proofs endless.
# So it starts over after this much work without an open set, and then gets more by this factor.
_FIRST_PATIENCE, _MORE_PATIENCE = 30_000, 1.3
# Where a set of any size will do, no more work than this goes into finding a smallest.
_MOST_PATIENCE_FOR_SMALLEST = 200_000


class SolverWalk:
    """It stands in for the `Walk` of any `size`, with one open node at a time."""

    is_stuck = False

    def __init__(self, goal: Goal, knowledge: Knowledge) -> None:
        self.size = 0
        self.open: list[WalkNode] = []
        self._goal = goal
        self._knowledge = knowledge
        self._free = goal.universe & ~goal.holding
        # What the solver was told: an open set has one of the first, or lacks one of the second.
        self._rules: list[tuple[Subset, Subset]] = []
        self._patience: float = _FIRST_PATIENCE
        self._start_over()

    def _start_over(self) -> None:
        goal = self._goal
        self._fruitless_work = 0
        self._solver = SatSolver("cadical", goal.elements, goal.checkpoint)
        self._smallest = Cheapest(self._solver)
        # No smallest set has another element than these.
        self._named = EMPTY
        for rule in sorted(self._rules, key=lambda rule: (rule[0] | rule[1]).bit_count()):
            goal.checkpoint()
            self._tell(*rule)
        self._solver.prefer(range(-self._named.bit_length(), 0))
        self._solver.new_work()

    @property
    def cut_short(self) -> bool:
        return not self._smallest.exhausted

    @property
    def finished(self) -> bool:
        too_large = self._goal.holding.bit_count() + self._smallest.cost > self.size
        return too_large or self._smallest.exhausted

    def advance(self) -> Task:
        self.open = [node for node in self.open if not self._rule_out(node.held)]
        while not self.open and not self.finished:
            if self._fruitless_work > self._patience:
                self._patience *= _MORE_PATIENCE
                self._start_over()
            model = self._smallest.step()
            self._fruitless_work += self._solver.new_work()
            if model is not None:
                chosen = subset_of(literal - 1 for literal in model if literal > 0) & self._named
                if not self._rule_out(held := chosen | self._goal.holding):
                    self.open.append(WalkNode(held, EMPTY))
                    self._fruitless_work = 0
            yield Pause()

    def pass_over(self, node: WalkNode) -> None:
        if node in self.open:
            self.open.remove(node)
            self._require(~node.held, node.held)

    def _rule_out(self, subset: Subset) -> bool:
        """Tell the solver an answer that settles it, and return whether there is one."""
        if self._knowledge.nos.cover(subset):
            self._require(~self._knowledge.nos.largest_around(subset), EMPTY)
        elif (yes := self._knowledge.yeses.one_inside(subset)) is not None:
            self._require(EMPTY, yes)
        else:
            return False
        return True

    def _require(self, one_of: Subset, or_not_all_of: Subset) -> None:
        self._rules.append((one_of & self._free, or_not_all_of & self._free))
        self._tell(*self._rules[-1])

    def _tell(self, one_of: Subset, or_not_all_of: Subset) -> None:
        lacking = (-variable for variable in _variables(or_not_all_of))
        self._solver.add_clause([*_variables(one_of), *lacking])
        goal = self._goal
        any_size = goal.any_order and goal.size >= goal.universe.bit_count()
        if not any_size or self._patience < _MOST_PATIENCE_FOR_SMALLEST:
            for variable in _variables(one_of & ~self._named):
                self._smallest.add_soft(-variable)
        self._named |= one_of


def _variables(subset: Subset) -> list[int]:
    return [element + 1 for element in members(subset)]
