"""The `cpsat` back end: OR-Tools' CP-SAT, restricted to a set by fixing domains."""

from witenum_oracles.model import Model
from witenum_oracles.model_solver import ModelSolver
from witenum_oracles.protocols import Checkpoint


def open_cpsat(model: Model, size: int | None, checkpoint: Checkpoint) -> ModelSolver:
    from witenum_oracles.cpsat.search import CpSatSearch

    return CpSatSearch(None, model, size, checkpoint)
