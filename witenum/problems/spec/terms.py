"""The conditions and counts that users combine with operators."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass
from typing import NoReturn

from witenum.arguments import whole_number
from witenum.errors import InputError
from witenum.problems.spec.circuit import AtMost, Circuit


@dataclass(frozen=True, eq=False, repr=False)
class Condition:
    """Something that is true or false of a chosen set."""

    _circuit: Circuit
    _literal: int

    def __invert__(self) -> Condition:
        return Condition(self._circuit, -self._literal)

    def __and__(self, other: Condition | bool) -> Condition:
        return Condition(self._circuit, self._circuit.conjunction(self._with(other)))

    def __or__(self, other: Condition | bool) -> Condition:
        return Condition(self._circuit, self._circuit.disjunction(self._with(other)))

    def __xor__(self, other: Condition | bool) -> Condition:
        return (self | other) & ~(self & other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __eq__(self, other: Condition | bool) -> Condition:  # type: ignore[override]
        return ~(self ^ other)

    def __ne__(self, other: Condition | bool) -> Condition:  # type: ignore[override]
        return self ^ other

    def implies(self, other: Condition | bool) -> Condition:
        return ~self | other

    def __bool__(self) -> NoReturn:
        raise InputError(
            "a condition has no truth value yet: write a & b, a | b and ~a for and, or and not; "
            "spec.all(...) and spec.any(...) for all and any; (a <= x) & (x <= b) for a <= x <= b"
        )

    def _with(self, other: Condition | bool) -> tuple[int, int]:
        return self._literal, literal_of(self._circuit, other)


@dataclass(frozen=True, eq=False, repr=False)
class Total:
    """A number that depends on the chosen set: how many of some literals are true."""

    _circuit: Circuit
    _literals: tuple[int, ...]

    def __le__(self, other: Total | int) -> Condition:
        return self._exceeds_by_at_most(0, other)

    def __lt__(self, other: Total | int) -> Condition:
        return self._exceeds_by_at_most(-1, other)

    def __ge__(self, other: Total | int) -> Condition:
        return ~(self < other)

    def __gt__(self, other: Total | int) -> Condition:
        return ~(self <= other)

    def __eq__(self, other: Total | int) -> Condition:  # type: ignore[override]
        return (self <= other) & (self >= other)

    def __ne__(self, other: Total | int) -> Condition:  # type: ignore[override]
        return ~(self == other)

    def __bool__(self) -> NoReturn:
        raise InputError("a count has no truth value; compare it, as in spec.count(...) >= 1")

    def _exceeds_by_at_most(self, margin: int, other: Total | int) -> Condition:
        if isinstance(other, Total):
            _require_same(self._circuit, other._circuit)
            # Subtracting a literal is adding its complement, less one.
            literals = (*self._literals, *(-literal for literal in other._literals))
            gate = AtMost(literals, margin + len(other._literals))
        else:
            gate = AtMost(self._literals, margin + whole_number("a bound", other, least=None))
        return Condition(self._circuit, self._circuit.add(gate))


def literal_of(circuit: Circuit, condition: object) -> int:
    if isinstance(condition, Condition):
        _require_same(circuit, condition._circuit)
        return condition._literal
    if isinstance(condition, bool):
        return circuit.conjunction(()) if condition else circuit.disjunction(())
    if isinstance(condition, Total):
        raise InputError(
            "a count is no condition: compare it, and put the comparison in parentheses, "
            "as in a | (spec.count(...) >= 1)"
        )
    raise InputError(
        f"expected a condition, not {reprlib.repr(condition)}; spec[e] says that e is chosen"
    )


def _require_same(circuit: Circuit, other: Circuit) -> None:
    if circuit is not other:
        raise InputError("these conditions belong to different Specs; build each from its own")
