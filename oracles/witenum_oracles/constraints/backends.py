"""The back ends that every declarative problem gets from its one encoding.

A solver's library is loaded only when an oracle is built on it.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.constraints.model_solver import ModelSolver
from witenum_oracles.protocols import Backend, Checkpoint

if TYPE_CHECKING:
    from witenum_oracles.constraints.ilp.program import Program
    from witenum_oracles.constraints.sat.solver import SolverName


def solver_backends(
    encoding: Encoding, sat_solver: SolverName = "cadical", *, any_size: bool = False
) -> tuple[Backend, ...]:
    """`sat`, `cpsat` and `ilp`. With `any_size`, the model is the same at every size."""
    return (
        ModelRecipe(encoding, partial(open_sat, sat_solver), any_size, is_sat=True).backend("sat"),
        ModelRecipe(encoding, open_cpsat, any_size).backend("cpsat"),
        ilp_backend(encoding, any_size=any_size),
    )


def ilp_backend(encoding: Encoding, *, any_size: bool, base: Program | None = None) -> Backend:
    """With a `base`, the encoding's constraints are added to that program's."""
    return ModelRecipe(encoding, partial(open_ilp, base), any_size, program=base).backend("ilp")


def open_sat(
    name: SolverName, model: Model, size: int | None, checkpoint: Checkpoint
) -> ModelSolver:
    from witenum_oracles.constraints.sat.search import SatSearch

    return SatSearch(name, model, size, checkpoint)


def open_cpsat(model: Model, size: int | None, checkpoint: Checkpoint) -> ModelSolver:
    from witenum_oracles.constraints.cpsat.search import CpSatSearch

    return CpSatSearch(None, model, size, checkpoint)


def open_ilp(
    base: Program | None, model: Model, size: int | None, checkpoint: Checkpoint
) -> ModelSolver:
    from witenum_oracles.constraints.ilp.search import IlpSearch

    return IlpSearch(base, model, size, checkpoint)
