"""The problems that the command line offers. Each problem's module lists itself here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from witenum.core.inputs import Kind
from witenum.problems.problem import Problem

Constructor = TypeVar("Constructor", bound=Callable[..., Problem])


@dataclass(frozen=True)
class Flag:
    """One of a problem's own keywords, on the command line. If not given, it isn't passed."""

    name: str
    keyword: str
    help: str
    # A flag without a `metavar` is a switch, and passes `value`.
    metavar: str | None = None
    value: Any = True
    # From the typed word to the argument; it may raise ValueError.
    parse: Callable[[str], Any] = str
    # If set, the word names a file of this kind, and the argument is what it holds.
    reads: Kind | None = None
    required: bool = False
    # If set, the argument is a list, with an item for each use of the flag.
    repeatable: bool = False


@dataclass(frozen=True)
class Entry:
    name: str
    # It is called with what the file holds, and with those of the size and the other keywords
    # that its signature has.
    make: Callable[..., Problem]
    summary: str
    reads: Kind = Kind.GRAPH
    # What a witness is called in the closing line, in the singular.
    noun: str = "vertex set"
    # What follows FILE in the help's example, such as "-k 3".
    example: str = "-k 3"
    flags: tuple[Flag, ...] = ()


CATALOG: dict[str, Entry] = {}


def listed(name: str, summary: str, **details: Any) -> Callable[[Constructor], Constructor]:
    def register(make: Constructor) -> Constructor:
        CATALOG[name] = Entry(name, make, summary, **details)
        return make

    return register
