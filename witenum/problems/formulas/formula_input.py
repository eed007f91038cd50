"""From a user's clauses to a checked formula."""

import numbers
import reprlib
from collections.abc import Iterable
from itertools import chain
from typing import Any, Protocol, TypeAlias, runtime_checkable

from witenum.core.inputs import MOST_VARIABLES, Formula
from witenum.errors import InputError


@runtime_checkable
class WeightedFormula(Protocol):
    """PySAT's `WCNF`."""

    hard: Any
    soft: Any
    wght: Any


# A PySAT `CNF` is an iterable of clauses too.
AnyFormula: TypeAlias = Formula | WeightedFormula | Iterable[Iterable[int]]


def checked(formula: AnyFormula) -> Formula:
    """A copy in plain ints: PySAT rejects NumPy's, and a huge literal crashes it."""
    if isinstance(formula, Formula):
        return formula
    if isinstance(formula, str | bytes) or not isinstance(formula, Iterable | WeightedFormula):
        raise InputError(
            f"expected a list of clauses or a PySAT CNF or WCNF, not {reprlib.repr(formula)}; "
            f"witenum.read_cnf(path) reads a file"
        )
    if getattr(formula, "atmosts", None) or getattr(formula, "atms", None):
        raise InputError("the formula has at-most constraints; encode them as clauses, or use Spec")
    soft, weights = None, []
    if isinstance(formula, WeightedFormula):
        clauses, soft = _clauses(formula.hard, "hard clause"), _clauses(formula.soft, "soft clause")
        weights = [int(w) if isinstance(w, numbers.Integral) else float(w) for w in formula.wght]
    else:
        clauses = _clauses(formula, "clause")
    used = max(map(abs, chain.from_iterable(chain(clauses, soft or ()))), default=0)
    variables = max(used, getattr(formula, "nv", 0))
    if variables > MOST_VARIABLES:
        raise InputError(
            f"the formula has a variable {variables:,}, past the limit of {MOST_VARIABLES:,}; "
            f"number the variables from 1"
        )
    return Formula(variables, clauses, soft=soft, weights=weights)


def _clauses(clauses: Iterable[Any], noun: str) -> list[tuple[int, ...]]:
    return [_clause(noun, number, clause) for number, clause in enumerate(clauses, 1)]


def _clause(noun: str, number: int, clause: Any) -> tuple[int, ...]:
    if type(clause) in (list, tuple) and {*map(type, clause)} == {int} and 0 not in clause:
        return tuple(clause)  # The usual case, several times faster.
    if isinstance(clause, Iterable) and not isinstance(clause, bytes):
        literals = tuple(clause)
        if all(map(_is_literal, literals)):
            return tuple(map(int, literals))
    raise InputError(
        f"{noun} {number} is {reprlib.repr(clause)}; "
        f"a clause is a list of whole numbers other than 0, such as [1, -2]"
    )


def _is_literal(value: Any) -> bool:
    return isinstance(value, int | numbers.Integral) and value is not True and value != 0
