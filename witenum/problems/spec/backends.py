"""The back ends of a Spec, the best first."""

from dataclasses import replace
from functools import partial

from witenum.problems.spec.circuit import Circuit
from witenum.problems.spec.cut_sets import diagram_pass
from witenum.problems.spec.defining_clauses import defining_clauses
from witenum.problems.spec.lowering import CircuitEncoding
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.counting.clause_counter import ClauseCounter
from witenum_oracles.counting.counter import with_counter
from witenum_oracles.protocols import Backend


def circuit_backends(circuit: Circuit) -> tuple[Backend, ...]:
    sat, cpsat, *others = solver_backends(CircuitEncoding(circuit), any_size=True)
    # CP-SAT adds weights up natively, and without helpers it lists without restarting.
    adds_weights = circuit.has_weights and not circuit.has_helpers
    first, second = (cpsat, sat) if adds_weights else (sat, cpsat)
    first = replace(first, minimal_passes=(diagram_pass(circuit), *first.minimal_passes))
    counter = partial(ClauseCounter, partial(defining_clauses, circuit))
    return with_counter(first, counter), second, *others
