"""Compiling a kernel with Numba. Importing this module costs more than a small search does."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba.extending import intrinsic

from witenum_oracles.native import bitsets

# Kernels allocate nothing. Without Numba's runtime, passing an array counts no references.
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


def compiled(kernel: Callable[..., Any]) -> Any:
    """It compiles on first use, and keeps the machine code on disk if any place is writable."""
    twin = _with_compiled_helpers(kernel)
    # Numba files its cache under this name, and by itself watches only the kernel's own file.
    twin.__qualname__ += "_" + _digest(Path(__file__).parent)
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(twin)
    except RuntimeError:
        return numba.njit(nogil=True, **_OPTIONS)(twin)


def _with_compiled_helpers(function: Callable[..., Any]) -> FunctionType:
    """A copy that calls compiled copies. The original stays plain Python."""
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(names.get(name), FunctionType):
            names[name] = _helper(names[name])
    return FunctionType(function.__code__, names)


@cache
def _helper(function: FunctionType) -> Any:
    if function in _INSTRUCTIONS:
        return intrinsic(_INSTRUCTIONS[function])
    inlined = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)
    return inlined(_with_compiled_helpers(function))


def _digest(folder: Path) -> str:
    sources = b"".join(file.read_bytes() for file in sorted(folder.glob("*.py")))
    return hashlib.sha256(sources).hexdigest()[:12]


def _population(context: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda _, builder, __, words: builder.ctpop(words[0])


def _lowest_bit(context: Any, word: Any) -> Any:
    def generate(target: Any, builder: Any, signature: Any, words: Any) -> Any:
        return builder.cttz(words[0], target.get_constant(numba.boolean, False))

    return numba.int64(numba.int64), generate


_INSTRUCTIONS: dict[object, Any] = {
    bitsets.population: _population,
    bitsets.lowest_bit: _lowest_bit,
}
