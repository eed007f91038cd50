"""The tokens of an LP file: numbers, names, signs, relations and the titles of sections.

A word is what stands between spaces. People write sums such as `3x` and `x-1` as one word, and
programs write names such as `2025_stock` and `make-01`, so the whole file decides which a word is.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from witenum.formats.programs.draft import NUMBER, UNSIGNED, some_of
from witenum.formats.programs.lp_sections import LISTS, Section
from witenum.formats.text.source import Source

_NOT_IN_NAMES = r"-+*^<>=:\[\]\s\u00d7\u2010-\u2015\u2212\u2260-\u2265"
_NAME_REST = rf"(?:[^{_NOT_IN_NAMES}]|\[[^\[\]\s]*\])*"
_TOKEN = re.compile(
    rf"(?P<label>[^{_NOT_IN_NAMES}]{_NAME_REST}):"
    rf"|(?P<number>{UNSIGNED})|(?P<indicator><?->)|(?P<sign>[-+])|(?P<relation>[<>=]=|=[<>]|[<>=])"
    rf"|(?P<name>[^{_NOT_IN_NAMES}.,;/]{_NAME_REST})"
    r"|(?P<quadratic>[\[^])|(?P<other>\S)"
)
_RELATIONS = {"<": "<=", "=<": "<=", ">": ">=", "=>": ">=", "==": "="}
# A bound with spaces around its variable, but not two numbers, either of which could be the name.
_BOUND = re.compile(
    rf"\s*(?:{NUMBER.pattern}\s+[<>=]+\s+(\S+)\s+[<>=]+\s+\S+|(\S+)\s+(?i:free)"
    rf"|(?!{NUMBER.pattern}\s)([^\s<>=]+)\s+[<>=]+\s+{NUMBER.pattern}"
    rf"|{NUMBER.pattern}\s+[<>=]+\s+(?!{NUMBER.pattern}\s*$)([^\s<>=]+))\s*"
)
_MAY_BE_NAME = re.compile(r"(?![-+<>=:^\[\]])\S*\w\S*(?<!:)")
_ARITHMETIC = re.compile(r"[+<>=:*^]")
_COMPARISON = re.compile(rf"^{NUMBER.pattern}[<>=]|[<>=]{NUMBER.pattern}$")
# In a file that a program wrote, x-1 is more likely a name than a person's addition.
_ENDS_IN_CONSTANT = re.compile(r"[^+<>=:]+-\d+")
# Nobody writes a sum like 2025_stock, make-01 or open(north-1).
_UNLIKE_A_SUM = re.compile(r"(?:^|-)\d+_|-0\d|^[^\W\d]\w*\([^()]*-[^()]*\)")
_AS_NAME = "was read as one name; if it is a sum, put spaces in it"
_AS_SUM = "was read as a sum; if it is one name, give it a line under Bounds"


class Token(NamedTuple):
    # The name of a group of `_TOKEN`, "title", "eof", "stray" for a name that can't be one, or
    # "either" for a number that is also a variable's name.
    kind: str
    text: str
    line: int
    # Of a title: the section's kind.
    section: str = ""


def tokens(source: Source, sections: list[Section], writer: str | None) -> Iterator[Token]:
    """The last one has the kind "eof", and is repeated without end."""
    pieces = _Words(sections, writer).pieces(source)
    for section in sections:
        if section.kind:
            yield Token("title", section.title, section.line, section.kind)
        for number, line in section.lines:
            for word in line.split():
                for kind, text in pieces[word]:
                    yield Token(kind, text, number)
    while True:
        yield Token("eof", "", sections[-1].line + len(sections[-1].lines))


def _split(word: str) -> list[tuple[str, str]]:
    """The kind and the text of each token, if the word is a piece of a sum."""
    if len(word) > 1 and word.endswith(":"):
        return [("label", word[:-1])]
    pieces = []
    for match in _TOKEN.finditer(word):
        kind = str(match.lastgroup)
        text = _RELATIONS.get(match[kind], match[kind])
        if kind == "name" and text.lower() in ("inf", "infinity"):
            kind = "number"
        elif kind == "name" and (text.lower() == "nan" or text.count("(") != text.count(")")):
            kind = "stray"
        pieces.append((kind, text))
    return pieces


class _Words:
    """What the whole file shows about each word."""

    def __init__(self, sections: list[Section], writer: str | None) -> None:
        def lines(*kinds: str) -> Iterator[str]:
            return (text for each in sections if each.kind in kinds for _, text in each.lines)

        self._writer = writer
        every = " ".join(lines(*(each.kind for each in sections))).split()
        self._pieces = {word: _split(word) for word in dict.fromkeys(every)}
        self._listed = set(" ".join(lines(*LISTS)).split())
        bounds = filter(None, map(_BOUND.fullmatch, lines("bounds")))
        self._bounded = {match[match.lastindex or 0] for match in bounds}
        # A mark ends each line, since a row may start with a name after another's right side.
        summed = " : ".join(lines("objective", "rows")).split()
        self._in_sums = set(summed)
        numbers = set(filter(NUMBER.fullmatch, self._in_sums))
        self._multiplied = {word for before, word in pairwise(summed) if before in numbers}
        # The names that don't depend on how a doubtful word is read.
        self._variables = {
            text
            for word, pieces in self._pieces.items()
            for kind, text in pieces
            if kind == "name"
            and (text == word.lstrip("+-") or (not writer and _ARITHMETIC.search(word)))
        }
        self._spaces_numbers = not self._variables.isdisjoint(self._multiplied)
        self._spaces_signs = self._spaces_numbers or not self._in_sums.isdisjoint("+-")
        names = dict.fromkeys(word.lstrip("+-") for word in self._pieces)
        self._doubtful = [
            word
            for word in names
            if word not in self._variables
            and _MAY_BE_NAME.fullmatch(word)
            and not NUMBER.fullmatch(word)
        ]
        # Whether a person wrote at least part of the file.
        self._is_typed = any(
            (self._fits_as_sum(word) or _COMPARISON.search(word))
            and not (self._must_be_name(word) or _ENDS_IN_CONSTANT.fullmatch(word))
            for word in self._doubtful
        )

    def pieces(self, source: Source) -> dict[str, list[tuple[str, str]]]:
        """The tokens of each word, as `_split` gives them. Warns of the words that are unclear."""
        readings = {word: self._reading(word) for word in self._doubtful}
        for is_name, message in ((True, _AS_NAME), (False, _AS_SUM)):
            if unclear := [word for word, each in readings.items() if each == (is_name, True)]:
                source.warn(None, f"{some_of(unclear)} {message}")
        pieces = dict(self._pieces)
        for word in pieces:
            name = word.lstrip("+-")
            if name in readings and readings[name][0]:
                pieces[word] = [*_split(word.removesuffix(name)), ("name", name)]
        for word in self._listed | self._bounded | (self._multiplied if self._writer else set()):
            if NUMBER.fullmatch(word) and word[0] not in "+-":
                pieces[word] = [("either", word)]
        return pieces

    def _reading(self, word: str) -> tuple[bool, bool]:
        """Whether a word that looks like a sum is one name, and whether the other reading fits."""
        if self._must_be_name(word):
            if self._writer or word in self._listed:
                return True, False
            if self._follows_number(word):
                return True, word not in self._bounded
            return True, self._fits_as_sum(word)
        # Whether the file's other sums are written with spaces where this word has none.
        is_spaced = self._spaces_signs if "-" in word else self._spaces_numbers
        if self._writer and not self._is_typed:
            return True, any(self._known_parts(word)) or not is_spaced
        may_be_name = not (self._fits_as_sum(word) or _ARITHMETIC.search(word))
        is_name = may_be_name and bool(_UNLIKE_A_SUM.search(word))
        if self._writer:
            return is_name, not _COMPARISON.search(word)
        return is_name, is_name or (may_be_name and is_spaced and not self._is_typed)

    def _must_be_name(self, word: str) -> bool:
        is_declared = word in self._listed or word in self._bounded
        return self._follows_number(word) or (
            is_declared and (word in self._in_sums or not _ARITHMETIC.search(word))
        )

    def _follows_number(self, word: str) -> bool:
        """As a sum, it would put two numbers in a row."""
        return word[0].isdigit() and word in self._multiplied

    def _fits_as_sum(self, word: str) -> bool:
        known = self._known_parts(word)
        return any(known) and (all(known) or bool(_ARITHMETIC.search(word)))

    def _known_parts(self, word: str) -> list[bool]:
        """For each variable that the word has as a sum, whether the file has it elsewhere."""
        return [text in self._variables for kind, text in _split(word) if kind == "name"]
