"""Compiling a kernel with Numba. Importing this module costs more than a small search does."""

import hashlib
import os
import pickle
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from numba.extending import intrinsic

from witenum_oracles.native import bitsets

# Kernels allocate nothing. Without Numba's runtime, passing an array counts no references.
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


def compiled(kernel: Callable[..., Any]) -> Any:
    """It compiles on first use, and keeps the machine code on disk if any place is writable."""
    if numba.config.DISABLE_JIT:
        return np.errstate(over="ignore")(kernel)
    twin = _with_compiled_helpers(kernel)
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(twin)
    with suppress(RuntimeError, OSError):  # No place is writable, or the sources can't be read.
        dispatcher._cache = _CheckedCache(twin)
    return dispatcher


class _CheckedCache(FunctionCache):  # type: ignore[misc]
    """One file for each signature, under a checksum of its content and of all that made it.

    Numba's own cache fails on a file that it can't write or parse, and runs damaged machine code.
    It also watches only the kernel's own file, though helpers and constants are compiled in.
    """

    def __init__(self, kernel: FunctionType) -> None:
        super().__init__(kernel)
        folder = Path(kernel.__code__.co_filename).parent
        self._origin = numba.__version__.encode() + _sources_digest(folder)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba's own cache refreshes the context, which imports all that only a compiler needs.
        rtsys.initialize(context)
        file = self._file(signature, context.codegen())
        try:
            checksum, _, content = file.read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != self._checksum(file, content):
            return None
        return self._impl.rebuild(context, pickle.loads(content))

    def save_overload(self, signature: Any, result: Any) -> None:
        if not self._impl.check_cachable(result):
            return
        file, content = self._file(signature, result.codegen), dumps(self._impl.reduce(result))
        # Several workers may compile one kernel at once.
        draft = file.with_suffix(f".{uuid.uuid4().hex}")
        with suppress(OSError):
            try:
                draft.write_bytes(self._checksum(file, content) + b"\n" + content)
                draft.replace(file)
            finally:
                draft.unlink(missing_ok=True)

    def _file(self, signature: Any, codegen: Any) -> Path:
        """Numba's key holds the argument types, the processor and the kernel's bytecode."""
        key = hashlib.sha256(repr(self._index_key(signature, codegen)).encode()).hexdigest()
        return Path(self.cache_path, f"{self._impl.filename_base}.{key[:16]}.nbc")

    def _checksum(self, file: Path, content: bytes) -> bytes:
        return hashlib.sha256(self._origin + os.fsencode(file.name) + content).hexdigest().encode()


@cache
def _sources_digest(folder: Path) -> bytes:
    """A kernel takes helpers and constants from its own folder, this one, and the two above."""
    native = Path(__file__).parent
    folders = sorted({folder, folder.parent, native, native.parent})
    files = [file for each in folders for file in sorted(each.glob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).digest()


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
