"""What a model's equations say about divisibility, stated so that CP-SAT sees it without presolve.

Its search tries the values of 2x = 2y + 1 one by one. So Euclid's algorithm changes variables until
an equation has one unknown integer left, as in the Omega test (Pugh, 1991). What remains is a
condition on Booleans and on the integers that are left of earlier equations, which are all narrow.
It is added to the model. It follows from the equations, so the solutions stay the same.
"""

import copy
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import Any, TypeAlias

from ortools.sat.python.cp_model import CpModel

from witenum_oracles.constraints.cpsat.compiler import add_linear
from witenum_oracles.constraints.model import MOST_WEIGHT

# The coefficient of each variable, in a sum that is zero. The constant is that of `_ONE`, and lower
# numbers are unknown integers that the model doesn't have.
Equation: TypeAlias = dict[int, int]
_ONE = -1

# After so many operations on terms, further equations are left to the search.
_MOST_STEPS = 1_000_000
# A long equation of narrow variables is also stated modulo these, where few of its terms are left.
_MODULI = 2, 3, 5
_FEW_TERMS = 5


def add_divisibility(model: CpModel) -> None:
    by_condition: defaultdict[tuple[int, ...], list[Equation]] = defaultdict(list)
    for condition, equation in _equations(model):
        by_condition[condition].append(equation)
    always = _Elimination(model)
    always.add_all(by_condition.pop((), []), ())
    for condition, equations in by_condition.items():
        if always.steps < _MOST_STEPS:
            conditional = always.copy()
            conditional.add_all(equations, condition)
            always.steps = conditional.steps


def _equations(model: CpModel) -> Iterator[tuple[tuple[int, ...], Equation]]:
    for number, each in enumerate(model.proto.constraints):
        if each.has_linear() and len(ends := each.linear.domain) == 2 and ends[0] == ends[1]:
            terms = [*_terms(each.linear, 1), (_ONE, -each.linear.domain[0])]
        elif each.has_int_mod() and not len(each.int_mod.exprs[1].vars):
            (dividend, modulus), remainder = each.int_mod.exprs, each.int_mod.target
            terms = [*_terms(dividend, 1), *_terms(remainder, -1)]
            terms += (_ONE, dividend.offset - remainder.offset), (_ONE - 1 - number, modulus.offset)
        else:
            continue
        equation: Equation = {}
        for variable, coefficient in terms:
            _add_multiple(equation, coefficient, {variable: 1})
        yield tuple(sorted(each.enforcement_literal)), equation


def _terms(linear: Any, sign: int) -> list[tuple[int, int]]:
    return [(v, sign * factor) for v, factor in zip(linear.vars, linear.coeffs, strict=True)]


def _add_multiple(equation: Equation, factor: int, other: Equation) -> None:
    for variable, coefficient in other.items():
        if total := equation.pop(variable, 0) + factor * coefficient:
            equation[variable] = total


class _Elimination:
    def __init__(self, model: CpModel) -> None:
        self.steps = 0
        self._model = model
        self._unknowns = count(_ONE - 1 - len(model.proto.constraints), -1)
        domains = [(v.domain[0], v.domain[len(v.domain) - 1]) for v in model.proto.variables]
        # The largest magnitude of each narrow variable.
        self._narrow = {
            v: max(-low, high) for v, (low, high) in enumerate(domains) if high <= low + 1
        }
        self._narrow[_ONE] = 1
        # In order: an unknown, and what is added to it. With None, it is zero from then on.
        self._changes: list[tuple[int, Equation | None]] = []

    def copy(self) -> "_Elimination":
        twin = copy.copy(self)
        twin._changes = self._changes.copy()
        return twin

    def add_all(self, equations: list[Equation], condition: tuple[int, ...]) -> None:
        for equation in equations:
            if self.steps >= _MOST_STEPS:
                return
            self.steps += len(self._changes)
            for change in self._changes:
                if change[0] in equation:
                    self._apply(equation, *change)
            self._eliminate(equation, condition)

    def _eliminate(self, equation: Equation, condition: tuple[int, ...]) -> None:
        while unknowns := [each for each in equation if each not in self._narrow]:
            pivot = min(unknowns, key=lambda each: abs(equation[each]))
            divisor = equation[pivot]
            added = {v: -(factor // divisor) for v, factor in equation.items() if v != pivot}
            self._change(equation, pivot, added)
            if len(unknowns) == 1:
                self._narrow_down(equation, pivot, condition)
                return
        divisor = math.gcd(*(factor for v, factor in equation.items() if v != _ONE))
        if math.gcd(divisor, equation.get(_ONE, 0)) != divisor:
            self._state({_ONE: 1}, condition)
        for modulus in _MODULI if len(equation) > _FEW_TERMS else ():
            if sum(bool(factor % modulus) for factor in equation.values()) < _FEW_TERMS:
                self._eliminate({**equation, next(self._unknowns): modulus}, condition)

    def _narrow_down(self, equation: Equation, last: int, condition: tuple[int, ...]) -> None:
        """The other coefficients are remainders by now, so the last unknown has few values."""
        total = sum(abs(factor) * self._narrow[v] for v, factor in equation.items() if v != last)
        if total + abs(equation[last]) > MOST_WEIGHT:
            return
        if total:
            most = total // abs(equation[last])
            variable = self._model.new_int_var(-most, most, "").index
            self._narrow[variable] = most
            self._change(equation, last, {variable: 1})
            del equation[last]
            self._state(equation, condition)
            self._eliminate(equation, condition)
        self._changes.append((last, None))

    def _change(self, equation: Equation, unknown: int, added: Equation) -> None:
        self._changes.append((unknown, added))
        self._apply(equation, unknown, added)

    def _apply(self, equation: Equation, unknown: int, added: Equation | None) -> None:
        if added is None:
            del equation[unknown]
        else:
            self.steps += len(added)
            _add_multiple(equation, equation[unknown], added)

    def _state(self, equation: Equation, condition: tuple[int, ...]) -> None:
        terms = [term for term in equation.items() if term[0] != _ONE]
        add_linear(self._model, terms, [-equation.get(_ONE, 0)] * 2, condition)
