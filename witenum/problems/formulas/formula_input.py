"""From a user's clauses to a checked formula."""

import numbers
import reprlib
from collections.abc import Iterable
from typing import Any, TypeAlias

from witenum.core.inputs import MOST_VARIABLES, Formula
from witenum.errors import InputError

# A PySAT `CNF` is an iterable of clauses too.
AnyFormula: TypeAlias = Formula | Iterable[Iterable[int]]


def checked(formula: AnyFormula) -> Formula:
    """A copy in plain ints: PySAT rejects NumPy's, and a huge literal crashes it."""
    if isinstance(formula, Formula):
        return formula
    if isinstance(formula, str | bytes) or not isinstance(formula, Iterable):
        raise InputError(
            f"expected a list of clauses or a PySAT CNF, not {reprlib.repr(formula)}; "
            f"witenum.read_cnf(path) reads a file"
        )
    if getattr(formula, "atmosts", None):
        raise InputError("the formula has at-most constraints; encode them as clauses, or use Spec")
    clauses = [_clause(number, clause) for number, clause in enumerate(formula, 1)]
    used = max((abs(literal) for clause in clauses for literal in clause), default=0)
    variables = max(used, getattr(formula, "nv", 0))
    if variables > MOST_VARIABLES:
        raise InputError(
            f"the formula has a variable {variables:,}, past the limit of {MOST_VARIABLES:,}; "
            f"number the variables from 1"
        )
    return Formula(variables, clauses)


def _clause(number: int, clause: Any) -> tuple[int, ...]:
    if type(clause) in (list, tuple) and {*map(type, clause)} == {int} and 0 not in clause:
        return tuple(clause)  # The usual case, several times faster.
    if isinstance(clause, Iterable) and not isinstance(clause, bytes):
        literals = tuple(clause)
        if all(map(_is_literal, literals)):
            return tuple(map(int, literals))
    raise InputError(
        f"clause {number} is {reprlib.repr(clause)}; "
        f"a clause is a list of whole numbers other than 0, such as [1, -2]"
    )


def _is_literal(value: Any) -> bool:
    return isinstance(value, int | numbers.Integral) and value is not True and value != 0
