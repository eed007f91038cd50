"""Choosing names by patterns, in which `*` is any text and `?` any one character."""

import re
import reprlib
from collections.abc import Iterable, Sequence
from fnmatch import translate

from witenum.core.spelling import did_you_mean
from witenum.core.universe import in_order
from witenum.errors import InputError

_NAMES_SHOWN = 5


def split_patterns(text: str) -> list[str]:
    """Split at the commas that are outside all brackets.

    >>> split_patterns("open_*, ship[1,2],upper(x)")
    ['open_*', 'ship[1,2]', 'upper(x)']
    """
    patterns, depth = [""], 0
    for character in text:
        depth = max(0, depth + (character in "([{") - (character in ")]}"))
        if character == "," and not depth:
            patterns.append("")
        else:
            patterns[-1] += character
    return [pattern.strip() for pattern in patterns]


def matching(patterns: str | Iterable[str], names: Sequence[str], noun: str) -> list[str]:
    """The names that the patterns match, each once, in the order of the patterns.

    One string may hold several patterns. A pattern that is itself a name stands for that alone.
    `noun` says what a name is, for the error when a pattern matches none.
    """
    known = set(names)
    if isinstance(patterns, str):
        patterns = [patterns] if patterns in known else split_patterns(patterns)
    if not isinstance(patterns, Iterable):
        raise InputError(f"expected names or patterns, not {reprlib.repr(patterns)}")
    chosen: dict[str, None] = {}
    for pattern in in_order(patterns):
        if not isinstance(pattern, str):
            raise InputError(f"expected a {noun}'s name or a pattern, not {reprlib.repr(pattern)}")
        matches = [pattern] if pattern in known else _matches(pattern, names)
        if not matches:
            raise InputError(f"no {noun} matches {pattern!r}{_hint(pattern, names)}")
        chosen |= dict.fromkeys(matches)
    return list(chosen)


def _matches(pattern: str, names: Sequence[str]) -> list[str]:
    return list(filter(re.compile(translate(pattern.replace("[", "[[]"))).match, names))


def _hint(pattern: str, names: Sequence[str]) -> str:
    if not names:
        return "; there are none"
    more = ", ..." if names[_NAMES_SHOWN:] else ""
    return did_you_mean(pattern, names) or f"; there are {', '.join(names[:_NAMES_SHOWN])}{more}"
