"""A program's constraints: its rows, and its variables' finite bounds."""

import math

from witenum.core.universe import Universe
from witenum.problems.conflicts.constraints import Among, Constraints, partition
from witenum_oracles.conflicts.program import Constraint, ProgramSystem
from witenum_oracles.constraints.ilp.program import Program, distinct_names
from witenum_oracles.subsets import Subset, members


def program_constraints(program: Program, among: Among) -> Constraints:
    every = [Constraint("row", place) for place in range(len(program.rows))]
    names = [row.name for row in program.rows]
    for side in ("lower", "upper"):
        for place, column in enumerate(program.columns):
            if math.isfinite(getattr(column, side)):
                every.append(Constraint(side, place))
                names.append(f"{side}({column.name})")
    names = distinct_names(names, "", 0)  # A row may be called lower(x) too.
    taken, _ = partition(names, among, "row or bound")
    system = ProgramSystem(program, tuple(every[place] for place in taken))

    def explain(chosen: Subset) -> list[str]:
        return [_as_text(program, system.constraints[each]) for each in members(chosen)]

    universe = Universe(names[place] for place in taken)
    identity = (program.journal_text(),)
    return Constraints(universe, {"ilp": system}, system.is_feasible, identity, explain)


def _as_text(program: Program, constraint: Constraint) -> str:
    if constraint.kind != "row":
        name, lower, upper, *_ = program.columns[constraint.place]
        is_lower = constraint.kind == "lower"
        return _bounded(lower, name, math.inf) if is_lower else _bounded(-math.inf, name, upper)
    row = program.rows[constraint.place]
    terms = []
    for column, coefficient in zip(row.columns, row.coefficients, strict=True):
        factor = "" if abs(coefficient) == 1 else f"{_number(abs(coefficient))} "
        terms.append(f"{'-' if coefficient < 0 else '+'} {factor}{program.columns[column].name}")
    total = " ".join(terms).removeprefix("+ ") or "0"
    return f"{row.name}: {_bounded(row.lower, total, row.upper)}"


def _bounded(lower: float, text: str, upper: float) -> str:
    if lower == upper:
        return f"{text} = {_number(lower)}"
    if upper == math.inf:
        return f"{text} >= {_number(lower)}"
    return ("" if lower == -math.inf else f"{_number(lower)} <= ") + f"{text} <= {_number(upper)}"


def _number(value: float) -> str:
    return repr(float(value) + 0.0).removesuffix(".0")  # Adding turns -0.0 into 0.0.
