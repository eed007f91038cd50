"""A file's text, and the messages that point into it."""

import codecs
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from witenum.errors import InputError

AnyPath: TypeAlias = str | os.PathLike[str]

_LONGEST_NUMBER = 18


@dataclass
class Source:
    name: str
    text: str
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, path: AnyPath) -> "Source":
        name = "<stdin>" if path == "-" else os.fspath(path)
        try:
            data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        except OSError as error:
            raise InputError(f"{name}: can't be read: {error.strerror}") from None
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        # Only comments may hold other bytes than ASCII, so their encoding doesn't matter.
        text = data.decode("utf-16" if wide else "utf-8-sig", "replace")
        source = cls(name, text.replace("\r\n", "\n").replace("\r", "\n"))
        if "\0" in text:
            raise source.error(None, "this is a binary file; give a DIMACS file in plain text")
        if not text.strip():
            raise source.error(None, "the file is empty")
        return source

    def words(self) -> Iterator[tuple[int, list[str]]]:
        """Each line that isn't blank: its number, and its words."""
        for number, line in enumerate(self.text.split("\n"), 1):
            if words := line.split():
                yield number, words

    def integer(self, line: int, word: str) -> int:
        digits = word[1:] if word[0] in "+-" else word
        if not (digits.isascii() and digits.isdigit()):
            raise self.error(line, f"expected a whole number, not {word[:40]!r}")
        if len(digits) > _LONGEST_NUMBER:
            raise self.error(line, f"the number {word[:40]} is too large")
        return int(word)

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(self._located(line, message))

    def warn(self, line: int | None, message: str) -> None:
        self.warnings.append(self._located(line, message))

    def note(self, message: str) -> None:
        self.notes.append(self._located(None, message))

    def _located(self, line: int | None, message: str) -> str:
        return f"{self.name}: {message}" if line is None else f"{self.name}:{line}: {message}"
