"""By how much some constraints of a program must give, so that the others can hold."""

import math
from collections.abc import Mapping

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
            sides = [(lower, math.inf, 1.0), (-math.inf, upper, -1.0)]
        elif kind == "lower":
            sides, places, weights = [(columns[place].lower, math.inf, 1.0)], (place,), (1.0,)
            columns[place] = columns[place]._replace(lower=-math.inf)
        else:
            sides, places, weights = [(-math.inf, columns[place].upper, -1.0)], (place,), (1.0,)
            columns[place] = columns[place]._replace(upper=math.inf)
        for lower, upper, sign in sides:
            rows[name, sign] = LinearRow(
                name, lower, upper, (*places, len(columns)), (*weights, sign)
            )
            columns.append(Column(str(len(columns)), cost=1.0))
            owners.append(name)
    elastic = Program(tuple(columns), tuple(rows.values()))
    values = list(best_values(elastic, UserProgram.of(elastic, ()), EMPTY).values())
    shortfalls = dict.fromkeys(giving, 0.0)
    for name, slack in zip(owners, values[len(program.columns) :], strict=True):
        shortfalls[name] += slack
    solution = {each.name: value for each, value in zip(program.columns, values, strict=False)}
    return solution, {name: tidied(amount) for name, amount in shortfalls.items() if amount > 0}
