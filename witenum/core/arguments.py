"""Checks of the values that users pass."""

import math
import numbers
import operator
from typing import Any

from witenum.errors import InputError


def whole_number(name: str, value: Any, *, least: int | None = 0) -> int:
    """`value` as an int. NumPy's integers pass; a bool or a float is taken for a mistake."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    number = operator.index(value)
    if least is not None and number < least:
        raise InputError(f"{name} must be {least} or more, not {number}")
    return number


def fraction(name: str, value: Any) -> float:
    """A number strictly between 0 and 1."""
    if not isinstance(value, numbers.Real) or not 0 < float(value) < 1:
        raise InputError(f"{name} must be a number above 0 and below 1, not {value!r}")
    return float(value)


def seconds(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be a number of seconds, not {value!r}")
    if math.isnan(value) or value < 0:
        raise InputError(f"{name} must be 0 or more seconds, not {value}")
    return float(value)


def function(name: str, value: Any) -> Any:
    if not callable(value):
        raise InputError(f"{name} must be a function, not {value!r}")
    return value
