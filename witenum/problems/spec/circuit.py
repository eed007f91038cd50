"""A Spec's conditions as numbered gates.

Literals are as in the constraint language: the selectors come first, then one number for each
gate. A gate reads only lower numbers, so nothing here needs recursion, however deep a condition is.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from witenum.core.definition import Verdicts
from witenum_oracles.graph import Vertices
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, flags

# The work of `check` for each literal and element, and how many times less `check_rows` takes.
_WORK_PER_LITERAL = 0.3
_SPEED_OF_ROWS = 200


@dataclass(frozen=True)
class AllOf:
    literals: tuple[int, ...]


@dataclass(frozen=True)
class AtMost:
    """The true literals weigh at most `bound`. Weights are positive; no variable occurs twice."""

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    bound: int


@dataclass(frozen=True)
class Free:
    """A helper, which a solution may set as it likes. It reads no literals."""

    literals: tuple[int, ...] = ()


Gate: TypeAlias = AllOf | AtMost | Free


@dataclass
class Circuit:
    elements: int
    gates: list[Gate] = field(default_factory=list)
    required: list[int] = field(default_factory=list)

    def copy(self) -> Circuit:
        return Circuit(self.elements, self.gates.copy(), self.required.copy())

    def add(self, gate: Gate) -> int:
        self.gates.append(gate)
        return self.elements + len(self.gates)

    def conjunction(self, literals: Iterable[int]) -> int:
        return self.add(AllOf(tuple(literals)))

    def disjunction(self, literals: Iterable[int]) -> int:
        return -self.conjunction(-literal for literal in literals)

    def gate(self, literal: int) -> Gate | None:
        """The gate behind a literal of either sign; None for a selector."""
        place = abs(literal) - self.elements - 1
        return self.gates[place] if place >= 0 else None

    @property
    def has_helpers(self) -> bool:
        return any(isinstance(gate, Free) for gate in self.gates)

    @property
    def has_weights(self) -> bool:
        return any(isinstance(gate, AtMost) and set(gate.weights) - {1} for gate in self.gates)

    @property
    def step_work(self) -> float:
        """Of one step of `check`."""
        inputs = sum(5 + len(gate.literals) for gate in self.gates if not isinstance(gate, Free))
        return _WORK_PER_LITERAL * (20 + self.elements + inputs)

    @property
    def check_work(self) -> float:
        """Of `check_rows` for one row or, with helpers, of one step of `check`."""
        return self.step_work / (1 if self.has_helpers else _SPEED_OF_ROWS)

    def as_data(self) -> tuple[Any, ...]:
        """What journals know it by. The length of a gate's tuple tells its kind."""
        return list(map(_as_data, self.gates)), self.required

    def needed(self) -> list[int]:
        """The numbers of the gates on which a requirement depends, ascending."""
        read = set(map(abs, self.required))
        for number in range(self.elements + len(self.gates), self.elements, -1):
            if number in read and (gate := self.gate(number)):
                read.update(map(abs, gate.literals))
        return sorted(number for number in read if number > self.elements)

    def bare(self) -> Circuit:
        """Without the gates that no requirement reads, such as those of a cost."""
        kept = self.needed()
        numbers = {old: new for new, old in enumerate(kept, self.elements + 1)}
        numbers |= {-old: -new for old, new in numbers.items()}

        def renumbered(literals: Iterable[int]) -> tuple[int, ...]:
            return tuple([numbers.get(each, each) for each in literals])

        gates = [self.gates[number - self.elements - 1] for number in kept]
        gates = [replace(gate, literals=renumbered(gate.literals)) for gate in gates]
        return Circuit(self.elements, gates, list(renumbered(self.required)))

    def check(self, chosen: Subset, checkpoint: Checkpoint) -> bool:
        """Plain backtracking over the helpers, which stops as soon as the outcome is certain."""
        helpers = sum(isinstance(gate, Free) for gate in self.gates)
        branches: list[list[bool]] = [[]]
        while branches:
            checkpoint()
            settings = branches.pop()
            [outcome] = self.outcomes(chosen, [self.required], settings)
            if outcome:
                return True
            if outcome is None and len(settings) < helpers:
                branches += [[*settings, True], [*settings, False]]
        return False

    def check_rows(self, rows: Vertices, checkpoint: Checkpoint) -> Verdicts:
        """For a circuit without helpers."""
        import numpy as np

        values = np.zeros((1 + self.elements + len(self.gates), len(rows)), np.bool_)
        values[rows + 1, np.arange(len(rows))[:, None]] = True

        def truths(literals: Iterable[int]) -> Verdicts:
            signed = np.fromiter(literals, np.int64)
            return np.not_equal(values[abs(signed)], signed[:, None] < 0)

        for number, gate in enumerate(self.gates, self.elements + 1):
            checkpoint()
            assert not isinstance(gate, Free)
            if isinstance(gate, AllOf):
                values[number] = truths(gate.literals).all(axis=0)
            else:
                weights = np.array(gate.weights, np.int64)
                values[number] = np.einsum("i,ij", weights, truths(gate.literals)) <= gate.bound
        return np.asarray(truths(self.required).all(axis=0))

    def outcomes(
        self, chosen: Subset, groups: Iterable[Iterable[int]], settings: Iterable[bool] = ()
    ) -> list[bool | None]:
        """Are all of a group's literals true? With only the first helpers set, that may be None."""
        values: list[bool | None] = [None, *map(bool, flags(chosen).ljust(self.elements, b"\0"))]
        remaining = iter(settings)

        def value(literal: int) -> bool | None:
            positive = values[abs(literal)]
            return None if positive is None else positive == (literal > 0)

        def all_of(literals: Iterable[int]) -> bool | None:
            seen = set(map(value, literals))
            return False if False in seen else None if None in seen else True

        for gate in self.gates:
            if isinstance(gate, Free):
                values.append(next(remaining, None))
            elif isinstance(gate, AllOf):
                values.append(all_of(gate.literals))
            else:
                terms = list(zip(map(value, gate.literals), gate.weights, strict=True))
                least = sum(weight for true, weight in terms if true)
                most = sum(weight for true, weight in terms if true is not False)
                values.append(None if least <= gate.bound < most else most <= gate.bound)
        return list(map(all_of, groups))


def _as_data(gate: Gate) -> tuple[Any, ...]:
    if isinstance(gate, AtMost):
        return gate.literals, gate.weights, gate.bound
    return (gate.literals,) if isinstance(gate, AllOf) else ()
