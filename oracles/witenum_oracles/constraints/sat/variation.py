"""Enough witnesses to show every element that is in some and not in others."""

from contextlib import closing

from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.further import requested_model
from witenum_oracles.constraints.model import restricted, with_sizes
from witenum_oracles.constraints.sat.compiler import load
from witenum_oracles.constraints.sat.solver import SatSolver
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, GaveUp, Row, Step, Steps

# Larger steps cost less for each witness, and give the journal less to keep when a run is stopped.
_WITNESSES_PER_STEP = 32
# Telling the solver which values to try first takes as long as a solve, so it must gain as much.
_MANY_FLIPS = 8


def one_by_one(encoding: Encoding, request: Request, checkpoint: Checkpoint) -> Steps:
    """Ask for the other value of each element. An answer settles all the elements that it flips."""
    model = requested_model(encoding, request, checkpoint)
    if model.weighted_sums:
        raise GaveUp
    model = with_sizes(restricted(model, request.holding, request.excluded), request.scope)
    with closing(SatSolver("cadical", model.variables, checkpoint)) as solver:
        load(solver, model, checkpoint)
        # A model lacks the last variables if they are in no clause.
        solver.add_clauses([each, -each] for each in range(model.elements + 1)[1:][-1:])
        rows: list[Row] = []
        # The literals that are true in all models so far, and not yet proven to be so in all.
        unsure: set[int] | None = None
        while unsure is None or unsure:
            asked = [-unsure.pop()] if unsure else []
            while (verdict := solver.quick_verdict(asked)) is None:
                yield Step(solver.new_work(), rows, bound=0)
                rows = []
            if not verdict:
                solver.add_clause([-each for each in asked])
                unsure = unsure or set()
                continue
            values = solver.model()[: model.elements]
            rows.append(tuple([each - 1 for each in values if each > 0]))
            before, unsure = unsure, set(values) if unsure is None else unsure.intersection(values)
            if before is None or len(before) - len(unsure) > _MANY_FLIPS:
                # A settled element that is true may keep an unsure one false.
                solver.prefer([*range(-model.elements, 0), *(-each for each in unsure)])
            if len(rows) == _WITNESSES_PER_STEP:
                yield Step(solver.new_work(), rows, bound=0)
                rows = []
        yield Step(solver.new_work(), rows, bound=0)
