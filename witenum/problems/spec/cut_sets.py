"""A Spec's minimal witnesses through a decision diagram, as for the cut sets of a fault tree."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from witenum.problems.spec.circuit import AllOf, AtMost, Circuit
from witenum_oracles.diagrams import USUAL_WORK
from witenum_oracles.methods import Method, Request, Serves, lazily
from witenum_oracles.protocols import Checkpoint, Step
from witenum_oracles.subsets import Subset, members
from witenum_oracles.turns import ALONE, MAJOR
from witenum_oracles.work import Work

if TYPE_CHECKING:
    from witenum_oracles.diagrams.functions import Function, Functions


def diagram_methods(circuit: Circuit) -> tuple[Method, ...]:
    """Where a diagram fits, it beats the solver by far. Where it doesn't, it soon gives up."""
    row = "diagram", "diagram", Serves.ASCENDING, partial(_steps, "listed", circuit), MAJOR
    listing = Method(*row, head_start=_head_start, minimal=True, always_under_auto=True)
    counting = replace(listing, serves=Serves.TOTALS, start=partial(_steps, "counted", circuit))
    return (
        replace(listing, share=ALONE, pays=_is_wanted_in_any_order),
        replace(listing, pays=_needs_rows),
        replace(counting, can=_needs_no_rows),
    )


def _steps(
    function: str, circuit: Circuit, request: Request, checkpoint: Checkpoint
) -> Generator[Step, None, Any]:
    steps = lazily("witenum_oracles.diagrams.oracle", function)  # It needs OxiDD and NumPy.
    formula = CircuitFormula(circuit, request.excluded, checkpoint)
    return (yield from steps(formula, request, checkpoint))


def _head_start(request: Request) -> int:
    return USUAL_WORK


def _needs_no_rows(request: Request) -> bool:
    return request.counting


def _needs_rows(request: Request) -> bool:
    return not request.counting


def _is_wanted_in_any_order(request: Request) -> bool:
    return request.order == "any" and not (request.counting or request.is_bounded)


class CircuitFormula:
    """The circuit's requirements, with the excluded elements false.

    Variables take their levels in depth-first order, which keeps those of one gate together. A
    gate's shared inputs go first, and among equals the deepest (Malik and others, 1988).
    """

    def __init__(self, circuit: Circuit, excluded: Subset, checkpoint: Checkpoint) -> None:
        self._circuit = circuit
        self._excluded = {element + 1 for element in members(excluded)}
        self._uses = Counter(map(abs, circuit.required))
        self._depths = [0] * (circuit.elements + 1)
        for gate in circuit.gates:
            checkpoint()
            inputs = list(map(abs, gate.literals))
            self._uses.update(inputs)
            self._depths.append(max((self._depths[each] + 1 for each in inputs), default=0))
        self._required = self._flattened(circuit.required)
        # By the circuit's numbers: each variable's level, and each gate's inputs.
        self._levels: dict[int, int] = {}
        self._inputs: dict[int, list[int]] = {}
        # For each requirement, the helpers that no earlier one reads.
        self._new_helpers = [self._visit(literal, checkpoint) for literal in self._required]
        self.elements = [each - 1 if each <= circuit.elements else None for each in self._levels]
        # The literals whose truth can help to meet a requirement.
        helping = set(self._required)
        for number in sorted(self._inputs, reverse=True):
            direction = -1 if isinstance(circuit.gate(number), AtMost) else 1
            for sign in (1, -1):
                if sign * number in helping:
                    helping.update(sign * direction * each for each in self._inputs[number])
        self.monotone = {level for each, level in self._levels.items() if -each not in helping}

    def function(self, functions: Functions) -> Work[Function]:
        built = dict.fromkeys(self._excluded, functions.false)
        built |= {number: functions.variable(level) for number, level in self._levels.items()}

        def function_of(literal: int) -> Function:
            return built[literal] if literal > 0 else ~built[-literal]

        for number in sorted(self._inputs):
            gate, inputs = self._circuit.gate(number), map(function_of, self._inputs[number])
            if isinstance(gate, AtMost):
                terms = zip(inputs, gate.weights, strict=True)
                built[number] = yield from functions.at_most(terms, gate.bound)
            else:
                built[number] = yield from functions.all_of(inputs)
        # Backward, so that a helper is dropped as soon as all that reads it has been taken in.
        result, pending = functions.true, []
        for literal, helpers in zip(self._required[::-1], self._new_helpers[::-1], strict=True):
            pending.append(function_of(literal))
            if helpers:
                result, pending = (yield from functions.all_of([result, *pending])), []
            for level in reversed(helpers):
                result = yield from functions.exists(level, result)
        return (yield from functions.all_of([result, *pending]))

    def _visit(self, literal: int, checkpoint: Checkpoint) -> list[int]:
        """Take in what the literal reads, and return the levels of the new helpers."""
        helpers, pending = [], [abs(literal)]
        while pending:
            number = pending.pop()
            if number in self._levels or number in self._inputs or number in self._excluded:
                continue
            checkpoint()
            gate = self._circuit.gate(number)
            if isinstance(gate, AllOf | AtMost):
                inputs = (
                    self._flattened(gate.literals) if isinstance(gate, AllOf) else gate.literals
                )
                self._inputs[number] = list(inputs)
                pending += sorted(map(abs, reversed(inputs)), key=self._urgency)
            else:
                self._levels[number] = len(self._levels)
                if gate:
                    helpers.append(self._levels[number])
        return helpers

    def _urgency(self, number: int) -> tuple[bool, int]:
        return self._uses[number] > 1, self._depths[number]

    def _flattened(self, literals: Iterable[int]) -> list[int]:
        """A conjunction's literals, with those of `a & b & c` as three. Shared gates stay whole."""
        flat, pending = [], list(literals)[::-1]
        while pending:
            literal = pending.pop()
            gate = self._circuit.gate(literal)
            if isinstance(gate, AllOf) and literal > 0 and self._uses[literal] == 1:
                pending += reversed(gate.literals)
            else:
                flat.append(literal)
        return flat
