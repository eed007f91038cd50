"""The words of an LP file: numbers, names, signs, relations and the titles of sections."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from witenum.formats.programs.draft import UNSIGNED
from witenum.formats.text.source import Source, quoted

SENSE = r"(?:min|max)(?:imi[sz]e|imum)?"
SUBJECT_TO = r"subject[ \t]+to|such[ \t]+that|s\.t\.|st\.?"
# Longer titles come before those that they start with.
_TITLES = {
    "objective": SENSE,
    "rows": rf"{SUBJECT_TO}|lazy\s+constraints",
    "general": r"general\s+constraints|gencons|pwlobj|pwl",
    "cuts": r"user\s+cuts",
    "bounds": r"bounds?",
    "integers": r"generals?|gen|integers?",
    "binaries": r"binary|binaries|bin",
    "semi": r"semi-continuous|semis?",
    "sos": r"sos[12]?",
    "end": r"end",
}
_ANY_TITLE = "|".join(f"(?P<{section}>{title})" for section, title in _TITLES.items())
# A title starts its line. Before a relation, a colon or `free`, the same word is a name.
_TITLE = re.compile(rf"(?i)\s*(?:{_ANY_TITLE})(?::?\s*$|\s+(?![\s<>=:]|free\s*$))")
_NOT_IN_NAMES = r"-+*^<>=:\[\]\s\u00d7\u2010-\u2015\u2212\u2260-\u2265"
_NAME_REST = rf"(?:[^{_NOT_IN_NAMES}]|\[[^\[\]\s]*\])*"
_TOKEN = re.compile(
    rf"(?P<label>[^{_NOT_IN_NAMES}]{_NAME_REST})\s*:"
    rf"|(?P<number>{UNSIGNED})|(?P<indicator><?->)|(?P<sign>[-+])|(?P<relation>[<>=]=|=[<>]|[<>=])"
    rf"|(?P<name>[^{_NOT_IN_NAMES}.,;/]{_NAME_REST})"
    r"|(?P<quadratic>[\[^])|(?P<other>\S)"
)
_RELATIONS = {"<": "<=", "=<": "<=", ">": ">=", "=>": ">=", "==": "="}


class Token(NamedTuple):
    # The name of a group of `_TOKEN`, or "title", or "eof".
    kind: str
    text: str
    line: int
    # Of a title: a key of `_TITLES`.
    section: str = ""


def tokens(source: Source) -> Iterator[Token]:
    """They end with one of the kind "eof"."""
    number, continues = 0, False
    for number, line in _uncommented(source):
        title = None if continues else _TITLE.match(line)
        if title:
            section = str(title.lastgroup)
            yield Token("title", title[section], number, section)
        for match in _TOKEN.finditer(line, title.end() if title else 0):
            token = _token(source, match, number)
            continues = token.kind in ("sign", "relation")
            yield token
    yield Token("eof", "", number)


def _token(source: Source, match: re.Match[str], line: int) -> Token:
    kind = str(match.lastgroup)
    text = match[kind]
    if kind == "relation":
        return Token(kind, _RELATIONS.get(text, text), line)
    if kind == "name":
        if text.lower() in ("inf", "infinity"):
            return Token("number", text, line)
        if text.lower() == "nan":
            raise source.error(line, f"expected a number or a name, not {quoted(text)}")
        if text.count("(") != text.count(")"):
            raise source.error(line, f"{quoted(text)} has a stray parenthesis; multiply it out")
    return Token(kind, text, line)


def _uncommented(source: Source) -> Iterator[tuple[int, str]]:
    r"""A comment runs from \ to the line's end, or from \* to *\."""
    lines = source.lines()
    for number, line in lines:
        while "\\*" in line and line.index("\\") == line.index("\\*"):
            before, _, rest = line.partition("\\*")
            if "*\\" not in rest and not _spans_lines(source.text):
                break
            while "*\\" not in rest:
                number, rest = next(lines, (number, "*\\"))
            line = before + " " + rest.partition("*\\")[2]
        yield number, line.partition("\\")[0]


def _spans_lines(text: str) -> bool:
    r"""To most solvers \* starts a comment like any other, so it need not be closed."""
    return text.count("\\*") == text.count("*\\")
