"""Why there is no solution: the conflicts and the repairs of a user's model or Spec."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain
from typing import Any, TypeAlias

from witenum.core.definition import Definition, Selection
from witenum.core.inputs import Kind
from witenum.core.patterns import split_patterns
from witenum.core.trust import Trust
from witenum.core.universe import Element
from witenum.errors import Incomplete, InputError
from witenum.problems.catalog import Flag, listed
from witenum.problems.conflicts.assumptions import Assumptions, for_the_command
from witenum.problems.conflicts.constraints import Among, Choice, Constraints, Groups
from witenum.problems.conflicts.cpsat import cpsat_constraints, is_cpsat
from witenum.problems.conflicts.formulas import formula_constraints
from witenum.problems.conflicts.programs import program_constraints
from witenum.problems.conflicts.specs import spec_constraints
from witenum.problems.formulas.formula_input import AnyFormula, checked
from witenum.problems.formulas.solutions import NamedFormula
from witenum.problems.problem import FixedProblem, ModelProblem, Problem, definition_of, model_of
from witenum.problems.programs.cpmpy_models import CpmpyModel
from witenum.problems.programs.program_input import AnyProgram, checked_program, is_a, is_program
from witenum.problems.spec import Spec
from witenum_oracles.conflicts import conflict_backend, conflict_methods
from witenum_oracles.conflicts.system import Wanted
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, below

Constrained: TypeAlias = AnyFormula | AnyProgram | Problem


def _variable(word: str) -> int | str:
    return int(word) if word.isdecimal() else word


def _group(word: str) -> tuple[str, list[str]]:
    name, sign, patterns = word.partition("=")
    if not (name and sign):
        raise ValueError(f"expected a name and patterns, such as upkeep=maint*, not {word!r}")
    return name, split_patterns(patterns)


def _flags(variable: Callable[[str], Any]) -> tuple[Flag, ...]:
    among = "only these are elements, and the rest always hold"
    patterns = "* and ? match any text and any character"
    group = "these constraints are one element; repeatable"
    true, false = "the variable E is true; repeatable", "the variable E is false; repeatable"
    return (
        Flag("--among", "among", f"{among}; {patterns}", "PATTERN,..."),
        Flag("--group", "groups", group, "NAME=PATTERN,...", parse=_group, repeatable=True),
        Flag("--assume", "assume", true, "E", parse=variable, repeatable=True),
        Flag("--assume-not", "assume_not", false, "E", parse=variable, repeatable=True),
    )


def mus(
    formula: Constrained,
    *,
    k: int | None = None,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = True,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    among: Among = None,
    groups: Groups = None,
) -> Problem:
    """The conflicts: the minimal sets of constraints that have no solution together.

    - A formula's constraints are its clauses, numbered from 1; in a group CNF, its groups. In a
      weighted CNF the hard clauses always hold, and the soft ones are numbered from 1.
    - A program is anything that `from_mip` takes. Its constraints are its rows by name, and its
      finite bounds as `lower(x)` and `upper(x)`. Integrality always holds.
    - A CP-SAT model's constraints go by their names, and those without one always hold. If none has
      a name, they go by their indices. A CPMpy model's go by description, or else by their text.
    - A Spec's constraints are its requirements. Its size, `containing` and `excluding` always hold,
      as do those of a problem from `from_cnf`, `from_mip`, `from_cpsat` or `from_cpmpy`.

    `groups` maps new names to constraints' names or patterns, and each group is one element. With
    `among`, only the constraints or groups that it names or matches are elements, and the others
    always hold. `explain` gives a conflict's clauses, or its rows and bounds as text.

    >>> import witenum
    >>> list(witenum.witnesses(mus([[1], [-1], [2], [-1, -2]])))
    [(1, 2), (1, 3, 4)]
    """
    given = _constraints(formula, Choice(among, groups))
    selection = Selection.of(given.universe, k, up_to, at_least, True, containing, excluding)
    return _problem("mus", given, selection, minimal)


def mcs(
    formula: Constrained,
    *,
    k: int | None = None,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = True,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    among: Among = None,
    groups: Groups = None,
) -> Problem:
    """The repairs: the minimal sets of constraints without which the rest have a solution.

    It takes what `mus` takes. What has a solution as it stands has one repair, the empty set.
    `solution` solves what a repair leaves, and `shortfalls` says how far a program's rows give.

    >>> import witenum
    >>> sorted(witenum.witnesses(mcs([[1], [-1], [2], [-1, -2]])))
    [(1,), (2, 3), (2, 4)]
    """
    given = _constraints(formula, Choice(among, groups))
    selection = Selection.of(given.universe, k, up_to, at_least, True, containing, excluding)
    return _problem("mcs", given, selection, minimal)


def _list(make: Callable[..., Problem], noun: str, summary: str, example: str) -> None:
    for kind, words, variable in (
        (Kind.FORMULA, f"clauses (or groups) {summary}, with none to spare", _variable),
        (Kind.PROGRAM, "a program's rows and bounds that do likewise", str),
    ):
        details = {"reads": kind, "noun": noun, "example": example, "flags": _flags(variable)}
        listed(make.__name__, words, **details)(for_the_command(make))


_list(mus, "conflict", "that have no model together", "--up-to 10")
_list(mcs, "repair", "without which there is a model", "--up-to 2")


def _constraints(given: Any, choice: Choice) -> Constraints:
    if isinstance(given, Spec):
        return spec_constraints(given, choice)
    assumptions = Assumptions()
    if isinstance(given, ModelProblem):
        selection, (given, selectors) = definition_of(given).selection, model_of(given)
        assumptions = Assumptions.of(selection, selectors)
    elif isinstance(given, Problem):
        raise InputError(
            f"{given!r} has no requirements to drop; write witenum.Spec.of(problem) and add some"
        )
    elif is_a(given, "cpmpy.Model"):
        given = CpmpyModel.of(given)
    if isinstance(given, CpmpyModel):
        given = given.translated(named=True).native_model
    if is_cpsat(given):
        return cpsat_constraints(given, choice, assumptions)
    if is_program(given):
        return program_constraints(_program(given), choice, assumptions)
    formula = given if isinstance(given, NamedFormula) else NamedFormula(checked(given), {})
    return formula_constraints(formula, choice, assumptions)


def _program(given: AnyProgram) -> Program:
    try:
        return checked_program(given)
    except InputError as error:
        if not isinstance(given, str | os.PathLike):
            raise
        advice = "a path is read as a program; witenum.read_cnf(path) reads a formula"
        raise InputError(f"{error} ({advice})") from None


def _problem(
    wanted: Wanted, constraints: Constraints, selection: Selection, minimal: bool
) -> Problem:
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
    methods = (conflict_methods(name, system, wanted) for name, system in systems.items())
    bare = constraints.bare_identity
    definition = Definition(
        universe,
        selection,
        tuple(backends),
        check,
        constraints.explain,
        Trust(audit=0),  # A solver is monotone for certain.
        (wanted, *constraints.identity),
        bare_identity=(lambda: (wanted, *bare())) if bare else None,
        methods=tuple(chain.from_iterable(methods)),
        objective=constraints.objective,
        solution=constraints.solution if wanted == "mcs" else None,
        shortfalls=constraints.shortfalls if wanted == "mcs" else None,
    )
    return FixedProblem(definition)
