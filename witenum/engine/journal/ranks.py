"""The start of one ranked list, as the journal keeps it: under a view of its own, with its keys."""

from fractions import Fraction
from itertools import groupby

from witenum.engine.journal.file import JournalFile
from witenum.engine.journal.size_record import NO_BUNDLE, packed, unpacked
from witenum_oracles.protocols import Cost

_Entry = tuple[Cost, tuple[int, ...]]


class Ranks:
    """A record's `cut` holds the keys of its rows."""

    def __init__(self, file: JournalFile, view: str) -> None:
        self._file = file
        self._view = view
        self._through = _parsed(file.fact(f"end of {view}", "-inf"))
        self._stored: set[tuple[int, ...]] = set()

    def earlier(self) -> tuple[list[_Entry], Cost]:
        """What earlier runs showed, and the key up to which that is every witness."""
        entries: list[_Entry] = []
        query = "SELECT size, cut, count, rows FROM witnesses WHERE view = ? ORDER BY rowid"
        for size, keys, count, blob in self._file.read(query, self._view):
            rows = unpacked(blob, size, count)
            entries += zip(map(_parsed, keys.split()), rows, strict=True)
        self._stored = {row for _, row in entries}
        return entries, self._through

    def add(self, entries: list[_Entry]) -> None:
        """The next of the list."""
        new = [entry for entry in entries if entry[1] not in self._stored]
        with self._file.transaction():
            for size, group in groupby(new, lambda entry: len(entry[1])):
                keys, rows = zip(*group, strict=True)
                stored = size, " ".join(map(_text, keys)), NO_BUNDLE, len(rows), packed(list(rows))
                self._file.insert("witnesses", self._view, *stored)

    def finish(self, through: Cost) -> None:
        """Every witness up to this key has been added."""
        if through > self._through:
            self._file.set_fact(f"end of {self._view}", _text(through))


def _text(key: Cost) -> str:
    return repr(float(key)) if isinstance(key, float) else f"{key.numerator}/{key.denominator}"


def _parsed(text: str) -> Cost:
    if "/" not in text:
        return float(text)
    key = Fraction(text)
    return int(key) if key.denominator == 1 else key
