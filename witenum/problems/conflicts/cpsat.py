"""A CP-SAT model's constraints: those of each name or, if none has a name, each by its index."""

from itertools import islice
from typing import Any

from witenum.core.universe import Element, Universe
from witenum.problems.conflicts.assumptions import Assumptions
from witenum.problems.conflicts.constraints import Choice, Constraints
from witenum.problems.programs.cpsat import named_values, user_model
from witenum.problems.programs.program_input import is_a
from witenum_oracles.constraints.cpsat.costs import LinearCost
from witenum_oracles.subsets import Subset, below


def is_cpsat(value: object) -> bool:
    copy = "witenum_oracles.constraints.cpsat.user_model.UserModel"
    return is_a(value, "ortools.sat.python.cp_model.CpModel", copy)


def cpsat_constraints(given: Any, choice: Choice, assumptions: Assumptions) -> Constraints:
    from witenum_oracles.conflicts.switched_cpsat import SwitchedCpSat
    from witenum_oracles.constraints.cpsat.user_model import UserModel

    source = given if isinstance(given, UserModel) else user_model(given, {})
    model = source.parsed(as_given=True)
    own = enumerate(islice(model.proto.constraints, source.own_constraints))
    # An interval is listed among the constraints, but users know it as a variable.
    every = {at: each for at, each in own if not each.has_interval()}
    named: dict[Element, list[Any]] = {}
    for constraint in every.values():
        if constraint.name:
            named.setdefault(constraint.name, []).append(constraint)
    named = named or {index: [constraint] for index, constraint in every.items()}
    parts, switches = list(named.values()), {}
    for element, places in choice.partition(list(named), "constraint").elements.items():
        switches[element] = model.new_bool_var("")
        for constraint in (each for place in places for each in parts[place]):
            constraint.enforcement_literal.append(switches[element].index)
    variable = model.get_bool_var_from_proto_index
    for references, low, high in assumptions.sums:
        total = sum(variable(each) if each >= 0 else ~variable(~each) for each in references)
        model.add_linear_constraint(total, low, high)
    copy = user_model(model, switches)

    def solution(repair: Subset) -> dict[str, int]:
        return named_values(copy, LinearCost(()), below(len(copy.references)) & ~repair)

    systems = {"cpsat": SwitchedCpSat(copy)}
    return Constraints(Universe(switches), systems, copy.check, (copy, copy.references), solution)
