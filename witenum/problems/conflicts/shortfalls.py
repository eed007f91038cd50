"""By how much some constraints of a program must give, so that the others can hold."""

from collections.abc import Mapping
from math import inf

from witenum.problems.programs.mip import best_values
from witenum_oracles.conflicts.program import Constraint
from witenum_oracles.constraints.ilp.costs import tidied
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program
from witenum_oracles.constraints.ilp.user_program import UserProgram
from witenum_oracles.subsets import EMPTY


def least_shortfalls(
    program: Program, giving: Mapping[str, Constraint]
) -> tuple[dict[str, float], dict[str, float]]:
    """The values of a solution with the least total, and the shortfalls that aren't zero.

    Each side of a constraint that may give becomes a row, with a slack that costs 1.
    """
    # The columns go by their places, so that no slack can have a variable's name.
    columns = [each._replace(name=str(at), cost=0.0) for at, each in enumerate(program.columns)]
    rows: dict[object, LinearRow] = dict(enumerate(program.rows))
    owners = []
    for name, (kind, place) in giving.items():
        if kind == "row":
            _, lower, upper, places, weights = rows.pop(place)
        else:
            column, places, weights = columns[place], (place,), (1.0,)
            lower, upper = (column.lower, inf) if kind == "lower" else (-inf, column.upper)
            columns[place] = (
                column._replace(lower=-inf) if kind == "lower" else column._replace(upper=inf)
            )
        for sign, side in (1.0, (lower, inf)), (-1.0, (-inf, upper)):
            rows[name, sign] = LinearRow(name, *side, (*places, len(columns)), (*weights, sign))
            columns.append(Column(str(len(columns)), cost=1.0))
            owners.append(name)
    elastic = Program(tuple(columns), tuple(rows.values()))
    values = list(best_values(elastic, UserProgram.of(elastic, ()), EMPTY).values())
    shortfalls = dict.fromkeys(giving, 0.0)
    for name, slack in zip(owners, values[len(program.columns) :], strict=True):
        shortfalls[name] += slack
    solution = {each.name: value for each, value in zip(program.columns, values, strict=False)}
    return solution, {name: tidied(amount) for name, amount in shortfalls.items() if amount > 0}
