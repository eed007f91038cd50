"""The solutions of a user's CPMpy model, which CPMpy itself translates for CP-SAT."""

import math
import reprlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from witenum.core.definition import Selection
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.problem import ModelProblem, Problem
from witenum.problems.programs.cpsat import cpsat_definition, user_model
from witenum.problems.programs.program_input import is_a, named_variables


def from_cpmpy(
    model: Any,
    selectors: Any,
    *,
    k: int | None = None,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """Like `from_cpsat`, for a CPMpy model.

    `selectors` maps each element to its Boolean. It may also be an array or a list of Booleans,
    which then go by their names.

    >>> import cpmpy, witenum
    >>> take = cpmpy.boolvar(shape=3, name="take")
    >>> list(witenum.witnesses(from_cpmpy(cpmpy.Model(sum(take * [2, 3, 5]) == 5), take)))
    [('take[2]',), ('take[0]', 'take[1]')]
    """
    if not is_a(model, "cpmpy.Model"):
        raise InputError(f"expected a cpmpy.Model, not a {type(model).__name__}")
    pairs = list(selectors.items()) if hasattr(selectors, "items") else named_variables(selectors)
    for element, each in pairs:
        if not is_a(each, "cpmpy.expressions.variables._BoolVarImpl"):
            raise InputError(
                f"the selector of {element!r} is {reprlib.repr(each)}; "
                f"it must be a Boolean variable, such as cpmpy.boolvar() returns"
            )
    universe = Universe([element for element, _ in pairs])
    up_to = math.inf if k is None and up_to is None else up_to
    selection = Selection.of(universe, k, up_to, at_least, minimal, containing, excluding)
    kept = CpmpyModel.of(model, [each for _, each in pairs])
    solver = kept.translated(named=False)
    literals = solver.solver_vars(kept.selectors)
    copy = user_model(solver.native_model, dict(zip(universe.elements, literals, strict=True)))
    definition = cpsat_definition("from_cpmpy", solver.native_model, copy, universe, selection)
    return ModelProblem(definition, kept, copy.references)


@dataclass(frozen=True)
class CpmpyModel:
    """A model as it stood at one moment."""

    constraints: Sequence[Any]
    objective: Any
    minimize: bool
    selectors: Sequence[Any]

    @classmethod
    def of(cls, model: Any, selectors: Sequence[Any] = ()) -> "CpmpyModel":
        from cpmpy.transformations.normalize import toplevel_list

        constraints = toplevel_list(model.constraints, merge_and=False)
        return cls(constraints, model.objective_, model.objective_is_min, selectors)

    def translated(self, *, named: bool) -> Any:
        """CPMpy's solver, in whose CP-SAT model only the user's variables have names.

        CPMpy shares helpers among constraints. So if they are to be `named`, each gets a Boolean
        that implies it, and the CP-SAT constraint of that name only demands the Boolean.
        """
        import cpmpy
        from cpmpy.transformations.get_variables import get_variables

        solver = cpmpy.SolverLookup.get("ortools")
        model, objectives = solver.native_model, [] if self.objective is None else [self.objective]
        # They come first, so that they have the same numbers in every translation.
        solver.solver_vars(get_variables([self.selectors, self.constraints, objectives]))
        own = len(model.proto.variables)
        switches = [cpmpy.boolvar() for _ in self.constraints] if named else []
        implied = [one.implies(each) for one, each in zip(switches, self.constraints, strict=False)]
        try:
            solver.add(implied or self.constraints)
            if objectives and not named:
                solver.objective(self.objective, self.minimize)
        except Exception as error:  # CPMpy's refusals are of many kinds.
            pairs = zip(self.constraints, implied or self.constraints, strict=True)
            refused = next((each for each, added in pairs if _is_refused(added)), self.objective)
            raise InputError(f"CPMpy can't give {str(refused)!r} to CP-SAT: {error}") from error
        for constraint in model.proto.constraints:
            constraint.name = ""
        for switch, each in zip(solver.solver_vars(switches), self.constraints, strict=False):
            model.add_bool_or(switch).with_name(str(each) or repr(each))
        for helper in range(own, len(model.proto.variables)):
            model.proto.variables[helper].name = ""
        return solver


def _is_refused(constraint: Any) -> bool:
    import cpmpy

    try:
        cpmpy.SolverLookup.get("ortools").add(constraint)
    except Exception:
        return True
    return False
