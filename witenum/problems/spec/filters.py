"""Telling which of many sets meet a circuit's requirements."""

from collections.abc import Callable
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from witenum.core.definition import RowFilter, Verdicts
from witenum.problems.spec.circuit import AllOf, AtMost, Circuit, Gate
from witenum.problems.spec.lowering import CircuitEncoding
from witenum_oracles.constraints.backends import open_sat
from witenum_oracles.graph import Vertices
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import subset_of

# The most cells in a table of weights, and in the values of the rows that are judged at once.
_MOST_WEIGHTS = 2**25
_MOST_VALUES = 2**23
# The work for one set: of a solve, of a look-up in the table, and of each gate in the table.
_WORK_PER_SOLVE = 30
_WORK_PER_ROW = 0.03
_WORK_PER_GATE = 0.002


def open_filter(circuit: Circuit, checkpoint: Checkpoint) -> RowFilter:
    """The quickest that the circuit allows."""
    if circuit.has_helpers:
        return _SolverFilter(circuit, checkpoint)
    fits = len(_named(circuit)) * len(circuit.gates) <= _MOST_WEIGHTS
    return _TableFilter(circuit, checkpoint) if fits else _PlainFilter(circuit, checkpoint)


class _TableFilter:
    """For a circuit without helpers. Each gate is a bound on a sum, in whole numbers.

    A table has each element's weight in every gate, so a set of k elements costs k look-ups.
    """

    def __init__(self, circuit: Circuit, checkpoint: Checkpoint) -> None:
        self._checkpoint = checkpoint
        gates = [_as_sum(gate) for gate in [*circuit.gates, AllOf(tuple(circuit.required))]]
        elements = _named(circuit)
        # The elements that no gate names share the table's first row.
        self._lines = np.zeros(circuit.elements, np.intp)
        self._lines[elements] = np.arange(1, len(elements) + 1)
        kind = np.min_scalar_type(-2 - max(sum(gate.weights) for gate in gates))
        self._weights = np.zeros((len(elements) + 1, len(gates)), kind)
        self._bounds = np.array([[gate.bound] for gate in gates], kind)
        # For each gate that reads other gates: their numbers, and their weights.
        self._inputs: list[tuple[int, list[int], NDArray[np.int64]]] = []
        for number, gate in enumerate(gates):
            checkpoint()
            self._add(number, gate, circuit.elements)
        self.work_per_row = _WORK_PER_ROW + _WORK_PER_GATE * len(gates)

    def meets(self, rows: Vertices) -> Verdicts:
        return _in_steps(self._meets, rows, len(self._bounds))

    def close(self) -> None:
        pass

    def _meets(self, rows: Vertices) -> Verdicts:
        totals = np.zeros((len(rows), len(self._bounds)), self._weights.dtype)
        for column in self._lines.take(rows.T):
            totals += self._weights.take(column, axis=0)
        totals = np.ascontiguousarray(totals.T)
        values = totals <= self._bounds
        for number, gates, weights in self._inputs:
            self._checkpoint()
            totals[number] += np.einsum("i,ij", weights, values[gates].view(np.int8))
            values[number] = totals[number] <= self._bounds[number]
        return np.asarray(values[-1])

    def _add(self, number: int, gate: AtMost, elements: int) -> None:
        gates, weights = [], []
        for literal, weight in zip(gate.literals, gate.weights, strict=True):
            # A complement weighs its weight, less that much if the variable is true.
            signed = weight if literal > 0 else -weight
            self._bounds[number] += min(signed, 0)
            if abs(literal) <= elements:
                self._weights[self._lines[abs(literal) - 1], number] += signed
            else:
                gates.append(abs(literal) - elements - 1)
                weights.append(signed)
        if gates:
            self._inputs.append((number, gates, np.array(weights, self._weights.dtype)))


class _PlainFilter:
    """For a circuit whose table would be too large."""

    def __init__(self, circuit: Circuit, checkpoint: Checkpoint) -> None:
        self._check = lambda rows: circuit.check_rows(rows, checkpoint)
        self._width = circuit.elements + len(circuit.gates)
        self.work_per_row = circuit.check_work

    def meets(self, rows: Vertices) -> Verdicts:
        return _in_steps(self._check, rows, self._width)

    def close(self) -> None:
        pass


class _SolverFilter:
    """For any circuit: a solve for each set."""

    def __init__(self, circuit: Circuit, checkpoint: Checkpoint) -> None:
        model = CircuitEncoding(circuit).model(0, checkpoint)
        self._solver = open_sat("cadical", model, None, checkpoint)
        self._named = subset_of(_named(circuit))
        self.work_per_row: float = _WORK_PER_SOLVE + (self._named.bit_count() + model.helpers) / 2
        self._checkpoint = checkpoint

    def meets(self, rows: Vertices) -> Verdicts:
        verdicts = []
        for chosen in map(subset_of, rows.tolist()):
            self._checkpoint()
            verdicts.append(self._solver.solve(chosen, self._named & ~chosen) is not None)
        return np.array(verdicts, np.bool_)

    def close(self) -> None:
        self._solver.close()


def _named(circuit: Circuit) -> list[int]:
    """The elements that the outcome may depend on."""
    inputs = (gate.literals for gate in circuit.gates)
    variables = set(map(abs, chain(circuit.required, *inputs)))
    return sorted(each - 1 for each in variables if each <= circuit.elements)


def _in_steps(judge: Callable[[Vertices], Verdicts], rows: Vertices, width: int) -> Verdicts:
    step = 1 + _MOST_VALUES // width
    return np.concatenate([judge(rows[i : i + step]) for i in range(0, len(rows) or 1, step)])


def _as_sum(gate: Gate) -> AtMost:
    if isinstance(gate, AllOf):
        return AtMost(tuple(-each for each in gate.literals), (1,) * len(gate.literals), 0)
    assert isinstance(gate, AtMost)
    return gate
