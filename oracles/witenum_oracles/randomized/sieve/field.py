"""GF(2^16), by logarithms. Addition is exclusive or."""

from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

FIELD_SIZE = 2**16

Values: TypeAlias = NDArray[np.uint16]

# x^16 + x^12 + x^3 + x + 1, modulo which the powers of x are every element but 0.
_MODULUS = 0x1100B


class Field(NamedTuple):
    logarithms: NDArray[np.uint32]
    powers: Values


@cache
def field() -> Field:
    cycle, powers = FIELD_SIZE - 1, [1]
    while len(powers) < cycle:
        doubled = powers[-1] << 1
        powers.append(doubled ^ _MODULUS if doubled & FIELD_SIZE else doubled)
    # The logarithm of 0 points past the powers, at zeros, so that multiplying needs no branch.
    logarithms = np.full(FIELD_SIZE, 2 * cycle, np.uint32)
    logarithms[powers] = np.arange(cycle)
    return Field(logarithms, np.array(2 * powers + [0] * (2 * cycle + 1), np.uint16))
