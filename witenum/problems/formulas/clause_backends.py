"""The back ends and methods of a problem whose model is only clauses, whatever the size."""

from collections.abc import Sequence
from functools import partial

from witenum.core.definition import Selection
from witenum.problems.solver_rankings import rankings_in_turns
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.methods import solver_methods
from witenum_oracles.counting.clause_counter import ClauseCounter
from witenum_oracles.counting.counter import counter_method
from witenum_oracles.counting.preparation import Cnf
from witenum_oracles.methods import Method
from witenum_oracles.native import build_kernel
from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, Oracle, Scope


def clause_backends(encoding: Encoding, *, native_first: bool = True) -> tuple[Backend, ...]:
    """For an encoding without helpers."""
    sat, *others = solver_backends(encoding, any_size=True)
    native = Backend("native", EVERY_ABILITY, partial(_build_native, encoding), threaded=True)
    return (native, sat, *others) if native_first else (sat, native, *others)


def clause_methods(
    encoding: Encoding,
    backends: Sequence[Backend],
    elements: int,
    selection: Selection,
    loading_work: int = 0,
) -> tuple[Method, ...]:
    return (
        *solver_methods(backends, loading_work),
        *rankings_in_turns(backends, elements, selection.minimal),
        clause_counter(encoding, beside_a_kernel=backends[0].threaded),
    )


def clause_counter(
    encoding: Encoding, *, beside_a_kernel: bool = True, empty: bool = True
) -> Method:
    """For an encoding that has only clauses, and the same ones at every size above 0.

    `empty` says whether the empty set is a witness if it satisfies them.
    """
    open_counter = partial(ClauseCounter, partial(_cnf, encoding), empty=empty)
    return counter_method("components", open_counter, beside_a_kernel=beside_a_kernel)


def _cnf(encoding: Encoding, checkpoint: Checkpoint) -> Cnf:
    model = encoding.model(1, checkpoint)
    assert not any([model.sums, model.weighted_sums])
    return Cnf(model.elements, model.variables, model.clauses)


def _build_native(encoding: Encoding, scope: Scope, checkpoint: Checkpoint) -> Oracle:
    model = encoding.model(scope.size, checkpoint)
    assert not any([model.helpers, model.sums, model.weighted_sums])
    arguments = model.elements, model.clauses
    oracle = build_kernel("clauses", model.elements, arguments, scope, checkpoint)
    oracle.set_up = model.literals
    return oracle
