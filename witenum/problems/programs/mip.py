"""The solutions of a linear program with binary variables."""

import math
from collections.abc import Iterable
from functools import partial
from typing import Any

from witenum.core.definition import Definition, Selection
from witenum.core.inputs import Kind
from witenum.core.objective import ComputedObjective
from witenum.core.patterns import matching
from witenum.core.universe import Universe
from witenum.errors import Incomplete, InputError
from witenum.problems.catalog import Flag, listed
from witenum.problems.problem import ModelProblem, Problem
from witenum.problems.programs.program_input import AnyProgram, by_name, checked_program
from witenum_oracles.constraints.backends import ilp_backend
from witenum_oracles.constraints.ilp.costs import COST_TOLERANCE
from witenum_oracles.constraints.ilp.methods import ilp_rankings
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.constraints.ilp.user_program import UserProgram
from witenum_oracles.constraints.methods import solver_methods
from witenum_oracles.protocols import NoVerdict, Unsuitable
from witenum_oracles.subsets import Subset
from witenum_oracles.turns import ALONE, EQUAL

# The work of loading a program and solving it once: at least, and for each entry of its matrix.
_SOLVE_WORK, _ENTRY_WORK = 1_000, 2

_OVER = "a program's binaries that tell solutions apart, such as 'open_*,y?' (default: all)"
_FLAGS = (Flag("--over", "selectors", _OVER, "PATTERN,..."),)
_SUMMARY = "the binaries at 1 in a solution of a program"


@listed("model", _SUMMARY, reads=Kind.PROGRAM, noun="model", flags=_FLAGS)
def from_mip(
    program: AnyProgram,
    selectors: str | Iterable[Any] | None = None,
    *,
    k: int | None = None,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[str] = (),
    excluding: Iterable[str] = (),
) -> Problem:
    """The sets of binary variables, by name, that are the ones at 1 in some solution.

    `program` is a Pyomo model, a PuLP problem or a `highspy.Highs`, which is copied; or the path of
    an MPS or LP file, or what `read_mip` returns. `selectors` are the binaries that tell solutions
    apart: names, patterns with `*` and `?`, or Pyomo's or PuLP's own variables. By default those
    are all binaries, and a witness has any size. `best` ranks by the program's objective, and
    `solution` gives every variable's value in a witness's best solution.

    >>> import highspy, witenum
    >>> model = highspy.Highs()
    >>> take = {size: model.addBinary(name=f"take{size}") for size in (2, 3, 5)}
    >>> _ = model.addConstr(sum(size * take[size] for size in take) == 5)
    >>> list(witenum.witnesses(from_mip(model)))
    [('take5',), ('take2', 'take3')]
    """
    selectors, program = by_name(selectors, program), checked_program(program)
    columns = _selected(program, selectors)
    universe = Universe([program.columns[column].name for column in columns])
    up_to = math.inf if k is None and up_to is None else up_to
    selection = Selection.of(universe, k, up_to, at_least, minimal, containing, excluding)
    copy = UserProgram.of(program, columns)
    work = _SOLVE_WORK + _ENTRY_WORK * sum(len(row.columns) for row in program.rows)
    # The ranking also meets the solutions that aren't minimal, so listing those may end first.
    rankings = ilp_rankings(copy, copy.program, share=EQUAL if minimal else ALONE)
    backends = (ilp_backend(copy, any_size=True, base=copy.program),)
    objective = ComputedObjective(
        copy.cost_of,
        (program.offset, [column.cost for column in program.columns]),
        program.maximize,
        rankings,
        tolerance=0 if copy.costs.is_whole else COST_TOLERANCE,
        work=work,
    )
    solution = partial(best_values, program, copy)
    definition = Definition(
        universe,
        selection,
        backends,
        copy.check,
        explain=solution,
        identity=("from_mip", program),
        check_work=work,
        methods=(*solver_methods(backends), *rankings),
        objective=objective if program.has_objective else None,
        solution=solution,
    )
    return ModelProblem(definition, program, columns)


def _selected(program: Program, selectors: str | Iterable[str] | None) -> list[int]:
    binaries = {program.columns[index].name: index for index in program.binaries}
    if not binaries and selectors is None:
        raise InputError(
            "the program has no binary variables, so there are no sets to choose; "
            "to learn why a program has no solution, use mus or mcs"
        )
    if selectors is None:
        return program.binaries
    try:
        return [binaries[name] for name in matching(selectors, list(binaries), "binary variable")]
    except InputError:
        named = selectors if isinstance(selectors, list | tuple) else [selectors]
        others = (each for each in program.columns if not each.is_binary and each.name in named)
        if other := next(others, None):
            kind = "an integer" if other.integral else "continuous,"
            raise InputError(
                f"{other.name!r} is {kind} from {other.lower:g} to {other.upper:g}; "
                f"only binary variables can be selectors"
            ) from None
        raise


def best_values(program: Program, copy: UserProgram, witness: Subset) -> dict[str, float]:
    """Of the columns of `program`, in the best solution of `copy` that has this witness."""
    try:
        values = copy.best_values(witness, lambda: None)
    except Unsuitable as error:
        raise InputError(str(error)) from None
    except NoVerdict as error:
        raise Incomplete(str(error)) from None
    return {column.name: values[column.name] for column in program.columns}
