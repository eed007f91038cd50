"""What the passes on a solver share: a solver for a range of sizes, and how they report."""

from collections.abc import Iterator
from dataclasses import replace

from witenum_oracles.constraints.model import Model, restricted, with_sizes
from witenum_oracles.constraints.model_solver import ModelSolver, OpenSolver, Pause, Row, undecided
from witenum_oracles.protocols import Batch, Checkpoint, NoVerdict, Scope
from witenum_oracles.subsets import EMPTY

# Larger batches cost less for each witness, and hold witnesses back for longer.
_MOST_WORK_PER_BATCH = 20_000
# What Python does with a witness, for each of its elements.
_WORK_PER_ELEMENT = 0.5


class FreeSize:
    """A solver for a scope's sizes, less its excluded elements. `holding` is left to each solve."""

    def __init__(
        self, model: Model, open_solver: OpenSolver, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self.model = model
        within = with_sizes(restricted(model, EMPTY, scope.excluded), scope)
        self.solver = open_solver(within, None, checkpoint)


def in_batches(solver: ModelSolver, steps: Iterator[list[Row] | Pause]) -> Iterator[Batch]:
    """The first witness goes out at once, and later ones in growing batches."""
    rows: list[Row] = []
    work = enough = 0
    try:
        for step in steps:
            if isinstance(step, Pause):
                work += step
            else:
                rows += step
                work += solver.new_work() + int(_WORK_PER_ELEMENT * sum(map(len, step)))
            if work >= enough or isinstance(step, Pause) or not solver.pauses_often:
                yield Batch(len(rows), rows, last=False, work=work)
                enough = min(enough + work, _MOST_WORK_PER_BATCH) if rows else enough
                rows, work = [], 0
    except NoVerdict as reason:
        yield replace(undecided(reason), count=len(rows), rows=rows)
    else:
        yield Batch(len(rows), rows, last=True, work=work + solver.new_work())
