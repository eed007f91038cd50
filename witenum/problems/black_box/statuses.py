"""Which of a program's endings mean yes, no and unknown."""

import numbers
import signal
from collections.abc import Iterable
from itertools import combinations
from typing import Any, TypeAlias

from witenum.errors import InputError
from witenum_oracles.black_box.command import Status

# Exit statuses, signals and "timeout", as in 1, [1, signal.SIGSEGV] or "1,SIGSEGV,timeout".
Statuses: TypeAlias = int | str | Iterable[int | str]

_DEFAULTS: dict[str, set[Status]] = {"yes": {1}, "no": {0}, "unknown": set()}


def meanings(**given: Statuses | None) -> dict[str, frozenset[Status]]:
    """A list that isn't given keeps its default, less whatever the given ones name."""
    lists = {name: _statuses(name, value) for name, value in given.items() if value is not None}
    for first, second in combinations(lists, 2):
        for status in sorted(lists[first] & lists[second], key=str):
            raise InputError(f"{name_of(status)} can't mean both {first} and {second}")
    named = frozenset().union(*lists.values())
    return {name: frozenset(default - named) for name, default in _DEFAULTS.items()} | lists


def name_of(status: Status) -> str:
    return signal.Signals(-status).name if status != "timeout" and status < 0 else str(status)


def _statuses(name: str, value: Any) -> frozenset[Status]:
    if isinstance(value, str):
        value = [word.strip() for word in value.split(",")]
    return frozenset(
        _status(name, each) for each in (value if isinstance(value, Iterable) else [value])
    )


def _status(name: str, value: Any) -> Status:
    if isinstance(value, str):
        if value.lower() == "timeout":
            return "timeout"
        number = value.isascii() and value.isdigit() and len(value) <= 3
        value = int(value) if number else signal.Signals.__members__.get(value.upper(), value)
    if isinstance(value, signal.Signals):
        return -value.value
    if not isinstance(value, bool) and isinstance(value, numbers.Integral) and value in range(256):
        return int(value)
    raise InputError(
        f"{name} must list exit statuses from 0 to 255, signals such as 'SIGSEGV', "
        f"or 'timeout', not {value!r}"
    )
