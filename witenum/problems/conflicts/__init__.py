"""Why there is no solution: the conflicts and the repairs of a formula, a program or a Spec."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeAlias, cast

from witenum.core.definition import Definition, Selection
from witenum.core.inputs import Kind
from witenum.core.trust import Trust
from witenum.core.universe import Element
from witenum.errors import Incomplete, InputError
from witenum.problems.catalog import Flag, listed
from witenum.problems.conflicts.constraints import Among, Constraints
from witenum.problems.conflicts.formulas import formula_constraints
from witenum.problems.conflicts.programs import program_constraints
from witenum.problems.conflicts.specs import spec_constraints
from witenum.problems.formulas.formula_input import AnyFormula, checked
from witenum.problems.problem import FixedProblem, Problem
from witenum.problems.programs.program_input import AnyProgram, checked_program, is_program
from witenum.problems.spec import Spec
from witenum_oracles.conflicts import conflict_backend, conflict_methods
from witenum_oracles.conflicts.system import Wanted
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, below

Constrained: TypeAlias = AnyFormula | AnyProgram | Spec

_AMONG = Flag(
    "--among",
    "among",
    "only these are elements, and the rest always hold; * and ? match any text and any character",
    "PATTERN,...",
)
_CONFLICTS: dict[str, Any] = {"noun": "conflict", "example": "--up-to 10", "flags": (_AMONG,)}
_REPAIRS: dict[str, Any] = {"noun": "repair", "example": "--up-to 2", "flags": (_AMONG,)}


@listed("mus", "a program's rows and bounds that do likewise", reads=Kind.PROGRAM, **_CONFLICTS)
@listed(
    "mus",
    "clauses (or groups) that have no model together, with none to spare",
    reads=Kind.FORMULA,
    **_CONFLICTS,
)
def mus(
    formula: Constrained,
    *,
    k: int | None = None,
    up_to: float | None = None,
    minimal: bool = True,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    among: Among = None,
) -> Problem:
    """The conflicts: the minimal sets of constraints that have no solution together.

    - A formula's constraints are its clauses, numbered from 1; in a group CNF, its groups. In a
      weighted CNF the hard clauses always hold, and the soft ones are numbered from 1.
    - A program is the path of an MPS or LP file, or a `highspy.Highs`. Its constraints are its rows
      by name, and its finite bounds as `lower(x)` and `upper(x)`. Integrality always holds.
    - A Spec's constraints are its requirements. Its size, `containing` and `excluding` always hold.

    With `among`, only the constraints that it names or matches are elements, and the others always
    hold. `explain` gives a conflict's clauses, or its rows and bounds as text.

    >>> import witenum
    >>> list(witenum.witnesses(mus([[1], [-1], [2], [-1, -2]])))
    [(1, 2), (1, 3, 4)]
    """
    sizes = {"k": k, "up_to": up_to, "containing": containing, "excluding": excluding}
    return _problem("mus", _constraints(formula, among), minimal, **sizes)


@listed("mcs", "a program's rows and bounds that do likewise", reads=Kind.PROGRAM, **_REPAIRS)
@listed(
    "mcs",
    "clauses (or groups) without which there is a model, with none to spare",
    reads=Kind.FORMULA,
    **_REPAIRS,
)
def mcs(
    formula: Constrained,
    *,
    k: int | None = None,
    up_to: float | None = None,
    minimal: bool = True,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    among: Among = None,
) -> Problem:
    """The repairs: the minimal sets of constraints without which the rest have a solution.

    It takes what `mus` takes. What has a solution as it stands has one repair, the empty set.

    >>> import witenum
    >>> sorted(witenum.witnesses(mcs([[1], [-1], [2], [-1, -2]])))
    [(1,), (2, 3), (2, 4)]
    """
    sizes = {"k": k, "up_to": up_to, "containing": containing, "excluding": excluding}
    return _problem("mcs", _constraints(formula, among), minimal, **sizes)


def _constraints(given: Constrained, among: Among) -> Constraints:
    if isinstance(given, Spec):
        return spec_constraints(given, among)
    if isinstance(given, Problem):
        raise InputError(
            f"{given!r} has no requirements to drop; write witenum.Spec.of(problem) and add some"
        )
    if is_program(given):
        return program_constraints(_program(given), among)
    return formula_constraints(checked(cast(AnyFormula, given)), among)


def _program(given: AnyProgram) -> Program:
    try:
        return checked_program(given)
    except InputError as error:
        if not isinstance(given, str | os.PathLike):
            raise
        advice = "a path is read as a program; witenum.read_cnf(path) reads a formula"
        raise InputError(f"{error} ({advice})") from None


def _problem(wanted: Wanted, constraints: Constraints, minimal: bool, **sizes: Any) -> Problem:
    if not minimal:
        raise InputError(f"{wanted} lists only minimal sets; leave out minimal=False")
    universe, systems = constraints.universe, constraints.systems

    def check(chosen: Subset, checkpoint: Checkpoint) -> bool:
        kept = chosen if wanted == "mus" else below(len(universe)) & ~chosen
        if (verdict := constraints.has_solution(kept, checkpoint)) is None:
            raise Incomplete(f"the solver has no answer on {universe.describe(chosen)}")
        return verdict == (wanted == "mcs")

    backends = [conflict_backend(name, system, wanted) for name, system in systems.items()]
    if inner := constraints.inner:
        backends = [
            replace(each, runs_user_code=inner.runs_user_code, is_black_box=inner.is_black_box)
            for each in backends
        ]

    bare = constraints.bare_identity
    definition = Definition(
        universe,
        Selection.of(universe, minimal=True, **sizes),
        tuple(backends),
        check,
        constraints.explain,
        Trust(audit=0),  # A solver is monotone for certain.
        (wanted, *constraints.identity),
        bare_identity=(lambda: (wanted, *bare())) if bare else None,
        methods=tuple(
            each
            for name, system in systems.items()
            for each in conflict_methods(name, system, wanted)
        ),
        objective=constraints.objective,
    )
    return FixedProblem(definition)
