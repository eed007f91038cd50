"""The back ends that every declarative problem gets from its one encoding.

A solver's library is loaded only when an oracle is built on it.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.model_oracle import model_backend
from witenum_oracles.constraints.model_solver import ModelSolver
from witenum_oracles.protocols import Backend, BoundSteps, Checkpoint, Scope
from witenum_oracles.ranking.ranker import Ranker, Request, Steps
from witenum_oracles.ranking.sizes import size_by_size

if TYPE_CHECKING:
    from witenum_oracles.constraints.ilp.program import Program
    from witenum_oracles.constraints.sat.solver import SolverName


def solver_backends(
    encoding: Encoding, sat_solver: SolverName = "cadical", *, any_size: bool = False
) -> tuple[Backend, ...]:
    """`sat`, `cpsat` and `ilp`. With `any_size`, the model is the same at every size."""
    return (
        model_backend(
            "sat", encoding, partial(open_sat, sat_solver), any_size=any_size, is_sat=True
        ),
        model_backend("cpsat", encoding, open_cpsat, any_size=any_size),
        ilp_backend(encoding, any_size=any_size),
    )


def ilp_backend(encoding: Encoding, *, any_size: bool, base: Program | None = None) -> Backend:
    """With a `base`, the encoding's constraints are added to that program's."""
    backend = model_backend("ilp", encoding, partial(open_ilp, base), any_size=any_size)
    if not any_size:
        return backend
    # With a free size many witnesses take no solve, so one pass may end long before the sizes do.
    passes = tuple(replace(each, share=1) for each in backend.all_sizes_passes)
    sizes = partial(_ilp_sizes, base, encoding)
    return replace(backend, size_bounds=sizes, all_sizes_passes=passes)


def ilp_ranker(
    encoding: Encoding, *, any_size: bool, share: float = math.inf, base: Program | None = None
) -> Ranker:
    """Asked without weights, it ranks by the objective of `base`."""
    steps = partial(_ilp_steps, base, encoding)
    return Ranker("ilp", steps if any_size else partial(size_by_size, steps), share)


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


def _ilp_sizes(
    base: Program | None, encoding: Encoding, scope: Scope, checkpoint: Checkpoint
) -> BoundSteps:
    from witenum_oracles.constraints.ilp.sizes import size_bounds

    return size_bounds(base, encoding, scope, checkpoint)


def _ilp_steps(
    base: Program | None,
    encoding: Encoding,
    request: Request,
    checkpoint: Checkpoint,
) -> Steps:
    from witenum_oracles.constraints.ilp.ranking import ranked

    return ranked(base, encoding, request, checkpoint)
