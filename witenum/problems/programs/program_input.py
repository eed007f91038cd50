"""From a user's linear or integer program to a checked one."""

import os
import reprlib
import sys
from typing import Any, TypeAlias

from witenum.errors import InputError
from witenum.formats import read_mip
from witenum_oracles.constraints.ilp.program import Program, fault_in

# What `read_mip` returns, a file's path, or a `highspy.Highs`.
AnyProgram: TypeAlias = Program | str | os.PathLike[str] | Any


def is_program(value: object) -> bool:
    return isinstance(value, Program | str | os.PathLike) or _is_highs(value)


def checked_program(program: AnyProgram) -> Program:
    """A copy, which later changes to a `highspy.Highs` don't reach."""
    if isinstance(program, Program):
        return program
    if isinstance(program, str | os.PathLike):
        return read_mip(program)
    if not _is_highs(program):
        raise InputError(
            f"expected the path of an MPS or LP file, or a highspy.Highs, "
            f"not {reprlib.repr(program)}"
        )
    from witenum_oracles.constraints.ilp.highs import copy_of

    try:
        copy = copy_of(program)
    except ValueError as error:
        raise InputError(str(error)) from None
    if fault := fault_in(copy):
        raise InputError(fault)
    return copy


def _is_highs(value: object) -> bool:
    """If highspy isn't loaded, the value can't be from it."""
    return isinstance(value, getattr(sys.modules.get("highspy"), "Highs", ()))
