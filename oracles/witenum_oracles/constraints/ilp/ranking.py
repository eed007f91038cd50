"""What every ranking of a program works with, and the plainest of them: the loop of cuts."""

import math
from collections.abc import Callable, Generator

from witenum_oracles.constraints.further import RuleReader, both_models, model_of
from witenum_oracles.constraints.ilp.costs import Costs
from witenum_oracles.constraints.ilp.enumeration import Enumeration
from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.lowering import lowered
from witenum_oracles.constraints.ilp.nodes import Node, Nodes
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.constraints.ilp.solver import Outcome, Pausing, Unbounded
from witenum_oracles.constraints.model import Model
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, Cost, GaveUp, Row, Step, Steps, Unsuitable
from witenum_oracles.rules import Rule, tightest
from witenum_oracles.subsets import below, subset_of
from witenum_oracles.work import mapped


class Ranking:
    """A request's program in HiGHS, and the witnesses that one method has met in it."""

    def __init__(
        self, base: Program | None, model: Model, request: Request, checkpoint: Checkpoint
    ) -> None:
        self.rules = RuleReader(request)
        if self.rules.has_new:
            model = both_models(model, self.rules.new(), range(model.elements), checkpoint)
        self.model, self.request, self.checkpoint = model, request, checkpoint
        self.program = program = lowered(base, model, request.sizes, checkpoint)
        self.costs = Costs.of(program) if request.weights is None else Costs(request.weights)
        self.nodes = Nodes(program, model.elements, checkpoint)
        self.nodes.set_costs(self.costs.coefficients)
        self.root = Node(request.holding, request.excluded)
        # The sets that need no further look, in the order in which they were met.
        self.met = dict.fromkeys(request.known)
        self._new: dict[Row, float] = {}
        self._later_rules: list[Rule] = []
        self._told = 0

    def take_new_rules(self) -> None:
        """Rows slow each solve down, so a cut or a rule that a new rule implies is dropped."""
        if not self.rules.has_new:
            return
        nodes, new = self.nodes, self.rules.unread()
        self.met = {row: None for row in self.met if all(rule.admits(row) for rule in new)}
        self._later_rules += new
        if any(rule.subject for rule in new):
            nodes.keep_rows(len(self.program.rows))
            new = self._later_rules = tightest(self._later_rules)
        model = model_of(new, nodes.elements)
        nodes.add_rows(lowered(None, model, range(nodes.elements + 1), self.checkpoint).rows)

    def add(self, values: Vector) -> None:
        """A solution that is the cheapest for its witness."""
        if (row := self.nodes.witness(values)) not in self.met:
            self.met[row], self._new[row] = None, self.costs.cost(values)

    def look_at(self, row: Row, *, only_if_easy: bool = False) -> None:
        """Add this set at its least cost, if it is a witness. Easy is without an integer solve."""
        if row in self.met:
            return
        nodes, chosen = self.nodes, subset_of(row)
        only = Node(chosen, below(nodes.elements) & ~chosen)
        outcome = nodes.relax(only)
        values = nodes.rounded(outcome.values) if outcome.verdict else None
        if values is None and only_if_easy:
            return
        if values is None and outcome.verdict is not False:
            outcome = nodes.solve(only)
            values = outcome.values if outcome.verdict else None
        if outcome.verdict is None:
            raise GaveUp
        if values is not None:
            self.add(values)
        self.met[row] = None

    def step(self, bound: Cost = -math.inf, other_work: int = 0) -> Step:
        """With the witnesses and HiGHS's work since the last step."""
        new, self._new = self._new, {}
        work, self._told = self.nodes.work - self._told, self.nodes.work
        return Step(work + other_work, list(new), bound=bound, costs=list(new.values()))

    def in_steps(self, solve: Pausing) -> Generator[Step, None, Outcome]:
        return mapped(lambda _: self.step(), solve)


def ranked(
    search: Callable[[Ranking], Steps],
    base: Program | None,
    model: Model,
    request: Request,
    checkpoint: Checkpoint,
) -> Steps:
    try:
        yield from search(Ranking(base, model, request, checkpoint))
    except (Unsuitable, Unbounded):
        raise GaveUp from None  # The listing will meet the same fault, and report it.


def loop_of_cuts(ranking: Ranking) -> Steps:
    """Solve, forbid that witness and those that were met on the way to it, and solve again."""
    nodes, seen = ranking.nodes, set[Row]()

    def paused(_: None) -> Step:
        met = nodes.exact.incumbent()
        if met.verdict and (row := nodes.witness(met.values)) not in seen:
            seen.add(row)
            ranking.look_at(row, only_if_easy=True)
        return ranking.step()

    while True:
        ranking.take_new_rules()
        try:
            solve = mapped(paused, nodes.solve_in_steps(ranking.root, ranking.met))
            if (outcome := (yield from ranking.rules.until_new(solve))) is None:
                continue
        except Unbounded:
            raise
        except Exception:
            # A limit ends the run, and the solver's best so far may be all that it has to show.
            if (met := nodes.exact.incumbent()).verdict:
                ranking.add(met.values)
                yield ranking.step()
            raise
        if outcome.verdict is None:
            raise GaveUp
        if not outcome.verdict:
            return
        ranking.add(outcome.values)
        _add_ties(ranking, outcome.values)
        nodes.exact.least_cost = outcome.cost
        yield ranking.step(ranking.costs.bound(outcome.cost))


def _add_ties(ranking: Ranking, optimum: Vector) -> None:
    """Each selector that can change at no cost gives another optimum, without a solve."""
    nodes = ranking.nodes
    lower, upper = nodes.bounds(ranking.root)
    is_idle = (lower < upper) & (nodes.exact.costs[: nodes.elements] == 0)
    if is_idle.any():
        is_idle &= Enumeration(nodes.exact, nodes.elements).switchable(optimum)
    for element in is_idle.nonzero()[0]:
        tie = optimum.copy()
        tie[element] = 1 - tie[element]
        ranking.add(tie)
