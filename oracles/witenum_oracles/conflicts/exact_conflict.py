"""A conflict of an ill-conditioned linear program, proved in rational arithmetic.

The simplex method's rays are then mostly rounding noise. But if rows may be missed at a price, the
program is easy to solve, and its duals name the suspects. Those are a conflict if just one
combination of them cancels every variable, and that one is a contradiction (van Loon, 1981).
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.program import Column, Program
from witenum_oracles.constraints.ilp.solver import ProgramSolver, Unbounded
from witenum_oracles.protocols import Checkpoint

# With more, the fractions may grow for minutes.
_MOST_SUSPECTS = 1_000
_WORK_PER_SUSPECT = 1_000

_Sparse: TypeAlias = dict[int, Fraction]


def exact_ray(program: Program, plain: ProgramSolver, checkpoint: Checkpoint) -> Vector | None:
    """Under the solver's present bounds: a sign for each row and then for each column.

    It is 1 where the conflict has the lower bound, and -1 where it has the upper one.
    """
    low, high = np.append(plain.row_lower, plain.lower), np.append(plain.row_upper, plain.upper)
    sums = [dict(zip(row.columns, row.coefficients, strict=True)) for row in program.rows]
    sums += [{column: 1.0} for column in range(len(program.columns))]
    suspects = sorted(_suspects(program, plain, checkpoint), key=lambda each: len(sums[each]))
    if len(suspects) > _MOST_SUSPECTS:
        return None
    plain.work += _WORK_PER_SUSPECT * len(suspects)
    for ray in _cancelling({each: sums[each] for each in suspects}, checkpoint):
        for sign in (1, -1):
            ends = {each: (low if sign * ray[each] > 0 else high)[each] for each in ray}
            is_finite = all(map(math.isfinite, ends.values()))
            if is_finite and sign * sum(ray[each] * _as_written(ends[each]) for each in ray) > 0:
                signs = np.zeros(len(low))
                signs[list(ray)] = [sign if factor > 0 else -sign for factor in ray.values()]
                return signs
    return None


def _suspects(program: Program, plain: ProgramSolver, checkpoint: Checkpoint) -> list[int]:
    """Each row gets two more columns with a cost, which add to it and take from it."""
    first, slacks = len(program.columns), 2 * len(program.rows)
    rows = tuple(
        row._replace(columns=(*row.columns, at, at + 1), coefficients=(*row.coefficients, 1, -1))
        for at, row in zip(range(first, first + slacks, 2), program.rows, strict=True)
    )
    elastic = Program(program.columns + (Column(""),) * slacks, rows)
    solver = ProgramSolver(elastic, checkpoint, relaxed=True)
    solver.row_lower[:], solver.row_upper[:] = plain.row_lower, plain.row_upper
    solver.lower[:first], solver.upper[:first] = plain.lower, plain.upper
    solver.set_costs([0] * first + [1] * slacks)
    try:
        if not solver.solve().verdict:
            return []
    except Unbounded:  # Only rounding can make it so.
        return []
    finally:
        plain.work += solver.work
    reduced = solver.reduced_costs()
    return np.flatnonzero(np.append(1 - reduced[first::2], reduced[:first])).tolist()


def _cancelling(sums: dict[int, dict[int, float]], checkpoint: Checkpoint) -> Iterator[_Sparse]:
    """Combinations of the sums that are 0. No part of one has another. It is Gauss's method."""
    pivots: list[tuple[int, _Sparse, _Sparse]] = []
    for name, terms in sums.items():
        rest = defaultdict(Fraction, {at: _as_written(each) for at, each in terms.items()})
        made_of = defaultdict(Fraction, {name: Fraction(1)})
        for column, their_rest, their_parts in pivots:
            if rest.get(column):
                checkpoint()
                factor = rest[column] / their_rest[column]
                for own, theirs in ((rest, their_rest), (made_of, their_parts)):
                    for at, each in theirs.items():
                        own[at] -= factor * each
        left, parts = ({at: each for at, each in both.items() if each} for both in (rest, made_of))
        if left:
            pivots.append((min(left), left, parts))
        else:
            yield parts


def _as_written(number: float) -> Fraction:
    return Fraction(str(number))
