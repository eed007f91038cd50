"""The conflicts and the repairs of a formula."""

from collections.abc import Iterable
from typing import Any, Literal

from witenum.core.definition import Definition, Selection
from witenum.core.inputs import Formula, Kind
from witenum.core.trust import Trust
from witenum.core.universe import Universe
from witenum.errors import InputError
from witenum.problems.catalog import listed
from witenum.problems.formulas.formula_input import AnyFormula, checked
from witenum.problems.problem import FixedProblem, Problem
from witenum_oracles.conflicts import conflict_backend
from witenum_oracles.conflicts.formula import GroupedFormula
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, below, members


@listed(
    "mus",
    "clauses (or groups) that have no model together, with none to spare",
    reads=Kind.FORMULA,
    noun="conflict",
    example="--up-to 10",
)
def mus(
    formula: AnyFormula,
    *,
    k: int | None = None,
    up_to: float | None = None,
    minimal: bool = True,
    containing: Iterable[int] = (),
    excluding: Iterable[int] = (),
) -> Problem:
    """The minimal unsatisfiable sets of clauses, numbered from 1; in a group CNF, of groups.

    In a weighted CNF the hard clauses always hold, and the soft ones are numbered from 1.
    `explain` gives a conflict's clauses.

    >>> import witenum
    >>> list(witenum.witnesses(mus([[1], [-1], [2], [-1, -2]])))
    [(1, 2), (1, 3, 4)]
    """
    return _problem(
        "mus",
        checked(formula),
        minimal,
        k=k,
        up_to=up_to,
        containing=containing,
        excluding=excluding,
    )


@listed(
    "mcs",
    "clauses (or groups) without which there is a model, with none to spare",
    reads=Kind.FORMULA,
    noun="repair",
    example="--up-to 2",
)
def mcs(
    formula: AnyFormula,
    *,
    k: int | None = None,
    up_to: float | None = None,
    minimal: bool = True,
    containing: Iterable[int] = (),
    excluding: Iterable[int] = (),
) -> Problem:
    """The minimal sets of clauses, or groups, whose removal leaves a satisfiable formula.

    A formula that is satisfiable as it stands has one repair, the empty set.

    >>> import witenum
    >>> sorted(witenum.witnesses(mcs([[1], [-1], [2], [-1, -2]])))
    [(1,), (2, 3), (2, 4)]
    """
    return _problem(
        "mcs",
        checked(formula),
        minimal,
        k=k,
        up_to=up_to,
        containing=containing,
        excluding=excluding,
    )


def _problem(name: Literal["mus", "mcs"], formula: Formula, minimal: bool, **sizes: Any) -> Problem:
    if not minimal:
        raise InputError(f"{name} lists only minimal sets; leave out minimal=False")
    hard, *groups = _groups(formula)
    universe = Universe(range(1, len(groups) + 1))
    grouped = GroupedFormula.of(hard, groups)

    def check(chosen: Subset, checkpoint: Checkpoint) -> bool:
        if name == "mus":
            return not grouped.is_satisfiable(chosen, checkpoint)
        return grouped.is_satisfiable(below(len(groups)) & ~chosen, checkpoint)

    def explain(chosen: Subset) -> list[Any]:
        """A clause for each element, or in a group CNF a list of them."""
        plain = formula.groups is None
        return [groups[each][0] if plain else list(groups[each]) for each in members(chosen)]

    selection = Selection.of(universe, minimal=True, **sizes)
    backends, identity = (conflict_backend(grouped, name),), (name, hard, groups)
    trust = Trust(audit=0)  # A solver is monotone for certain.
    return FixedProblem(Definition(universe, selection, backends, check, explain, trust, identity))


def _groups(formula: Formula) -> list[list[tuple[int, ...]]]:
    """The clauses of each group, the hard part first."""
    if formula.soft is not None:
        return [list(map(tuple, formula.clauses)), *([tuple(clause)] for clause in formula.soft)]
    if formula.groups is None:
        return [[], *([tuple(clause)] for clause in formula.clauses)]
    groups: list[list[tuple[int, ...]]] = [[] for _ in range(formula.group_count + 1)]
    for group, clause in zip(formula.groups, formula.clauses, strict=True):
        groups[group].append(tuple(clause))
    return groups
