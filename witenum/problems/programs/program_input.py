"""From a user's linear or integer program to a checked one."""

import os
import reprlib
import sys
from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import Any, TypeAlias

from witenum.core.universe import in_order
from witenum.errors import InputError
from witenum.formats import read_mip
from witenum_oracles.constraints.ilp.program import Program, fault_in

# What `read_mip` returns, a file's path, or a model of highspy, Pyomo or PuLP.
AnyProgram: TypeAlias = Program | str | os.PathLike[str] | Any

_PYOMO_MODEL, _PULP_MODEL = "pyomo.core.base.block.BlockData", "pulp.LpProblem"
_PYOMO_VARIABLE = "pyomo.core.base.var.VarData"
# For each library's class of models, the module whose `copy_of` makes a program of one.
_ADAPTERS = {
    "highspy.Highs": "witenum_oracles.constraints.ilp.highs",
    _PYOMO_MODEL: "witenum.problems.programs.pyomo_input",
    _PULP_MODEL: "witenum.problems.programs.pulp_input",
}


def is_a(value: object, *classes: str) -> bool:
    """Classes go by their full names. If a library isn't loaded, the value can't be from it."""
    paths = (each.rpartition(".") for each in classes)
    return any(isinstance(value, getattr(sys.modules.get(at), name, ())) for at, _, name in paths)


def is_program(value: object) -> bool:
    return isinstance(value, Program | str | os.PathLike) or is_a(value, *_ADAPTERS)


def checked_program(program: AnyProgram) -> Program:
    """A copy, which later changes to the user's model don't reach."""
    if isinstance(program, Program):
        return program
    if isinstance(program, str | os.PathLike):
        return read_mip(program)
    if not (adapters := [module for kind, module in _ADAPTERS.items() if is_a(program, kind)]):
        raise InputError(
            f"expected the path of an MPS or LP file, a Pyomo model, a PuLP problem "
            f"or a highspy.Highs, not {reprlib.repr(program)}"
        )
    try:
        copy: Program = import_module(adapters[0]).copy_of(program)
    except ValueError as error:
        raise InputError(str(error)) from None
    if fault := fault_in(copy):
        raise InputError(fault)
    return copy


def by_name(selectors: Any, program: AnyProgram) -> Any:
    """The selectors, with their names in place of a Pyomo or PuLP model's own variables."""
    if isinstance(selectors, str | None) or not is_a(program, _PYOMO_MODEL, _PULP_MODEL):
        return selectors
    return [name for name, _ in named_variables(selectors)]


def named_variables(given: Any) -> list[tuple[Any, Any]]:
    """Those in nested collections, each after its name. What has no name stands for itself."""
    if not isinstance(given, Iterable) or is_a(given, "builtins.str", _PYOMO_VARIABLE):
        return [(getattr(given, "name", given), given)]
    is_indexed = isinstance(given, Mapping) or is_a(given, "pyomo.core.base.var.Var")
    inside = given.values() if is_indexed else in_order(given)  # type: ignore[attr-defined]
    return [pair for each in inside for pair in named_variables(each)]
