"""The problems that the command line offers. Each problem's module lists itself here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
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
    # If the name is listed for several kinds of file: the entry of each. This one then only tells
    # the parser their flags, and keeps the words as typed, since the file decides what they mean.
    variants: tuple["Entry", ...] = ()

    @property
    def kinds(self) -> list[Kind]:
        return [entry.reads for entry in self.variants or [self]]

    def reading(self, kind: Kind) -> "Entry":
        return next((entry for entry in self.variants if entry.reads is kind), self)


CATALOG: dict[str, Entry] = {}


def listed(name: str, summary: str, **details: Any) -> Callable[[Constructor], Constructor]:
    def register(make: Constructor) -> Constructor:
        entry = Entry(name, make, summary, **details)
        CATALOG[name] = _joined(CATALOG[name], entry) if name in CATALOG else entry
        return make

    return register


def _joined(*entries: Entry) -> Entry:
    variants = sorted(entries, key=lambda entry: list(Kind).index(entry.reads))
    flags: dict[str, Flag] = {}
    for flag in (flag for entry in variants for flag in entry.flags):
        earlier = flags.get(flag.name)
        is_new = earlier is None or earlier.help == flag.help
        flags[flag.name] = replace(
            flag, parse=str, help=flag.help if is_new else f"{flags[flag.name].help}; {flag.help}"
        )
    summary = "; or ".join(entry.summary for entry in variants)
    return replace(variants[0], summary=summary, flags=(*flags.values(),), variants=(*variants,))
