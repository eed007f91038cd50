"""A weighted formula's own objective: the weight of the soft clauses that a model breaks."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from witenum.core.inputs import Formula
from witenum.core.objective import Exact, Objective, WeightedObjective
from witenum.problems.linear_costs import computed_objective
from witenum.problems.spec.weights import exact
from witenum_oracles.constraints.cpsat.costs import LinearCost, LinearTerm
from witenum_oracles.constraints.cpsat.ranking import RankedModel
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.methods import core_rankings
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members


def soft_objective(
    formula: Formula, over: tuple[int, ...], encoding: Callable[..., Encoding]
) -> Objective | None:
    """`encoding` takes a formula, `over`, and the variables that become the first helpers."""
    if formula.soft is None or not all(abs(weight) < math.inf for weight in formula.weights):
        return None
    weights = [exact("a soft clause's weight", weight) for weight in formula.weights]
    soft, places = list(zip(formula.soft, weights, strict=True)), {*over}
    is_decided = all(abs(literal) in places for clause, _ in soft for literal in clause)
    if is_decided and all(len(clause) == 1 for clause, _ in soft):
        costs: dict[int, Exact] = dict.fromkeys(over, 0)
        for [literal], weight in soft:
            costs[abs(literal)] += -weight if literal > 0 else weight
        return WeightedObjective(tuple(costs.values()), sum(w for [each], w in soft if each > 0))
    # Each soft clause gets a variable that is true exactly if the clause is broken.
    broken = range(formula.variables + 1, formula.variables + 1 + len(soft))
    clauses = list(formula.clauses)
    for variable, (clause, _) in zip(broken, soft, strict=True):
        clauses += [(variable, *clause), *((-variable, -literal) for literal in clause)]
    cost = LinearCost(tuple(LinearTerm(*each) for each in enumerate(weights, len(over))))
    model = RankedModel(encoding(Formula(broken.stop - 1, clauses), over, broken), cost=cost)
    objective = computed_objective(model, maximize=False)
    methods = *core_rankings(model.encoding, cost), *objective.methods
    objective = replace(objective, identity=(objective.identity, formula.soft), methods=methods)
    if not is_decided:
        return objective
    return replace(objective, cost_of=partial(_broken_weight, soft, over), work=10 + len(soft))


def _broken_weight(
    soft: Sequence[tuple[Sequence[int], Exact]],
    over: tuple[int, ...],
    chosen: Subset,
    checkpoint: Checkpoint,
) -> Exact:
    true = {over[index] for index in members(chosen)}
    return sum(w for clause, w in soft if not any((abs(v) in true) == (v > 0) for v in clause))
