"""A program while it is being read."""

import math
import re
from dataclasses import dataclass, field

from witenum.formats.text.source import Source, quoted
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program, as_bound, fault_in

UNSIGNED = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
NUMBER = re.compile(rf"[-+]?(?:{UNSIGNED}|(?i:inf(?:inity)?))")
_BY_HAND = "write them as linear rows over binary variables"
_UNSUPPORTED = {
    "quadratic": "quadratic terms aren't supported; the program must be linear",
    "sos": f"special ordered sets (SOS) aren't supported; {_BY_HAND}",
    "indicator": f"indicator constraints aren't supported; {_BY_HAND}",
    "semi": f"semi-continuous variables aren't supported; {_BY_HAND}",
    "general": f"general and piecewise linear constraints aren't supported; {_BY_HAND}",
    "objectives": "several objectives aren't supported; keep one, or add them up with weights",
    "cuts": "user cuts aren't supported; remove them, or make them ordinary rows",
}


@dataclass
class DraftColumn:
    index: int
    integral: bool = False
    # None until the file gives one.
    lower: float | None = None
    upper: float | None = None


@dataclass
class DraftRow:
    name: str
    # By the column's index.
    terms: dict[int, float] = field(default_factory=dict)
    lower: float = -math.inf
    upper: float = math.inf


@dataclass
class Draft:
    source: Source
    columns: dict[str, DraftColumn] = field(default_factory=dict)
    rows: list[DraftRow] = field(default_factory=list)
    costs: dict[int, float] = field(default_factory=dict)
    offset: float = 0.0
    maximize: bool = False

    def column(self, name: str) -> DraftColumn:
        """A new one, if there is none of this name."""
        if name not in self.columns:
            self.columns[name] = DraftColumn(len(self.columns))
        return self.columns[name]

    def unsupported(self, line: int, feature: str) -> Exception:
        return self.source.error(line, _UNSUPPORTED[feature])

    def program(self) -> Program:
        columns = tuple(self._column(name, each) for name, each in self.columns.items())
        if not columns:
            raise self.source.error(None, "the program has no variables")
        negative = [
            name
            for name, each in self.columns.items()
            if each.lower is None and (each.upper or 0) < 0
        ]
        if negative:
            self.source.warn(
                None,
                f"{some_of(negative)} has a negative upper bound, and its lower bound stays 0, "
                f"so there is no solution; some solvers would drop the 0, so state the lower bound",
            )
        program = Program(columns, tuple(map(_row, self.rows)), self.offset + 0.0, self.maximize)
        if fault := fault_in(program):
            raise self.source.error(None, fault)
        return program

    def _column(self, name: str, column: DraftColumn) -> Column:
        lower = 0.0 if column.lower is None else as_bound(column.lower)
        upper = math.inf if column.upper is None else as_bound(column.upper)
        return Column(name, lower, upper, column.integral, self.costs.get(column.index, 0.0))


def _row(row: DraftRow) -> LinearRow:
    terms = {column: value for column, value in sorted(row.terms.items()) if value}
    bounds = as_bound(row.lower), as_bound(row.upper)
    return LinearRow(row.name, *bounds, tuple(terms), tuple(terms.values()))


def some_of(names: list[str]) -> str:
    """The subject of a remark that goes for all of them."""
    return quoted(names[0]) + (f" (like {len(names) - 1:,} more)" if names[1:] else "")
