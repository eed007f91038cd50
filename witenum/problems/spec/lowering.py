"""From a circuit to the constraint language.

This is Plaisted and Greenbaum's encoding: a helper only implies the condition that it stands for.
A requirement that is a plain clause or a plain sum needs no helper at all.
"""

from dataclasses import dataclass

from witenum.problems.spec.circuit import AllOf, AtMost, Circuit, Free
from witenum_oracles.constraints.model import Model, WeightedSum
from witenum_oracles.protocols import Checkpoint


@dataclass(frozen=True)
class CircuitEncoding:
    circuit: Circuit
    # Further literals. Those of group i are required only if the model's helper i is true.
    switched: tuple[tuple[int, ...], ...] = ()
    # Positive literals of different gates, or negative ones of gates that aren't `Free`. The next
    # helpers imply these, in order, and equal the `Free` ones.
    exposed: tuple[int, ...] = ()

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return _Lowering(self).model(checkpoint)


class _Lowering:
    def __init__(self, encoding: CircuitEncoding) -> None:
        self._circuit = circuit = encoding.circuit
        self._model = Model(circuit.elements)
        self._helpers: dict[int, int] = {}
        # A literal of the circuit that must hold, and the helper that calls for it, if any.
        self._pending: list[tuple[int, int | None]] = [(each, None) for each in circuit.required]
        for group in encoding.switched:
            switch = self._model.new_bool()
            self._pending += [(each, switch) for each in group]
        for literal in encoding.exposed:
            self._stand_in(literal)

    def model(self, checkpoint: Checkpoint) -> Model:
        done = set()
        while self._pending:
            checkpoint()
            if (demand := self._pending.pop()) not in done:
                done.add(demand)
                self._enforce(*demand)
        return self._model

    def _enforce(self, literal: int, when: int | None) -> None:
        gate = self._circuit.gate(literal)
        if isinstance(gate, AtMost):
            self._add_sum(gate if literal > 0 else _opposite(gate), when)
        elif isinstance(gate, AllOf) and literal > 0:
            self._pending += [(each, when) for each in gate.literals]
        else:
            alternatives = self._alternatives(literal)
            gates = [each for each in alternatives if not self._is_variable(each)]
            if when is None and len(alternatives) == 2 and len(gates) == 1:
                # An implication: its premise can guard the conclusion itself.
                [other] = set(alternatives) - set(gates)
                self._pending.append((gates[0], -self._stand_in(other)))
                return
            clause = [self._stand_in(each) for each in alternatives]
            self._model.clauses.append(clause if when is None else [-when, *clause])

    def _add_sum(self, gate: AtMost, when: int | None) -> None:
        # Each of these is true whenever its literal is, so the sum is never underestimated.
        literals = tuple(-self._stand_in(-each) for each in gate.literals)
        if set(gate.weights) <= {1}:
            self._model.add_sum(literals, high=gate.bound, when=when)
        else:
            self._model.weighted_sums.append(WeightedSum(literals, gate.weights, gate.bound, when))

    def _alternatives(self, literal: int) -> list[int]:
        """The literals of a disjunction, with those of nested disjunctions in their place."""
        alternatives, seen, pending = [], set(), [literal]
        while pending:
            if (each := pending.pop()) in seen:
                continue
            seen.add(each)
            gate = self._circuit.gate(each)
            if isinstance(gate, AllOf) and each < 0:
                pending += [-inner for inner in gate.literals]
            else:
                alternatives.append(each)
        return alternatives

    def _is_variable(self, literal: int) -> bool:
        return not isinstance(self._circuit.gate(literal), AllOf | AtMost)

    def _stand_in(self, literal: int) -> int:
        """A literal of the model that implies this one of the circuit."""
        gate = self._circuit.gate(literal)
        if gate is None:
            return literal
        if isinstance(gate, Free) and literal < 0:
            return -self._stand_in(-literal)
        if literal not in self._helpers:
            self._helpers[literal] = self._model.new_bool()
            if not isinstance(gate, Free):
                self._pending.append((literal, self._helpers[literal]))
        return self._helpers[literal]


def _opposite(gate: AtMost) -> AtMost:
    complements = tuple(-literal for literal in gate.literals)
    return AtMost(complements, gate.weights, sum(gate.weights) - gate.bound - 1)
