"""A program's constraints: its rows, and its variables' finite bounds."""

import math
from dataclasses import replace

from witenum.core.universe import Universe
from witenum.problems.conflicts.assumptions import Assumptions
from witenum.problems.conflicts.constraints import Choice, Constraints
from witenum.problems.conflicts.shortfalls import least_shortfalls
from witenum_oracles.conflicts.grouped import Grouped
from witenum_oracles.conflicts.program import Constraint, ProgramSystem
from witenum_oracles.constraints.ilp.program import LinearRow, Program, distinct_names
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members


def program_constraints(program: Program, choice: Choice, assumptions: Assumptions) -> Constraints:
    every = [Constraint("row", place) for place in range(len(program.rows))]
    names = [row.name for row in program.rows]
    for side in ("lower", "upper"):
        for place, column in enumerate(program.columns):
            if math.isfinite(getattr(column, side)) and column.name not in program.constants:
                every.append(Constraint(side, place))
                names.append(f"{side}({column.name})")
    names = distinct_names(names, "", 0)  # A row may be called lower(x) too.
    elements, _ = choice.partition(names, "row or bound")
    taken = [place for places in elements.values() for place in places]
    assumed = (
        LinearRow("", low, high, tuple(columns), (1.0,) * len(columns))
        for columns, low, high in assumptions.sums
    )
    program = replace(program, rows=(*program.rows, *assumed))
    system = ProgramSystem(program, tuple(every[place] for place in taken))
    group_of = [element for element, places in enumerate(elements.values()) for _ in places]
    grouped = Grouped(system, group_of, len(elements))

    def constraints_of(chosen: Subset) -> dict[str, Constraint]:
        return {names[taken[at]]: every[taken[at]] for at in members(grouped.inside(chosen))}

    def is_feasible(kept: Subset, checkpoint: Checkpoint) -> bool | None:
        return system.is_feasible(grouped.inside(kept), checkpoint)

    def repaired(repair: Subset) -> tuple[dict[str, float], dict[str, float]]:
        """HiGHS is repeatable, so a solution and its shortfalls agree."""
        return least_shortfalls(program, constraints_of(repair))

    return Constraints(
        Universe(elements),
        {"ilp": grouped if choice.groups else system},
        is_feasible,
        (program.journal_text(), *([taken, group_of] if choice.groups else [])),
        solution=lambda repair: repaired(repair)[0],
        explain=lambda chosen: [
            _as_text(program, each) for each in constraints_of(chosen).values()
        ],
        shortfalls=lambda repair: repaired(repair)[1],
    )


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
