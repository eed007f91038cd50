"""The `sat` back end: one incremental PySAT solver, restricted to a set by assumptions."""

from functools import partial
from typing import Literal, TypeAlias

from witenum_oracles.encoding import Encoding
from witenum_oracles.model_oracle import ModelOracle
from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, Oracle, Scope

# Minicard counts natively, which wins where propagation does the work. CaDiCaL gets counts as
# clauses, and wins where a proof must reason about them. Gluecard looks at its budget too seldom
# to be stopped in time, and Kissat ignores assumptions.
SolverName: TypeAlias = Literal["minicard", "cadical"]


def sat_backend(encoding: Encoding, solver: SolverName = "cadical") -> Backend:
    return Backend("sat", EVERY_ABILITY, partial(_build, encoding, solver))


def _build(encoding: Encoding, solver: SolverName, scope: Scope, checkpoint: Checkpoint) -> Oracle:
    from witenum_oracles.sat.search import SatSearch

    return ModelOracle(encoding, partial(SatSearch, solver), scope, checkpoint)
