"""The conditions and sums that users combine with operators."""

from __future__ import annotations

import heapq
import itertools
import reprlib
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NoReturn, SupportsFloat, TypeAlias

from witenum.core.objective import Exact
from witenum.core.universe import is_boolean
from witenum.errors import InputError
from witenum.problems.spec.circuit import Circuit
from witenum.problems.spec.weights import at_most, exact

Operand: TypeAlias = "Term | SupportsFloat"

_PARENTHESES = "put each comparison in parentheses, as in a | (spec.count(...) >= 1)"


class Term:
    """A number that depends on the chosen set. Compare it to get a condition."""

    # NumPy's scalars then leave `weight * term` to the term.
    __array_ufunc__ = None

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit

    def __add__(self, other: Operand) -> Total:
        return self._plus(1, other)

    def __sub__(self, other: Operand) -> Total:
        return self._plus(-1, other)

    def __rsub__(self, other: Operand) -> Total:
        return -self + other

    def __neg__(self) -> Total:
        return self * -1

    def __mul__(self, factor: SupportsFloat) -> Total:
        return Total(self._circuit, [(_factor(factor), self)])

    def __truediv__(self, divisor: SupportsFloat) -> Total:
        return self * (1 / Fraction(_factor(divisor)))

    __radd__, __rmul__ = __add__, __mul__

    def __le__(self, other: Operand) -> Condition:
        return (self - other)._is_negative(or_zero=True)

    def __lt__(self, other: Operand) -> Condition:
        return (self - other)._is_negative(or_zero=False)

    def __ge__(self, other: Operand) -> Condition:
        return ~(self < other)

    def __gt__(self, other: Operand) -> Condition:
        return ~(self <= other)

    def __eq__(self, other: Operand) -> Condition:  # type: ignore[override]
        return (self <= other) & (self >= other)

    def __ne__(self, other: Operand) -> Condition:  # type: ignore[override]
        return ~(self == other)

    def _plus(self, sign: int, other: Operand) -> Total:
        if isinstance(other, Term):
            _require_same(self._circuit, other._circuit)
            return Total(self._circuit, [(1, self), (sign, other)])
        return Total(self._circuit, [(1, self)], sign * exact("a term or a bound", other))


class Condition(Term):
    """Something that is true or false of a chosen set. In a sum it counts as 1 or 0."""

    def __init__(self, circuit: Circuit, literal: int) -> None:
        super().__init__(circuit)
        self._literal = literal

    def __invert__(self) -> Condition:
        return Condition(self._circuit, -self._literal)

    def __and__(self, other: Condition | bool) -> Condition:
        return Condition(self._circuit, self._circuit.conjunction(self._with(other)))

    def __or__(self, other: Condition | bool) -> Condition:
        return Condition(self._circuit, self._circuit.disjunction(self._with(other)))

    def __xor__(self, other: Condition | bool) -> Condition:
        return (self | other) & ~(self & other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __eq__(self, other: Operand) -> Condition:  # type: ignore[override]
        if isinstance(other, Condition):
            return ~(self ^ other)
        return super().__eq__(other)

    def implies(self, other: Condition | bool) -> Condition:
        """The condition that `other` holds if this one does."""
        return ~self | other

    def __bool__(self) -> NoReturn:
        raise InputError(
            "a condition has no truth value yet: write a & b, a | b and ~a for and, or and not; "
            "spec.all(...) and spec.any(...) for all and any; (a <= x) & (x <= b) for a <= x <= b"
        )

    def __repr__(self) -> str:
        return "<a condition>"

    def _with(self, other: Condition | bool) -> tuple[int, int]:
        return self._literal, literal_of(self._circuit, other)


class Total(Term):
    """A sum that depends on the chosen set. Compare it to get a condition, or rank by it."""

    # It is flattened only when it is compared, so that `sum` over n terms takes linear time.
    def __init__(
        self, circuit: Circuit, parts: Iterable[tuple[Exact, Term]], constant: Exact = 0
    ) -> None:
        super().__init__(circuit)
        self._parts = tuple(parts)
        self._constant = constant
        depths = [part._depth for _, part in self._parts if isinstance(part, Total)]
        self._depth: int = max(depths, default=0) + 1

    def __bool__(self) -> NoReturn:
        raise InputError("a sum has no truth value; compare it, as in spec.count(...) >= 1")

    def __and__(self, other: Any = None) -> NoReturn:
        raise InputError(f"a sum is no condition: compare it, and {_PARENTHESES}")

    __or__ = __xor__ = __rand__ = __ror__ = __rxor__ = __invert__ = __and__

    def __repr__(self) -> str:
        return "<a sum>"

    def _is_negative(self, *, or_zero: bool) -> Condition:
        weights, constant = self._flattened()
        gate = at_most(weights, -constant, strictly=not or_zero)
        return Condition(self._circuit, self._circuit.add(gate))

    def _flattened(self) -> tuple[dict[int, Exact], Exact]:
        weights: defaultdict[int, Exact] = defaultdict(int)
        constant: Exact = 0
        # The deepest first, so that a sum that is used many times is opened once.
        factors: dict[int, Exact] = {id(self): 1}
        # Ties go by the order of writing, since a journal knows a cost by the order of its terms.
        unopened, places = [(-self._depth, 0, self)], itertools.count(1)
        while unopened:
            *_, total = heapq.heappop(unopened)
            factor = factors.pop(id(total))
            constant += factor * total._constant
            for multiple, part in total._parts:
                weight = factor * multiple
                if isinstance(part, Condition):
                    weights[abs(part._literal)] += weight if part._literal > 0 else -weight
                    constant += 0 if part._literal > 0 else weight
                elif isinstance(part, Total):
                    if id(part) not in factors:
                        heapq.heappush(unopened, (-part._depth, next(places), part))
                    factors[id(part)] = factors.get(id(part), 0) + weight
        return weights, constant


def linear_form(circuit: Circuit, term: Term) -> tuple[dict[int, Exact], Exact]:
    """The weight of each of the circuit's variables that has one, and a constant."""
    _require_same(circuit, term._circuit)
    weights, constant = (term + 0)._flattened()
    return {variable: weight for variable, weight in weights.items() if weight}, constant


def literal_of(circuit: Circuit, condition: object) -> int:
    if isinstance(condition, Condition):
        _require_same(circuit, condition._circuit)
        return condition._literal
    if is_boolean(condition):
        return circuit.conjunction(()) if condition else circuit.disjunction(())
    if isinstance(condition, Total):
        raise InputError(f"a sum is no condition: compare it, and {_PARENTHESES}")
    raise InputError(
        f"expected a condition, not {reprlib.repr(condition)}; spec[e] says that e is chosen; "
        f"{_PARENTHESES}"
    )


def _factor(value: object) -> Exact:
    if isinstance(value, Term):
        raise InputError(
            "a Spec's terms can be multiplied and divided only by numbers; "
            "write a & b for the product of two conditions"
        )
    return exact("a weight", value)


def _require_same(circuit: Circuit, other: Circuit) -> None:
    if circuit is not other:
        raise InputError("these conditions belong to different Specs; build each from its own")
