"""The back ends that every declarative problem gets from its one encoding.

A solver's library is loaded only when an oracle is built on it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.constraints.model_solver import ModelSolver, OpenSolver
from witenum_oracles.methods import lazily
from witenum_oracles.protocols import Backend

if TYPE_CHECKING:
    from witenum_oracles.constraints.ilp.program import Program
    from witenum_oracles.constraints.sat.solver import SolverName

_SOLVERS = "witenum_oracles.constraints"
# Each is an `OpenSolver`: the first once it has a solver's name, and the last a base or None.
open_sat: Callable[..., ModelSolver] = lazily(f"{_SOLVERS}.sat.search", "SatSearch")
open_cpsat: OpenSolver = lazily(f"{_SOLVERS}.cpsat.search", "CpSatSearch", None)
open_ilp: Callable[..., ModelSolver] = lazily(f"{_SOLVERS}.ilp.search", "IlpSearch")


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
