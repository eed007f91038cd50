"""What a vectorized test is given, and what it returns."""

import reprlib
from collections.abc import Iterable, Mapping, Set, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.protocols import Questions


def matrix_of(questions: Questions, elements: int) -> NDArray[np.bool_]:
    if isinstance(questions, list):
        width = elements // 8 + 1
        packed = np.frombuffer(b"".join(q.to_bytes(width, "little") for q in questions), np.uint8)
        return np.unpackbits(packed.reshape(-1, width), 1, elements, "little").view(bool)
    matrix = np.zeros((len(questions), elements), bool)
    matrix[np.arange(len(questions))[:, None], questions] = True
    return matrix


def results_by_row(result: Any, rows: int) -> Iterable[tuple[int, object]]:
    """Those of a Boolean array's rows that are true, and all the rows of anything else."""
    shape = getattr(result, "shape", None)
    if shape is None and isinstance(result, Sized) and not isinstance(result, str | Set | Mapping):
        shape = (len(result),)
    if shape is None or tuple(shape) != (rows,):
        found = reprlib.repr(result) if shape is None else f"a result of shape {tuple(shape)}"
        raise TypeError(
            f"the test returned {found} for a matrix of {rows} rows; with batch it must return "
            f"one truth value for each row, as matrix.any(axis=1) does"
        )
    if type(result) is np.ndarray and result.dtype == bool:
        return ((row, True) for row in np.flatnonzero(result).tolist())
    return enumerate(result.tolist() if hasattr(result, "tolist") else result)
