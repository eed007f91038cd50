"""The cut sets of a fault tree, as a Spec."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import xor
from typing import Any

from witenum.core.inputs import FaultTree, Gate, Kind
from witenum.core.objective import WeightedObjective
from witenum.core.spelling import no_such
from witenum.core.universe import abridged
from witenum.errors import InputError
from witenum.formats import read_fault_tree
from witenum.problems.catalog import Flag, listed
from witenum.problems.problem import FixedProblem, Problem, definition_of
from witenum.problems.spec import Spec

# It stands for the logarithm of 0: as a float, its exponential is 0.
_LOG_OF_ZERO = -1_000

_TOP = Flag("--top", "top", "the top gate (default: the one that no gate reads)", "GATE")
_SUMMARY = "basic events that cause a fault tree's top event, with none to spare"


@listed("fault-tree", _SUMMARY, reads=Kind.FAULT_TREE, noun="cut set", example="", flags=(_TOP,))
def fault_tree(
    path: str | os.PathLike[str] | FaultTree,
    top: str | None = None,
    *,
    k: int | None = None,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = True,
    containing: Iterable[str] = (),
    excluding: Iterable[str] = (),
) -> Problem:
    """The minimal cut sets of an Open-PSA file: the sets of basic events that cause the top event.

    `top` names a gate, and is by default the one that no gate reads. `best` ranks the sets by the
    product of their events' probabilities, the likeliest first.

    >>> import witenum
    >>> list(witenum.best(fault_tree("instances/cooling.xml"), limit=2))
    [(('pump_a', 'pump_b'), 0.00026), (('pump_a', 'valve_b'), 0.00014)]
    """
    tree = path if isinstance(path, FaultTree) else read_fault_tree(path)
    top = _top(tree, top)
    under: set[str | int] = {top}
    for name, gate in reversed(list(tree.gates.items())):
        if name in under:
            under.update(gate.inputs)
    chances = {name: chance for name, chance in tree.events.items() if name in under}
    up_to = math.inf if k is None and up_to is None else up_to
    spec = Spec(
        chances,
        k,
        up_to=up_to,
        at_least=at_least,
        minimal=minimal,
        containing=containing,
        excluding=excluding,
    )
    occurs: dict[str | int, Any] = {name: spec[name] for name in chances}
    for name, gate in tree.gates.items():
        if name in under:
            occurs[name] = _condition(spec, gate, occurs)
    spec.require(occurs[top])
    definition = replace(definition_of(spec), fault_in=lambda _: f"it doesn't cause {top!r}")
    if lacking := [name for name, chance in chances.items() if chance is None]:
        reason = f"the file gives no probability for {abridged(lacking)}"
        return FixedProblem(replace(definition, why_no_objective=reason))
    logs = tuple(Fraction(math.log(each) if each else _LOG_OF_ZERO) for each in chances.values())
    objective = WeightedObjective(logs, maximize=True, logarithmic=True)
    return FixedProblem(replace(definition, objective=objective))


def _top(tree: FaultTree, top: str | None) -> str:
    if top is None and tree.tops[1:]:
        raise InputError(f"no gate reads any of {abridged(tree.tops)}; choose one with top=")
    if top is None:
        return tree.tops[0]
    if top not in (names := [name for name in tree.gates if isinstance(name, str)]):
        raise InputError(no_such("gate", str(top), names))
    return top


def _condition(spec: Spec, gate: Gate, occurs: Mapping[str | int, Any]) -> Any:
    inputs = [occurs[each] for each in gate.inputs]
    match gate.operator:
        case "and":
            return spec.all(inputs)
        case "or":
            return spec.any(inputs)
        case "not":
            return ~inputs[0]
        case "xor":
            return reduce(xor, inputs)
    return sum(inputs) >= gate.least
