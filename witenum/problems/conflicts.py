"""The conflicts and the repairs of a formula."""

from collections.abc import Iterable
from typing import Any, Literal

from witenum.definition import Cautions, Definition, Selection
from witenum.errors import InputError
from witenum.inputs import Formula, Kind
from witenum.problem import FixedProblem, Problem
from witenum.problems.catalog import listed
from witenum.problems.formula_input import AnyFormula, checked
from witenum.universe import Universe
from witenum_oracles.conflicts import GroupedFormula, conflict_backend
from witenum_oracles.subsets import Subset, below, members


@listed(
    "mus",
    reads=Kind.FORMULA,
    noun="conflict",
    summary="clauses (or groups) that have no model together, with none to spare",
    example="--up-to 10",
)
def mus(
    formula: AnyFormula,
    *,
    k: int | None = None,
    up_to: int | None = None,
    minimal: bool = True,
    containing: Iterable[int] = (),
) -> Problem:
    """The minimal unsatisfiable sets of clauses, numbered from 1; in a group CNF, of groups.

    `explain` gives a conflict's clauses.

    >>> import witenum
    >>> list(witenum.witnesses(mus([[1], [-1], [2], [-1, -2]])))
    [(1, 2), (1, 3, 4)]
    """
    return _problem("mus", checked(formula), k, up_to, minimal, containing)


@listed(
    "mcs",
    reads=Kind.FORMULA,
    noun="repair",
    summary="clauses (or groups) without which there is a model, with none to spare",
    example="--up-to 2",
)
def mcs(
    formula: AnyFormula,
    *,
    k: int | None = None,
    up_to: int | None = None,
    minimal: bool = True,
    containing: Iterable[int] = (),
) -> Problem:
    """The minimal sets of clauses, or groups, whose removal leaves a satisfiable formula.

    A formula that is satisfiable as it stands has one repair, the empty set.

    >>> import witenum
    >>> sorted(witenum.witnesses(mcs([[1], [-1], [2], [-1, -2]])))
    [(1,), (2, 3), (2, 4)]
    """
    return _problem("mcs", checked(formula), k, up_to, minimal, containing)


def _problem(
    name: Literal["mus", "mcs"],
    formula: Formula,
    k: int | None,
    up_to: int | None,
    minimal: bool,
    containing: Iterable[int],
) -> Problem:
    if not minimal:
        raise InputError(f"{name} lists only minimal sets; leave out minimal=False")
    hard, *groups = _groups(formula)
    universe = Universe(range(1, len(groups) + 1))
    grouped = GroupedFormula.of(hard, groups)

    def check(chosen: Subset) -> bool:
        if name == "mus":
            return not grouped.is_satisfiable(chosen)
        return grouped.is_satisfiable(below(len(groups)) & ~chosen)

    def explain(chosen: Subset) -> list[Any]:
        """A clause for each element, or in a group CNF a list of them."""
        plain = formula.groups is None
        return [groups[each][0] if plain else list(groups[each]) for each in members(chosen)]

    return FixedProblem(
        Definition(
            universe,
            Selection.of(universe, k, up_to, True, containing),
            (conflict_backend(grouped, name),),
            check,
            explain,
            # A solver is monotone for certain.
            Cautions(audit=0),
            identity=(name, hard, groups),
        )
    )


def _groups(formula: Formula) -> list[list[tuple[int, ...]]]:
    """The clauses of each group, the hard part first."""
    if formula.groups is None:
        return [[], *([tuple(clause)] for clause in formula.clauses)]
    groups: list[list[tuple[int, ...]]] = [[] for _ in range(formula.group_count + 1)]
    for group, clause in zip(formula.groups, formula.clauses, strict=True):
        groups[group].append(tuple(clause))
    return groups
