"""The solutions of a user's own CP-SAT model."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from witenum.core.definition import Definition, Selection
from witenum.core.universe import Element, Universe, is_table
from witenum.errors import InputError
from witenum.problems.problem import FixedProblem, Problem
from witenum_oracles.constraints.model_oracle import model_backend

# Its plain check is a solve, which takes about this many units of work.
_CHECK_WORK = 500


def from_cpsat(
    model: Any,
    selectors: Mapping[Element, Any],
    *,
    k: int | None = None,
    up_to: float | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """The sets of elements whose Booleans are the true ones in some solution of a CP-SAT model.

    `selectors` maps each element to its Boolean. The model is copied, without its objective.

    >>> import witenum
    >>> from ortools.sat.python import cp_model
    >>> model = cp_model.CpModel()
    >>> chosen = {size: model.new_bool_var(f"take {size}") for size in (2, 3, 5, 6)}
    >>> _ = model.add(sum(size * chosen[size] for size in chosen) == 8)
    >>> sorted(witenum.witnesses(from_cpsat(model, chosen, k=2)))
    [(2, 6), (3, 5)]
    """
    from witenum_oracles.constraints.cpsat.search import CpSatSearch
    from witenum_oracles.constraints.cpsat.user_model import UserModel

    if is_table(selectors) or not hasattr(selectors, "items"):
        raise InputError(
            "selectors must map each element to its Boolean; for a list, write dict(enumerate(x))"
        )
    universe = Universe([element for element, _ in selectors.items()])
    selection = Selection.of(universe, k, up_to, minimal, containing, excluding)
    try:
        copy = UserModel.of(model, selectors)
    except ValueError as error:
        raise InputError(str(error)) from None
    backends = (model_backend("cpsat", copy, partial(CpSatSearch, copy), any_size=True),)
    identity = ("from_cpsat", copy, copy.references)
    return FixedProblem(
        Definition(
            universe, selection, backends, copy.check, identity=identity, check_work=_CHECK_WORK
        )
    )
