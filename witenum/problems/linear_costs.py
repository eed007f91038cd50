"""A cost that reads more than the selectors, so that CP-SAT must find its best for each witness."""

from functools import partial

from witenum.core.objective import ComputedObjective
from witenum_oracles.constraints.cpsat.ranking import RankedModel
from witenum_oracles.protocols import Checkpoint, Cost
from witenum_oracles.subsets import Subset

# Loading a model and solving it.
_WORK = 3_000


def computed_objective(model: RankedModel, maximize: bool) -> ComputedObjective:
    """If it is maximized, the model's cost is the negated one."""
    assert model.cost
    return ComputedObjective(
        partial(_cost_of, model, -1 if maximize else 1),
        (
            str(model.cost.constant),
            [(each.variable, str(each.weight)) for each in model.cost.terms],
        ),
        maximize,
        model.methods,
        work=_WORK,
    )


def _cost_of(model: RankedModel, sign: int, witness: Subset, checkpoint: Checkpoint) -> Cost:
    return sign * model.least_cost(witness, checkpoint)
