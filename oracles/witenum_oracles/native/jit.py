"""Compiling with Numba, and the two processor instructions that it has no name for."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk if any place is writable."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:
        return cast(Function, numba.njit(nogil=True)(function))


def inlined(function: Function) -> Function:
    """For a kernel's helpers: a real call would count references to each array that it passes."""
    return cast(Function, numba.njit(inline="always")(function))


def _population(context: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda _, builder, __, words: builder.ctpop(words[0])


def _lowest_bit(context: Any, word: Any) -> Any:
    def generate(target: Any, builder: Any, signature: Any, words: Any) -> Any:
        return builder.cttz(words[0], target.get_constant(numba.boolean, False))

    return numba.int64(numba.int64), generate


population: Callable[[int], int] = intrinsic(_population)
lowest_bit: Callable[[int], int] = intrinsic(_lowest_bit)
