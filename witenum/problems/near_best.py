"""The witnesses of another problem that cost nearly as little as its best."""

from dataclasses import replace

from witenum.core.definition import NearBest
from witenum.core.objective import ComputedObjective, Objective
from witenum.problems.objectives import AnyCost, objective_of, share
from witenum.problems.problem import FixedProblem, Problem, definition_of


def near_best(
    problem: Problem,
    within: float,
    *,
    minimize: AnyCost | None = None,
    maximize: AnyCost | None = None,
) -> Problem:
    """The witnesses of `problem` whose cost is within this share of the best, such as 0.02 for 2%.

    The cost is given as to `best`, and becomes the new problem's own objective. Each run finds the
    best cost for itself, under its limits.

    >>> import networkx as nx, witenum
    >>> trios = witenum.problems.clique(nx.les_miserables_graph(), k=3)
    >>> witenum.count(near_best(trios, 0.5, maximize="weight")).value
    8
    """
    base = definition_of(problem)
    near = NearBest(base, objective_of(problem, minimize, maximize), share("within", within))
    own = "near_best", _identity(near.objective), near.within
    return FixedProblem(
        replace(
            base,
            identity=(*base.identity, own),
            bare_identity=None,
            requirements=None,
            near_best=near,
            methods=(),
            objective=near.objective,
        )
    )


def _identity(objective: Objective) -> object:
    """A function has none. A journal then keeps only the base's list, which any cost can use."""
    if isinstance(objective, ComputedObjective):
        return objective.identity, objective.maximize
    return objective.weights, objective.pairs, objective.constant, objective.maximize
