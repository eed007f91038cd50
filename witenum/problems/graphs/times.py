"""An edge attribute as a time."""

import numbers
import reprlib
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from witenum.core.edges import EdgeUniverse
from witenum.errors import InputError
from witenum.formats.text.numbers import NumberReader


def time_ranks(edges: EdgeUniverse, name: str) -> tuple[int, ...]:
    """For each edge, how many different times are earlier than its own."""
    values = edges.values(name)
    reader = NumberReader(value for value in values if isinstance(value, str))
    times = [_time(value, reader) for value in values]
    kind = _kind(times[0]) if times else ""
    for edge, value, each in zip(edges.elements, values, times, strict=True):
        if value is None:
            raise InputError(f"the edge {edge} has no {name!r}; give it one, or leave it out")
        if each is None or _kind(each) != kind:
            wanted = "a number or an ISO date" if each is None else kind
            example = "2024-03-31 14:05" if each is None else values[0]
            raise InputError(
                f"the {name!r} of the edge {edge} is {reprlib.repr(value)}; "
                f"it must be {wanted}, such as {example}"
            )
    ranks = {each: rank for rank, each in enumerate(sorted(set(times)))}
    return tuple(ranks[each] for each in times)


def _time(value: Any, reader: NumberReader) -> Any:
    """None if it is none. A date stands for its midnight."""
    if isinstance(value, str):
        with suppress(ValueError):
            return reader.read(value)
        with suppress(ValueError):  # Python 3.10 doesn't read the Z.
            return datetime.fromisoformat(value.strip().replace("Z", "+00:00"))
    elif isinstance(value, datetime | numbers.Real | Decimal) or hasattr(value, "dtype"):
        return value if value == value else None  # NaN and NaT don't equal themselves.
    elif isinstance(value, date):
        return datetime.combine(value, time())
    return None


def _kind(each: Any) -> str:
    """Only times of one kind can be compared."""
    if isinstance(each, numbers.Real | Decimal):
        return "a number"
    return f"a date with{'' if getattr(each, 'tzinfo', None) else 'out'} a time zone"
