"""The problems that the command line offers. Each problem's module lists itself here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from witenum.inputs import Kind
from witenum.problem import Problem

Constructor = TypeVar("Constructor", bound=Callable[..., Problem])


@dataclass(frozen=True)
class Entry:
    name: str
    # It is called with what the file holds, and with the size and the other keywords.
    make: Callable[..., Problem]
    reads: Kind
    # What a witness is called in the closing line, in the singular.
    noun: str
    summary: str


CATALOG: dict[str, Entry] = {}


def listed(name: str, **details: Any) -> Callable[[Constructor], Constructor]:
    def register(make: Constructor) -> Constructor:
        CATALOG[name] = Entry(name, make, **details)
        return make

    return register
