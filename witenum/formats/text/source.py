"""A file's text, and the messages that point into it."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple, TypeAlias

from witenum.core.inputs import Kind
from witenum.errors import InputError
from witenum.formats.text.unpacking import Unreadable, declared_encoding, decode, load

AnyPath: TypeAlias = str | os.PathLike[str]

MOST_NESTING = 100
LONGEST_NUMBER = 18
# A chunk with one odd line is read line by line, and each chunk has a fixed cost.
_CHUNK = 2**17
_START = 2**16
_LONGEST_QUOTE = 40


class Chunk(NamedTuple):
    """Some whole lines, and the number of the first."""

    line: int
    text: str

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.text[:-1].split("\n"), self.line)

    def words(self) -> Iterator[tuple[int, list[str]]]:
        """Each line that isn't blank: its number, and its words."""
        return ((number, words) for number, line in self.lines() if (words := line.split()))


@dataclass
class Source:
    name: str
    data: bytes
    packer: str | None = None
    # What the user chose: the kind of content, a table's two columns, and a graph, from 1.
    wanted: Kind | None = None
    columns: Sequence[str | int] | None = None
    index: int | None = None
    # And whether to keep a graph's directions, and its edge attributes' names or also their values.
    directed: bool = False
    edge_keys: bool = False
    # A name is for the values of that attribute alone.
    edge_values: bool | str = False
    graphs: int = 1
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, path: AnyPath) -> "Source":
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"expected a file's path, not a {type(path).__name__}")
        name = "<stdin>" if path == "-" else os.fspath(path)
        try:
            return cls(name, *load(os.fspath(path)))
        except Unreadable as reason:
            raise InputError(f"{name}: {reason}") from None

    @cached_property
    def text(self) -> str:
        """It ends in a line break. It takes the place of `data`."""
        try:
            text, encoding = decode(self.data)
        except Unreadable as reason:
            raise self.error(None, str(reason)) from None
        if encoding == "windows-1252":
            self.note("it isn't UTF-8, so it was read as Windows-1252")
        elif encoding == "utf-8" and not text.isascii() and (other := declared_encoding(self.data)):
            self.warn(1, f"it declares {other}, but it is valid UTF-8, and was read as that")
        self.data = b""
        return text

    @property
    def start(self) -> str:
        """Enough of the text to tell its format."""
        return self.text[: self.text.find("\n", _START) + 1 or None]

    @property
    def suffix(self) -> str:
        path = PurePath(self.name.lower())
        return PurePath(path.stem).suffix if path.suffix in (".gz", ".bz2", ".xz") else path.suffix

    def chunks(self) -> Iterator[Chunk]:
        text, start, line = self.text, 0, 1
        while start < len(text):
            end = text.find("\n", start + _CHUNK) + 1 or len(text)
            chunk = Chunk(line, text[start:end])
            yield chunk
            start, line = end, line + chunk.text.count("\n")

    def lines(self) -> Iterator[tuple[int, str]]:
        for chunk in self.chunks():
            yield from chunk.lines()

    def words(self) -> Iterator[tuple[int, list[str]]]:
        for chunk in self.chunks():
            yield from chunk.words()

    def integer(self, line: int, word: str) -> int:
        if not is_integer(word):
            raise self.error(line, f"expected a whole number, not {quoted(word)}")
        if len(word) > LONGEST_NUMBER:
            raise self.error(line, f"the number {word[:_LONGEST_QUOTE]} is too large")
        return int(word)

    def declared(self, line: int, word: str, limit: int | None = None) -> int:
        """One of a header's numbers."""
        number = self.integer(line, word)
        if number < 0:
            raise self.error(line, "the header's numbers can't be negative")
        if limit is not None and number > limit:
            raise self.error(line, f"the header declares {number:,}, past the limit of {limit:,}")
        return number

    def chosen_graph(self, graphs: int) -> int:
        """Which of the file's graphs to read, from 0."""
        self.graphs = graphs
        if self.index is None and graphs > 1:
            self.warn(
                None, f"it holds {graphs:,} graphs, and the first was read; --index chooses one"
            )
        if self.index is not None and not 1 <= self.index <= graphs:
            raise self.error(None, f"--index must be from 1 to {graphs}, not {self.index}")
        return (self.index or 1) - 1

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(self._located(line, message))

    def warn(self, line: int | None, message: str) -> None:
        self.warnings.append(self._located(line, message))

    def note(self, message: str, line: int | None = None) -> None:
        self.notes.append(self._located(line, message))

    def _located(self, line: int | None, message: str) -> str:
        return f"{self.name}: {message}" if line is None else f"{self.name}:{line}: {message}"


def is_integer(word: str) -> bool:
    digits = word[1:] if word[:1] in "+-" else word
    return digits.isascii() and digits.isdigit()


def is_missing(cell: str) -> bool:
    """Whether it is what programs write where a number is lacking."""
    return cell.casefold().strip("#-") in ("", "na", "n/a", "nan", "null", "none", "inf")


def quoted(text: str) -> str:
    """A piece of a file, fit for a message."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")
