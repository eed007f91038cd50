"""A formula's constraints: its clauses, its groups of clauses, or its soft clauses."""

from functools import partial
from typing import Any

from witenum.core.inputs import Formula
from witenum.core.objective import WeightedObjective
from witenum.core.universe import Element, Universe
from witenum.problems.conflicts.assumptions import Assumptions
from witenum.problems.conflicts.constraints import Choice, Constraints, by_a_new_tester
from witenum.problems.formulas.solutions import NamedFormula
from witenum.problems.spec.weights import exact
from witenum_oracles.conflicts.formula import GroupedFormula
from witenum_oracles.conflicts.switched_model import SwitchedModel
from witenum_oracles.constraints.model import Model
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, below, members


def formula_constraints(
    named: NamedFormula, choice: Choice, assumptions: Assumptions
) -> Constraints:
    formula = named.formula
    hard, *every = _groups(formula)
    plain = formula.groups is None
    elements, rest = choice.partition(range(1, len(every) + 1), "clause" if plain else "group")
    groups = [[clause for at in places for clause in every[at]] for places in elements.values()]
    hard += [clause for place in rest for clause in every[place]]
    hard += [(variable if value else -variable,) for variable, value in assumptions.values]
    universe, objective = Universe(elements), None
    if formula.soft is not None:
        weights = (
            sum(exact(f"the weight of soft clause {at + 1}", formula.weights[at]) for at in places)
            for places in elements.values()
        )
        objective = WeightedObjective(tuple(weights))

    def explain(chosen: Subset) -> list[Any]:
        """A clause for each element, or for a group a list of them."""
        own = choice.groups or ()
        spelled = {at: list(map(named.spelled, groups[at])) for at in members(chosen)}
        return [
            each[0] if plain and universe.elements[at] not in own else each
            for at, each in spelled.items()
        ]

    whole = GroupedFormula(formula.variables, hard, groups)
    switched = SwitchedModel(partial(_switched_model, whole, assumptions), len(groups))

    def solution(repair: Subset) -> dict[Element, int]:
        return named.values(switched.model_of(below(len(groups)) & ~repair))

    if assumptions.size:
        check, identity = partial(by_a_new_tester, switched), (hard, groups, assumptions.size)
        return Constraints(
            universe, {"sat": switched}, check, identity, solution, explain, objective
        )
    system = GroupedFormula.of(hard, groups)
    parts = universe, {"sat": system}, system.is_satisfiable, (hard, groups), solution
    return Constraints(*parts, explain, objective)


def _switched_model(
    formula: GroupedFormula, assumptions: Assumptions, checkpoint: Checkpoint
) -> Model:
    model = Model(formula.variables, clauses=list(formula.hard))
    for clauses in formula.groups:
        switch = model.new_bool()
        model.clauses += [(-switch, *clause) for clause in clauses]
    if assumptions.size:
        selectors, low, high = assumptions.size
        model.add_sum(selectors, low=low, high=high)
    return model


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
