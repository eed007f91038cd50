"""The back ends of a problem whose model is only clauses on the elements, whatever the size."""

from functools import partial

from witenum_oracles.constraints.backends import open_sat, solver_backends
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.passes import with_sat_standing_in
from witenum_oracles.counting.clause_counter import ClauseCounter
from witenum_oracles.counting.counter import with_counter
from witenum_oracles.counting.preparation import Cnf
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, Oracle, Scope


def clause_backends(encoding: Encoding, *, native_first: bool = True) -> tuple[Backend, ...]:
    sat, *others = solver_backends(encoding, any_size=True)
    # A solver rules sizes out for it, and stands in where any few witnesses will do.
    build = partial(_build_native, encoding)
    native = Backend("native", EVERY_ABILITY, build, threaded=True, size_bounds=sat.size_bounds)
    native = with_sat_standing_in(native, encoding, partial(open_sat, "cadical"))
    native = with_clause_counter(native, encoding)
    return (native, sat, *others) if native_first else (sat, native, *others)


def with_clause_counter(backend: Backend, encoding: Encoding, *, empty: bool = True) -> Backend:
    """For an encoding that has only clauses, and the same ones at every size above 0.

    `empty` says whether the empty set is a witness if it satisfies them.
    """
    return with_counter(backend, partial(ClauseCounter, partial(_cnf, encoding), empty=empty))


def _cnf(encoding: Encoding, checkpoint: Checkpoint) -> Cnf:
    model = encoding.model(1, checkpoint)
    assert not any([model.sums, model.weighted_sums])
    return Cnf(model.elements, model.variables, model.clauses)


def _build_native(encoding: Encoding, scope: Scope, checkpoint: Checkpoint) -> Oracle:
    model = encoding.model(scope.size, checkpoint)
    assert not any([model.helpers, model.sums, model.weighted_sums])
    backend = native_backend("clauses", model.elements, model.elements, model.clauses)
    return backend.build(scope, checkpoint)
