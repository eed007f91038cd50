"""The `sat` back end: one incremental PySAT solver, restricted to a set by assumptions."""

from functools import partial
from typing import Literal, TypeAlias

from witenum_oracles.model import Model
from witenum_oracles.model_solver import ModelSolver, OpenSolver
from witenum_oracles.protocols import Checkpoint

# Minicard counts natively, which wins where propagation does the work. CaDiCaL gets counts as
# clauses, and wins where a proof must reason about them. Gluecard looks at its budget too seldom
# to be stopped in time, and Kissat ignores assumptions.
SolverName: TypeAlias = Literal["minicard", "cadical"]


def sat_opener(name: SolverName) -> OpenSolver:
    return partial(_open, name)


def _open(name: SolverName, model: Model, size: int | None, checkpoint: Checkpoint) -> ModelSolver:
    from witenum_oracles.sat.search import SatSearch

    return SatSearch(name, model, size, checkpoint)
