"""A number as people and spreadsheets write it, read exactly."""

import re
from fractions import Fraction

from witenum.formats.text.source import quoted

# A longer exponent would make an integer that fills the memory.
_PLAIN = re.compile(r"[-+]?(?:[0-9]{1,400}\.?[0-9]{0,400}|\.[0-9]{1,400})(?:[eE][-+]?[0-9]{1,3})?")


def number_in(text: str) -> int | Fraction:
    """Raises ValueError, with a message for the user."""
    word = text.strip().replace("\u2212", "-")
    if not _PLAIN.fullmatch(word):
        raise ValueError(f"{quoted(text)} is not a plain number; write it like 1234.5")
    number = Fraction(word)
    return number.numerator if number.denominator == 1 else number
