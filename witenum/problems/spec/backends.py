"""The back ends and the methods of a Spec, the best first."""

from functools import partial

from witenum.problems.solver_rankings import model_rankings
from witenum.problems.spec.circuit import AtMost, Circuit
from witenum.problems.spec.cut_sets import diagram_methods
from witenum.problems.spec.defining_clauses import defining_clauses
from witenum.problems.spec.lowering import CircuitEncoding
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.methods import solver_methods
from witenum_oracles.constraints.two_solvers import two_solvers
from witenum_oracles.counting.counter import counter_method
from witenum_oracles.counting.libraries import clause_counters
from witenum_oracles.counting.sums import SumTable
from witenum_oracles.methods import Method
from witenum_oracles.priced import priced_listing
from witenum_oracles.priced.rows import rows_of
from witenum_oracles.protocols import Backend

# A SAT solver needs no help with sums that are shorter than this.
_LONG_SUM = 8


def circuit_methods(circuit: Circuit) -> tuple[tuple[Backend, ...], tuple[Method, ...]]:
    encoding, methods = CircuitEncoding(circuit), diagram_methods(circuit)
    backends = sat, cpsat, ilp = solver_backends(encoding, any_size=True)
    # CP-SAT adds weights up natively, and without helpers it lists without restarting.
    if circuit.has_weights and not circuit.has_helpers:
        backends = cpsat, sat, ilp
        methods += priced_listing(partial(rows_of, encoding), cpsat)
    elif any(
        isinstance(gate, AtMost) and len(gate.literals) >= _LONG_SUM for gate in circuit.gates
    ):
        backends = two_solvers(encoding), *backends
    counters = clause_counters(partial(defining_clauses, circuit), beside_a_kernel=False)
    if not circuit.has_helpers:
        table = partial(SumTable, partial(rows_of, encoding))
        counters += (counter_method("table of sums", table, beside_a_kernel=False),)
    return backends, (*methods, *solver_methods(backends), *model_rankings(encoding), *counters)
