"""From a circuit to clauses for the counter.

This is Tseitin's encoding: a helper is true exactly when its gate is. So its value follows from the
elements', and the counter may branch on it, which is what splits a sum into pieces.
"""

from itertools import accumulate

from witenum.problems.spec.circuit import AllOf, AtMost, Circuit
from witenum_oracles.counting.preparation import Cnf
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import subset_of

# A sum takes a helper for each amount that may be missing at each term. With more, listing wins.
_MOST_HELPERS = 10_000


def defining_clauses(circuit: Circuit, checkpoint: Checkpoint) -> Cnf | None:
    """None if the sums have too many values."""
    clauses = _Clauses(circuit)
    for variable in circuit.needed():
        checkpoint()
        if not clauses.define(variable, checkpoint):
            return None
    return clauses.cnf()


class _Clauses:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._variables = circuit.elements
        self._of_gate: dict[int, int] = {}
        # The helpers that depend on a free one, and so don't follow from the elements.
        self._hidden: set[int] = set()
        self._true = self._new_helper()
        self._clauses = [[self._true]]

    def define(self, variable: int, checkpoint: Checkpoint) -> bool:
        gate = self._circuit.gate(variable)
        if isinstance(gate, AllOf):
            inputs = list(map(self._literal, gate.literals))
            output = self._new_helper(*inputs)
            self._clauses += [[-output, each] for each in inputs]
            self._clauses.append([output, *(-each for each in inputs)])
        elif isinstance(gate, AtMost):
            output = -self._exceeds(gate, checkpoint)
        else:
            self._hidden.add(output := self._new_helper())
        self._of_gate[variable] = output
        return bool(output) and self._variables - self._circuit.elements <= _MOST_HELPERS

    def cnf(self) -> Cnf:
        elements, required = self._circuit.elements, self._circuit.required
        helpers = range(elements + 1, self._variables + 1)
        defined = subset_of(each - 1 for each in helpers if each not in self._hidden)
        clauses = self._clauses + [[self._literal(each)] for each in required]
        return Cnf(elements, self._variables, clauses, defined)

    def _exceeds(self, gate: AtMost, checkpoint: Checkpoint) -> int:
        """A literal for the sum's being above its bound, or 0 if that takes too many helpers."""
        # For each term, the most that it and those after it can weigh, and what they may have to.
        most = list(accumulate(reversed(gate.weights), initial=0))[::-1]
        amounts, helpers = [{gate.bound + 1}], 0
        for place, weight in enumerate(gate.weights):
            checkpoint()
            amounts[place] = {each for each in amounts[place] if 0 < each <= most[place]}
            amounts.append(amounts[place] | {each - weight for each in amounts[place]})
            if (helpers := helpers + len(amounts[place])) > _MOST_HELPERS:
                return 0
        reach: dict[int, int] = {}

        def reaches(amount: int) -> int:
            return reach.get(amount, self._true if amount <= 0 else -self._true)

        for place in reversed(range(len(gate.weights))):
            term, weight = self._literal(gate.literals[place]), gate.weights[place]
            reach = {
                amount: self._either(reaches(amount), term, reaches(amount - weight))
                for amount in sorted(amounts[place])
            }
        return reaches(gate.bound + 1)

    def _either(self, without: int, term: int, with_it: int) -> int:
        """A helper for `without | (term & with_it)`, where `without` implies `with_it`."""
        output = self._new_helper(without, term, with_it)
        self._clauses += [[-without, output], [-term, -with_it, output]]
        self._clauses += [[-output, with_it], [-output, without, term]]
        return output

    def _new_helper(self, *inputs: int) -> int:
        self._variables += 1
        if not self._hidden.isdisjoint(map(abs, inputs)):
            self._hidden.add(self._variables)
        return self._variables

    def _literal(self, literal: int) -> int:
        own = self._of_gate.get(abs(literal), abs(literal))
        return own if literal > 0 else -own
