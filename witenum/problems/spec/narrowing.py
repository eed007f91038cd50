"""`Spec.of`: another problem's witnesses, less those that fail a circuit's requirements."""

from dataclasses import replace
from functools import partial

from witenum.core.definition import Check, Definition, Requirements, RowFilter, RowsCheck, Verdicts
from witenum.problems.spec.circuit import Circuit
from witenum.problems.spec.lowering import CircuitEncoding
from witenum_oracles.constraints.joining import joined
from witenum_oracles.constraints.methods import solver_methods
from witenum_oracles.graph import Vertices
from witenum_oracles.methods import Method, Serves, lazily
from witenum_oracles.protocols import Ability, Backend, Checkpoint, Scope
from witenum_oracles.subsets import Subset


def narrowed(base: Definition, circuit: Circuit) -> Definition:
    """What is minimal or near the best is judged by the base alone, so its oracles stay."""
    if not circuit.required:
        return base
    further = CircuitEncoding(circuit).model(0, lambda: None)
    requirements = Requirements(partial(_open_filter, circuit), circuit.check, model=further)
    own = replace(
        base,
        identity=(*base.identity, ("Spec.of", *circuit.as_data())),
        bare_identity=partial(_bare_identity, base, circuit),
        methods=tuple(each for each in base.methods if each.serves is not Serves.TOTALS),
    )
    if base.selection.minimal or base.near_best or not base.check:
        return replace(own, requirements=requirements)

    solvers = {each.name: both for each in base.backends if (both := joined(each, further))}
    requirements = replace(requirements, met_by=tuple(solvers))
    first = base.backends[0]
    if solvers and first.name not in solvers and Ability.LISTING in first.abilities:
        pays = lazily("witenum.problems.spec.probing", "solver_pays", base, circuit)
        requirements = replace(requirements, solver_pays=pays)
    backends = tuple(solvers.get(each.name, each) for each in base.backends)
    by_rows = None if circuit.has_helpers else base.check_rows
    return replace(
        own,
        requirements=requirements,
        backends=backends,
        methods=_methods(own, backends) if solvers else own.methods,
        check=partial(_check, base.check, circuit),
        check_rows=by_rows and partial(_check_rows, by_rows, circuit),
        check_work=base.check_work + circuit.check_work
        if by_rows
        else max(base.check_work, circuit.step_work),
    )


def _methods(base: Definition, backends: tuple[Backend, ...]) -> tuple[Method, ...]:
    """The solvers' listings are made anew. Rankings get the requirements with their request."""
    stay = (e for e in base.methods if e.backend == "native" or e.serves is Serves.RANKING)
    return *(each for each in solver_methods(backends) if each.serves is not Serves.RANKING), *stay


def _bare_identity(base: Definition, circuit: Circuit) -> tuple[object, ...]:
    own = base.bare_identity() if base.bare_identity else base.identity
    return *own, ("Spec.of", *circuit.bare().as_data())


def _check(base: Check, circuit: Circuit, chosen: Subset, checkpoint: Checkpoint) -> bool:
    return base(chosen, checkpoint) and circuit.check(chosen, checkpoint)


def _check_rows(
    base: RowsCheck, circuit: Circuit, rows: Vertices, checkpoint: Checkpoint
) -> Verdicts:
    verdicts = base(rows, checkpoint)
    verdicts[verdicts.copy()] = circuit.check_rows(rows[verdicts], checkpoint)
    return verdicts


def _open_filter(circuit: Circuit, scope: Scope, checkpoint: Checkpoint) -> RowFilter:
    from witenum.problems.spec.filters import open_filter  # It needs NumPy.

    return open_filter(circuit, checkpoint)
