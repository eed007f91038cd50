"""A linear program, some of whose variables may be integers, as plain data."""

import hashlib
import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

# A bound this large means that there is none, in HiGHS as in most writers of files.
INFINITE = 1e20
# HiGHS refuses a coefficient this large.
TOO_LARGE = 1e15


class Column(NamedTuple):
    """A variable. A bound that it lacks is infinite."""

    name: str
    lower: float = 0.0
    upper: float = math.inf
    integral: bool = False
    cost: float = 0.0

    @property
    def is_binary(self) -> bool:
        """It may be fixed, at 0 or at 1."""
        return self.integral and self.lower > -1 and self.upper < 2


class LinearRow(NamedTuple):
    """`lower` <= the sum of `coefficients` times the values of `columns` <= `upper`."""

    name: str
    lower: float
    upper: float
    # Indices into the program's columns, none of them twice.
    columns: tuple[int, ...]
    coefficients: tuple[float, ...]


@dataclass(frozen=True, repr=False)
class Program:
    """Its objective is `offset` plus each column's cost times its value."""

    columns: tuple[Column, ...]
    rows: tuple[LinearRow, ...]
    offset: float = 0.0
    maximize: bool = False
    # The columns, by name, whose one value is already part of the rows' bounds and of `offset`.
    constants: frozenset[str] = frozenset()

    @property
    def binaries(self) -> list[int]:
        return [index for index, column in enumerate(self.columns) if column.is_binary]

    @property
    def has_objective(self) -> bool:
        return any(column.cost for column in self.columns)

    def journal_text(self) -> str:
        """All that decides which solutions there are. Stored journals depend on it."""
        digest = hashlib.sha256()
        for name, lower, upper, integral, _ in self.columns:
            digest.update(ascii((name, _spelled(lower, upper), bool(integral))).encode())
        for name, lower, upper, columns, coefficients in self.rows:
            terms = sorted(zip(map(int, columns), _spelled(*coefficients), strict=True))
            digest.update(ascii((name, _spelled(lower, upper), terms)).encode())
        return f"Program({digest.hexdigest()})"

    def __repr__(self) -> str:
        sizes = len(self.rows), len(self.columns), len(self.binaries)
        return "<Program: rows {:,}, columns {:,}, binaries {:,}>".format(*sizes)


def as_bound(number: float) -> float:
    return math.copysign(math.inf, number) if abs(number) >= INFINITE else number


def as_bounds(lower: float | None, upper: float | None, less: float = 0.0) -> tuple[float, float]:
    """From those of a modeling library, where None is no bound, after subtracting `less`."""
    return (
        -math.inf if lower is None else as_bound(float(lower) - less),
        math.inf if upper is None else as_bound(float(upper) - less),
    )


def distinct_names(given: list[str], prefix: str, first: int) -> list[str]:
    """A missing name becomes `prefix` and its position, from `first`. A repeat gets #2, #3, ..."""
    taken, uses, names = set(given), Counter[str](), []
    for position, name in enumerate(given, first):
        stem = new = name or f"{prefix}{position}"
        if not name or uses[name]:
            while new in taken:
                uses[stem] = max(uses[stem], 1) + 1
                new = f"{stem}#{uses[stem]}"
        uses[name] = uses[name] or 1
        taken.add(new)
        names.append(new)
    return names


def fault_in(program: Program) -> str | None:
    """What makes it no program, or one that HiGHS can't take."""
    for noun, parts in (("column", program.columns), ("row", program.rows)):
        for part in parts:
            if not (part.lower < math.inf and part.upper > -math.inf):
                bounds = f"{part.lower:g} and {part.upper:g}"
                return f"the {noun} {part.name!r} has the bounds {bounds}, which no number meets"
    costs = [("the objective", [program.offset, *(each.cost for each in program.columns)])]
    for place, numbers in costs + [
        (f"the row {r.name!r}", [*r.coefficients]) for r in program.rows
    ]:
        for number in numbers:
            if not abs(number) < TOO_LARGE:
                return f"{place} has the coefficient {number:g}; all must be below {TOO_LARGE:g}"
    return None


def _spelled(*numbers: float) -> list[str]:
    return [(number + 0.0).hex() for number in numbers]  # Adding turns -0.0 into 0.0.
