"""A Spec's conditions as numbered gates.

Literals are as in the constraint language: the selectors come first, then one number for each
gate. A gate reads only lower numbers, so nothing here needs recursion, however deep a condition is.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from witenum_oracles.model import Model
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, flags


@dataclass(frozen=True)
class AllOf:
    literals: tuple[int, ...]


@dataclass(frozen=True)
class AtMost:
    literals: tuple[int, ...]
    bound: int


@dataclass
class Circuit:
    elements: int
    gates: list[AllOf | AtMost] = field(default_factory=list)
    required: list[int] = field(default_factory=list)

    def copy(self) -> "Circuit":
        return Circuit(self.elements, self.gates.copy(), self.required.copy())

    def add(self, gate: AllOf | AtMost) -> int:
        self.gates.append(gate)
        return self.elements + len(self.gates)

    def conjunction(self, literals: Iterable[int]) -> int:
        return self.add(AllOf(tuple(literals)))

    def disjunction(self, literals: Iterable[int]) -> int:
        return -self.conjunction(-literal for literal in literals)

    def gate(self, literal: int) -> AllOf | AtMost | None:
        """The gate behind a literal of either sign; None for a selector."""
        place = abs(literal) - self.elements - 1
        return self.gates[place] if place >= 0 else None

    def check(self, chosen: Subset) -> bool:
        values = [False, *map(bool, flags(chosen).ljust(self.elements, b"\0"))]

        def holds(literal: int) -> bool:
            return values[abs(literal)] == (literal > 0)

        for gate in self.gates:
            true = sum(map(holds, gate.literals))
            values.append(
                true == len(gate.literals) if isinstance(gate, AllOf) else true <= gate.bound
            )
        return all(map(holds, self.required))

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return _Lowering(self).model(checkpoint)


class _Lowering:
    """Plaisted and Greenbaum's encoding: a helper only implies the condition that it stands for.

    A requirement that is a plain clause or a plain count needs no helper at all.
    """

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._model = Model(circuit.elements)
        self._helpers: dict[int, int] = {}
        # A literal of the circuit that must hold, and the helper that calls for it, if any.
        self._pending: list[tuple[int, int | None]] = [(each, None) for each in circuit.required]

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
        if isinstance(gate, AtMost) and literal > 0:
            self._model.add_sum(gate.literals, high=gate.bound, when=when)
        elif isinstance(gate, AtMost):
            self._model.add_sum(gate.literals, low=gate.bound + 1, when=when)
        elif gate and literal > 0:
            self._pending += [(each, when) for each in gate.literals]
        else:
            clause = [self._stand_in(each) for each in self._alternatives(literal)]
            self._model.clauses.append(clause if when is None else [-when, *clause])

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

    def _stand_in(self, literal: int) -> int:
        if self._circuit.gate(literal) is None:
            return literal
        if literal not in self._helpers:
            self._helpers[literal] = self._model.new_bool()
            self._pending.append((literal, self._helpers[literal]))
        return self._helpers[literal]
