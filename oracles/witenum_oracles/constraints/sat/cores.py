"""The smallest and the cheapest witnesses, from a search for cores, as in the MaxSAT solver RC2.

Where the smallest witness is large, a search of its size may never find one, though cores lead
straight to it. But each witness takes a solve of its own, so this is no way to a long list.
"""

import math
from collections.abc import Sequence
from contextlib import closing
from itertools import starmap

from witenum_oracles.constraints.cpsat.costs import LinearCost, LinearTerm
from witenum_oracles.constraints.derivation import Derivation
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.further import RuleReader, requested_model
from witenum_oracles.constraints.model import Model, encoding_work, restricted, selector, with_sizes
from witenum_oracles.constraints.model_solver import blocking
from witenum_oracles.constraints.sat.cheapest import Cheapest
from witenum_oracles.constraints.sat.compiler import load
from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, GaveUp, Row, Step, Steps


def smallest_size(model: Model, checkpoint: Checkpoint) -> Steps:
    """Rising bounds, up to the size of the smallest solution."""
    with closing(_cheapest_first(model, _ones(model), False, checkpoint)) as steps:
        for step in steps:
            yield step._replace(rows=[])
            if step.rows:
                return
    yield Step(bound=math.inf)


def smallest_first(encoding: Encoding, request: Request, checkpoint: Checkpoint) -> Steps:
    """Minimal is judged among the sets that hold `request.holding`."""
    largest = request.sizes[-1]
    model = restricted(encoding.model(largest, checkpoint), request.holding, request.excluded)
    if model.sums or model.weighted_sums:  # Cores are slow to see through those.
        raise GaveUp
    with closing(_cheapest_first(model, _ones(model), request.minimal, checkpoint)) as steps:
        for step in steps:
            if step.bound > largest:
                return
            yield step.keeping(lambda row: len(row) in request.sizes)


def ranked(
    encoding: Encoding, cost: LinearCost | None, request: Request, checkpoint: Checkpoint
) -> Steps:
    """`cost` is on the model's variables, from 0. Without it, the request has weights."""
    cost = cost or LinearCost(tuple(starmap(LinearTerm, enumerate(request.weights or ()))))
    model = requested_model(encoding, request, checkpoint)
    model = restricted(model, request.holding, request.excluded)
    if model.weighted_sums or cost.is_rounded:
        raise GaveUp
    model = with_sizes(model, request.scope)
    yield Step(encoding_work(model, None))
    weights = dict(zip((each.variable + 1 for each in cost.terms), cost.coefficients, strict=True))
    steps = _cheapest_first(model, weights, False, checkpoint, request.known, RuleReader(request))
    with closing(steps):
        for step in steps:
            bound = cost.constant + cost.unit * step.bound
            yield step._replace(bound=bound, costs=[bound] * len(step.rows))


def _ones(model: Model) -> dict[int, int]:
    return dict.fromkeys(range(1, model.elements + 1), 1)


def _cheapest_first(
    model: Model,
    weights: dict[int, int],
    skips_supersets: bool,
    checkpoint: Checkpoint,
    known: Sequence[Row] = (),
    rules: RuleReader | None = None,
) -> Steps:
    """Each witness but the `known` ones. Its step's bound is the weight of its true variables."""
    with closing(SatSolver("cadical", model.variables, checkpoint)) as solver:
        load(solver, model, checkpoint)
        among = 0 if skips_supersets else model.elements
        solver.add_clauses(blocking(row, among) for row in known)
        # Cores would show only one at a time that there is no solution at all.
        if solver.quick_verdict([]) is False:
            return
        cheapest = _weighed(solver, model, weights, checkpoint)
        while not cheapest.exhausted:
            if rules and rules.has_new:
                if (new := rules.new()).weighted_sums:
                    raise GaveUp
                load(solver, new, checkpoint)
            for work in cheapest.rising():
                yield Step(work, bound=cheapest.cost)
            if cheapest.found is not None:
                row = tuple(value - 1 for value in cheapest.found[: model.elements] if value > 0)
                yield Step(len(row), [row], bound=cheapest.cost)
                if not (rules and rules.has_new):  # A new rule nearly always forbids it.
                    solver.add_clause(blocking(row, among))


def _weighed(
    solver: SatSolver, model: Model, weights: dict[int, int], checkpoint: Checkpoint
) -> Cheapest:
    """Forced elements are paid for at once. As cores they would take a solve each."""
    has_units = any(len(clause) == 1 and clause[0] > 0 for clause in model.clauses)
    forced = set(map(selector, Derivation(model, checkpoint).forced() if has_units else ()))
    cheapest = Cheapest(solver)
    for variable, weight in weights.items():
        if weight < 0 or variable in forced:
            cheapest.cost += weight
        if weight and variable not in forced:
            cheapest.add_soft(-variable if weight > 0 else variable, abs(weight))
    return cheapest
