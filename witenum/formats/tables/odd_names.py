"""Names stay as typed, so a slip splits a vertex in two or adds one. These are the signs of it."""

import re
import unicodedata
from collections.abc import Collection
from itertools import islice

from witenum.formats.text.source import Source, quoted

_FLOAT = re.compile(r"[0-9]+(?:\.0+|(?:\.[0-9]+)?[eE]\+[0-9]+)")
# A terminal's colors, and characters without width.
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\u00ad\u200b-\u200f\u2060\ufeff]")
# Shorter names, such as a and A, are often meant to differ.
_SHORTEST_FOLDED = 3
# A word is out of place among this many times as many numbers, and a single one among three.
_NUMBERS_PER_WORD = 5


def warn_of_odd_names(
    source: Source, names: Collection[str], one: str = "a vertex", many: str = "vertices"
) -> None:
    if warn_of_twins(source, names, many):
        return
    most = len(names) // (_NUMBERS_PER_WORD + 1) or int(len(names) > 3)
    words = list(islice((n for n in names if not n.removeprefix("-")[:1].isdigit()), most + 1))
    if 0 < len(words) <= most:
        source.warn(None, f"{quoted(words[0])} is read as {one}, though most are numbers")


def warn_of_twins(source: Source, names: Collection[str], many: str) -> bool:
    """Whether two look alike. `many` says what they are."""
    by_look: dict[str, str] = {}
    for name in names:
        if (twin := by_look.setdefault(_look(name), name)) != name:
            message = f"{twin[:40]!a} and {name[:40]!a} are spelled differently"
            source.warn(None, f"{message}, so they are two {many}")
            return True
    return False


def _look(name: str) -> str:
    """The same for names that a spreadsheet, a file system or a typist turns into each other."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name)
    if not name.isprintable():
        name = _INVISIBLE.sub("", name)
    if name[:1].isdigit() and _FLOAT.fullmatch(name):
        return repr(float(name)).removesuffix(".0")
    return name.casefold().removesuffix(".") if len(name) >= _SHORTEST_FOLDED else name
