"""A file's text, and the messages that point into it."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple, TypeAlias

from witenum.core.inputs import Kind
from witenum.errors import InputError
from witenum.formats.text.decoding import WESTERN, decode, tidied
from witenum.formats.text.unpacking import Unreadable, load

AnyPath: TypeAlias = str | os.PathLike[str]

MOST_NESTING = 100
LONGEST_NUMBER = 18
# A chunk with one odd line is read line by line, and each chunk has a fixed cost.
_CHUNK = 2**17
_START = 2**16
_LONGEST_QUOTE = 40
_XML_ENCODING = re.compile(
    r"""\s*<\?xml[^>]*encoding *= *["'](?!utf|ucs|unicode|(?:us-)?ascii)([-\w]{1,40})["']""", re.I
)
# Programs write Windows-1252 and call it Latin-1.
_LATIN_1 = re.compile(r"(?i)iso[-_]?8859[-_]1|latin[-_]?1|(?:windows-|cp)1252")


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
    encoding: str | None = None
    # What the user chose: the kind of content, a table's two columns, and a graph, from 1.
    wanted: Kind | None = None
    columns: Sequence[str | int] | None = None
    index: int | None = None
    # And whether to keep a graph's directions, and its edge attributes' names or also their values.
    directed: bool = False
    edge_keys: bool = False
    # A name is for the values of that attribute alone.
    edge_values: bool | str = False
    # And whether to keep each edge by itself, with its repeats.
    edge_list: bool = False
    graphs: int = 1
    has_loops: bool = False
    has_repeats: bool = False
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, path: AnyPath, encoding: str | None = None) -> "Source":
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"expected a file's path, not a {type(path).__name__}")
        name = "<stdin>" if path == "-" else os.fspath(path)
        try:
            return cls(name, *load(os.fspath(path)), encoding)
        except Unreadable as reason:
            raise InputError(f"{name}: {reason}") from None

    @cached_property
    def text(self) -> str:
        """It ends in a line break. It takes the place of `data`."""
        try:
            text = tidied(self._decoded())
        except Unreadable as reason:
            raise self.error(None, str(reason)) from None
        self.data = b""
        return text

    def _decoded(self) -> str:
        text, found = decode(self.data, self.encoding)
        if self.encoding:
            return text
        # The XML parser can't be left to follow a declaration, since it lacks Shift JIS and others.
        if declared := _XML_ENCODING.match(text):
            if found in WESTERN or text.isascii():
                return (
                    text if _LATIN_1.fullmatch(declared[1]) else decode(self.data, declared[1])[0]
                )
            if found == "utf_8":
                self.warn(1, f"it declares {declared[1]}, but it is valid UTF-8, and was read so")
        elif found in WESTERN:
            self.warn(
                None,
                f"it isn't UTF-8 throughout, so all of it was read as {WESTERN[found]}, which may "
                f"garble names; --encoding names the right encoding",
            )
        elif found.startswith("utf_16_") and not (text.isascii() or "\n" in text or "\r" in text):
            self.warn(
                None, "it was read as one line of UTF-16; --encoding names the right encoding"
            )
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
            advice = "--index chooses one; for Python, save it as a file of its own"
            self.warn(None, f"it holds {graphs:,} graphs, and the first was read; {advice}")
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
