"""Refusing a back end, such as one whose cost doubles with each vertex, where it is hopeless."""

from dataclasses import replace
from functools import partial
from typing import NoReturn

from witenum.core.definition import Selection
from witenum.errors import InputError
from witenum_oracles.protocols import Backend


def limited(backend: Backend, largest: int, selection: Selection, order: int) -> Backend:
    """A run looks up a back end's rates before its first call, so it is refused at once."""
    wanted = range(selection.sizes.start, min(selection.sizes.stop, order + 1))
    if not wanted or wanted[-1] <= largest:
        return backend
    return refused(
        backend,
        f"the {backend.name} back end takes 2^k steps for each edge, so on this graph k can be at "
        f"most {largest}, not {wanted[-1]}; give a smaller size, or use another back end",
    )


def refused(backend: Backend, message: str) -> Backend:
    refuse = partial(_refuse, message)
    return replace(backend, build=refuse, rates=refuse)


def _refuse(message: str, *arguments: object) -> NoReturn:
    raise InputError(message)
