"""The back ends and the rankers of a Spec, the best first."""

from dataclasses import replace
from functools import partial

from witenum.problems.spec.circuit import AtMost, Circuit
from witenum.problems.spec.cut_sets import diagram_pass
from witenum.problems.spec.defining_clauses import defining_clauses
from witenum.problems.spec.lowering import CircuitEncoding
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.tight_pass import with_tight_pass
from witenum_oracles.constraints.two_solvers import with_cpsat_in_turns
from witenum_oracles.counting.clause_counter import ClauseCounter
from witenum_oracles.counting.counter import with_counter
from witenum_oracles.priced import model_rankers, with_priced_listing
from witenum_oracles.priced.rows import rows_of
from witenum_oracles.protocols import Backend
from witenum_oracles.ranking.ranker import Ranker

# A SAT solver needs no help with sums that are shorter than this.
_LONG_SUM = 8


def circuit_backends(circuit: Circuit) -> tuple[Backend, ...]:
    encoding = CircuitEncoding(circuit)
    sat, cpsat, *others = solver_backends(encoding, any_size=True)
    cpsat = with_tight_pass(cpsat)
    # CP-SAT adds weights up natively, and without helpers it lists without restarting.
    if circuit.has_weights and not circuit.has_helpers:
        first, second = with_priced_listing(cpsat, partial(rows_of, encoding)), sat
    elif any(
        isinstance(gate, AtMost) and len(gate.literals) >= _LONG_SUM for gate in circuit.gates
    ):
        first, second = with_cpsat_in_turns(sat, encoding), cpsat
    else:
        first, second = sat, cpsat
    first = replace(first, minimal_passes=(diagram_pass(circuit), *first.minimal_passes))
    counter = partial(ClauseCounter, partial(defining_clauses, circuit))
    return with_counter(first, counter), second, *others


def circuit_rankers(circuit: Circuit) -> tuple[Ranker, ...]:
    return model_rankers(CircuitEncoding(circuit), any_size=True)
