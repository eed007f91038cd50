"""The solutions of a user's own CP-SAT model."""

import math
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import compress
from typing import TYPE_CHECKING, Any

from witenum.core.definition import Definition, Selection
from witenum.core.objective import Exact, Objective, WeightedObjective
from witenum.core.universe import Element, Universe, is_table
from witenum.errors import InputError
from witenum.problems.linear_costs import computed_objective
from witenum.problems.problem import ModelProblem, Problem
from witenum_oracles.constraints.cpsat.costs import LinearCost
from witenum_oracles.constraints.cpsat.ranking import RankedModel
from witenum_oracles.constraints.ilp.program import distinct_names
from witenum_oracles.constraints.methods import solver_methods
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.priced import priced_listing, priced_ranking
from witenum_oracles.subsets import Subset

if TYPE_CHECKING:
    from witenum_oracles.constraints.cpsat.user_model import UserModel

# Its plain check is a solve, which takes about this many units of work.
_CHECK_WORK = 500


def from_cpsat(
    model: Any,
    selectors: Mapping[Element, Any],
    *,
    k: int | None = None,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """The sets of elements whose Booleans are the true ones in some solution of a CP-SAT model.

    `selectors` maps each element to its Boolean. The model is copied, and a witness has any size
    by default. The objective matters only to `best` and `solution`: a witness costs the best that
    the other variables allow.

    >>> import witenum
    >>> from ortools.sat.python import cp_model
    >>> model = cp_model.CpModel()
    >>> chosen = {size: model.new_bool_var(f"take {size}") for size in (2, 3, 5, 6)}
    >>> _ = model.add(sum(size * chosen[size] for size in chosen) == 8)
    >>> sorted(witenum.witnesses(from_cpsat(model, chosen, k=2)))
    [(2, 6), (3, 5)]
    """
    if is_table(selectors) or not hasattr(selectors, "items"):
        raise InputError(
            "selectors must map each element to its Boolean; for a list, write dict(enumerate(x))"
        )
    universe = Universe([element for element, _ in selectors.items()])
    up_to = math.inf if k is None and up_to is None else up_to
    selection = Selection.of(universe, k, up_to, at_least, minimal, containing, excluding)
    copy = user_model(model, selectors)
    definition = cpsat_definition("from_cpsat", model, copy, universe, selection)
    return ModelProblem(definition, copy, copy.references)


def user_model(model: Any, selectors: Mapping[Element, Any]) -> "UserModel":
    from witenum_oracles.constraints.cpsat.user_model import UserModel

    try:
        return UserModel.of(model, selectors)
    except ValueError as error:
        raise InputError(str(error)) from None


def cpsat_definition(
    name: str, model: Any, copy: "UserModel", universe: Universe, selection: Selection
) -> Definition:
    from witenum_oracles.constraints.cpsat.search import CpSatSearch
    from witenum_oracles.constraints.cpsat.user_model import own_cost
    from witenum_oracles.priced.user_rows import user_rows

    backend = ModelRecipe(copy, partial(CpSatSearch, copy), any_size=True).backend("cpsat")
    rows, cost = partial(user_rows, copy), own_cost(model)
    listings = *priced_listing(rows, backend), *solver_methods([backend])
    return Definition(
        universe,
        selection,
        (backend,),
        copy.check,
        identity=(name, copy, copy.references),
        check_work=_CHECK_WORK,
        methods=(*listings, priced_ranking(rows), *RankedModel(copy, copy).methods),
        objective=cost and _objective(copy, *cost),
        solution=partial(named_values, copy, cost[0] if cost else LinearCost(())),
    )


def named_values(model: "UserModel", cost: LinearCost, witness: Subset) -> dict[str, int]:
    """In the cheapest solution that has this witness. A repeated name gets #2, #3, and so on."""
    from witenum_oracles.constraints.cpsat.descent import cheapest_values
    from witenum_oracles.constraints.cpsat.search import CpSatSearch

    search = CpSatSearch(model, Model(len(model.references)), None, lambda: None)
    names = [each.name for each in search.target.model.proto.variables]
    values = compress(cheapest_values(search, cost, witness), names)
    return dict(zip(distinct_names([*filter(None, names)], "", 0), values, strict=True))


def _objective(model: "UserModel", cost: LinearCost, maximize: bool) -> Objective:
    """A cost on selectors alone is one of weights, which more methods can rank by."""
    elements = {max(each, ~each): element for element, each in enumerate(model.references)}
    if any(term.variable not in elements for term in cost.terms):
        return computed_objective(RankedModel(model, model, cost), maximize)
    sign = -1 if maximize else 1
    weights: list[Exact] = [0] * len(model.references)
    constant = sign * cost.constant
    for term in cost.terms:
        element, weight = elements[term.variable], sign * term.weight
        is_negated = model.references[element] < 0
        weights[element] += -weight if is_negated else weight
        constant += weight if is_negated else 0
    return WeightedObjective(tuple(weights), constant, maximize)
