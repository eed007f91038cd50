"""Numbers as people and spreadsheets write them, read exactly."""

import re
from collections.abc import Iterable
from fractions import Fraction

from witenum.formats.text.source import Source, quoted

# Without these bounds, a short text could make an integer that fills the memory.
_DIGITS = "[0-9]{1,400}"
_PLAIN = re.compile(rf"[-+]?(?:{_DIGITS}\.?|(?:{_DIGITS})?\.{_DIGITS})(?:[eE][-+]?[0-9]{{1,3}})?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:[, ][0-9]{3})+(?:\.[0-9]*)?")
_POINT_OR_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}\.[0-9]{3}")
_TIDIED = str.maketrans("\u2212\xa0\u202f", "-  ")
_MARKS_SWAPPED = str.maketrans(".,", ",.")


class NumberReader:
    """For one column, whose numbers tell whether a comma is decimal or stands between thousands."""

    def __init__(self, column: Iterable[str]) -> None:
        marked = [_tidied(text) for text in column if "," in text or "." in text]
        self._has_points = any("." in word and _plain(word) for word in marked)
        self._decimal_commas = any(
            not _plain(word) and _plain(word.translate(_MARKS_SWAPPED)) for word in marked
        )

    def read(self, text: str) -> int | Fraction:
        """Raises ValueError, with a message for the user."""
        word = _tidied(text)
        plain = _plain(word.translate(_MARKS_SWAPPED) if self._decimal_commas else word)
        if not plain or ("," in word and not (self._has_points or self._decimal_commas)):
            raise ValueError(f"{quoted(text)} is not a plain number; write it like 1234.5")
        number = Fraction(plain)
        return number.numerator if number.denominator == 1 else number


def warn_of_thousands(source: Source, column: Iterable[str | None], separator: str | None) -> None:
    """Where the decimal mark is a comma, 1.200 is 1200. Such tables aren't split at commas."""
    words = [_tidied(text) for text in column if text]
    marked = [word for word in words if "." in word or "," in word]
    if not (marked and all(map(_POINT_OR_THOUSANDS.fullmatch, marked))):
        return
    # A program that pads 1.2 with zeros would pad whole numbers too.
    padded = any(word.endswith("0") for word in marked) and any(map(str.isdecimal, words))
    if padded or separator in (";", "\t"):
        word = marked[0]
        source.warn(
            None,
            f"{quoted(word)} is read as {float(word):g}, but its point may mark thousands; "
            f"write it as {word.replace('.', '')} or as {word}0",
        )


def _tidied(text: str) -> str:
    return text.strip().translate(_TIDIED)


def _plain(word: str) -> str | None:
    """Of a number with a decimal point, if it is one."""
    word = re.sub("[, ]", "", word) if _GROUPED.fullmatch(word) else word
    return word if _PLAIN.fullmatch(word) else None
