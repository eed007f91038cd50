"""A formula's constraints: its clauses, its groups of clauses, or its soft clauses."""

from typing import Any

from witenum.core.inputs import Formula
from witenum.core.objective import WeightedObjective
from witenum.core.universe import Universe
from witenum.problems.conflicts.constraints import Among, Constraints, partition
from witenum.problems.spec.weights import exact
from witenum_oracles.conflicts.formula import GroupedFormula
from witenum_oracles.subsets import Subset, members


def formula_constraints(formula: Formula, among: Among) -> Constraints:
    hard, *every = _groups(formula)
    plain = formula.groups is None
    taken, rest = partition(range(1, len(every) + 1), among, "clause" if plain else "group")
    groups = [every[place] for place in taken]
    hard += [clause for place in rest for clause in every[place]]
    system, objective = GroupedFormula.of(hard, groups), None
    if formula.soft is not None:
        weights = [
            exact(f"the weight of soft clause {at + 1}", formula.weights[at]) for at in taken
        ]
        objective = WeightedObjective(tuple(weights))

    def explain(chosen: Subset) -> list[Any]:
        """A clause for each element, or in a group CNF a list of them."""
        return [groups[each][0] if plain else list(groups[each]) for each in members(chosen)]

    universe, identity = Universe(place + 1 for place in taken), (hard, groups)
    return Constraints(
        universe, {"sat": system}, system.is_satisfiable, identity, explain, objective
    )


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
