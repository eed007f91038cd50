"""Names stay as typed, so a slip splits a vertex in two or adds one. These are the signs of it."""

import re
import unicodedata
from collections.abc import Collection

from witenum.formats.text.source import Source, quoted

_FLOAT = re.compile(r"[0-9]+(?:\.0+|(?:\.[0-9]+)?[eE]\+[0-9]+)")
# Shorter names, such as a and A, are often meant to differ.
_SHORTEST_FOLDED = 3
# A word is out of place among this many times as many numbers.
_NUMBERS_PER_WORD = 5


def warn_of_odd_names(source: Source, names: Collection[str]) -> None:
    by_look: dict[str, str] = {}
    for name in names:
        if (twin := by_look.setdefault(_look(name), name)) != name:
            source.warn(
                None,
                f"{twin[:40]!a} and {name[:40]!a} are spelled differently, "
                f"so they are two vertices",
            )
            return
    words = [name for name in names if not (name[0].isdigit() or name[0] == "-")]
    if words and len(words) * _NUMBERS_PER_WORD <= len(names) - len(words):
        source.warn(None, f"{quoted(words[0])} is read as a vertex, though most are numbers")


def _look(name: str) -> str:
    """The same for names that a spreadsheet, a file system or a typist turns into each other."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name)
    if _FLOAT.fullmatch(name):
        return repr(float(name)).removesuffix(".0")
    return name.casefold().removesuffix(".") if len(name) >= _SHORTEST_FOLDED else name
