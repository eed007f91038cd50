"""The back ends that every declarative problem gets from its one encoding."""

from witenum_oracles.encoding import Encoding
from witenum_oracles.protocols import Backend
from witenum_oracles.sat import SolverName, sat_backend


def solver_backends(encoding: Encoding, sat_solver: SolverName = "cadical") -> tuple[Backend, ...]:
    return (sat_backend(encoding, sat_solver),)
