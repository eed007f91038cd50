"""The back ends that every declarative problem gets from its one encoding."""

from witenum_oracles.cpsat import open_cpsat
from witenum_oracles.encoding import Encoding
from witenum_oracles.model_oracle import model_backend
from witenum_oracles.protocols import Backend
from witenum_oracles.sat import SolverName, sat_opener


def solver_backends(
    encoding: Encoding, sat_solver: SolverName = "cadical", *, any_size: bool = False
) -> tuple[Backend, ...]:
    """`sat` and `cpsat`. With `any_size`, the encoding's model is the same at every size."""
    return (
        model_backend("sat", encoding, sat_opener(sat_solver), any_size=any_size),
        model_backend("cpsat", encoding, open_cpsat, any_size=any_size),
    )
