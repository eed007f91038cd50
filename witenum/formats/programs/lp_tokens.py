"""The tokens of an LP file: numbers, names, signs, relations and the titles of sections.

A word is what stands between spaces. People write sums such as `3x` and `x-1` as one word, and
programs write names such as `2025_stock` and `make-01`, so the whole file decides which a word is.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from witenum.formats.programs.draft import UNSIGNED, some_of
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
_NUMBER = re.compile(rf"[-+]?(?:{UNSIGNED}|(?i:inf(?:inity)?))")
# A bound with spaces around its variable, but not two numbers, either of which could be the name.
_BOUND = re.compile(
    rf"\s*(?:{_NUMBER.pattern}\s+[<>=]+\s+(\S+)\s+[<>=]+\s+\S+|(\S+)\s+(?i:free)"
    rf"|(?!{_NUMBER.pattern}\s)(\S+)\s+[<>=]+\s+{_NUMBER.pattern}"
    rf"|{_NUMBER.pattern}\s+[<>=]+\s+(?!{_NUMBER.pattern}\s*$)(\S+))\s*"
)
_MAY_BE_NAME = re.compile(r"(?![-+<>=:^\[\]])\S*\w\S*(?<!:)")
_ARITHMETIC = re.compile(r"[+<>=:*^]")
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
        numbers = set(filter(_NUMBER.fullmatch, self._in_sums))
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

    def pieces(self, source: Source) -> dict[str, list[tuple[str, str]]]:
        """The tokens of each word, as `_split` gives them. Warns of the words that are unclear."""
        pieces = dict(self._pieces)
        unclear: dict[bool, list[str]] = {True: [], False: []}
        for word in pieces:
            name = word.lstrip("+-")
            if name in self._variables or not _MAY_BE_NAME.fullmatch(name):
                continue
            if _NUMBER.fullmatch(name):
                is_declared = word in self._listed or word in self._bounded
                if word == name and (is_declared or (self._writer and word in self._multiplied)):
                    pieces[word] = [("either", word)]
                continue
            is_name, is_unclear = self._reading(name)
            if is_name:
                pieces[word] = [*_split(word.removesuffix(name)), ("name", name)]
            if is_unclear:
                unclear[is_name].append(word)
        for is_name, words in unclear.items():
            if words:
                source.warn(None, f"{some_of(words)} {_AS_NAME if is_name else _AS_SUM}")
        return pieces

    def _reading(self, word: str) -> tuple[bool, bool]:
        """Whether a word that looks like a sum is one name, and whether the other reading fits."""
        known = [text in self._variables for kind, text in _split(word) if kind == "name"]
        is_arithmetic = bool(_ARITHMETIC.search(word))
        fits_as_sum = any(known) and (is_arithmetic or all(known))
        is_declared = word in self._listed or word in self._bounded
        has_two_numbers = word[0].isdigit() and word in self._multiplied
        if has_two_numbers or (is_declared and (word in self._in_sums or not is_arithmetic)):
            is_sure = self._writer or word in self._listed or (has_two_numbers and is_declared)
            return True, fits_as_sum and not is_sure
        # Whether the file's other sums are written with spaces where this word has none.
        is_spaced = self._spaces_signs if "-" in word else self._spaces_numbers
        if self._writer:
            # People add rows to such a file, but seldom one with a constant on the left, as in x-1.
            is_name = not fits_as_sum or (not is_arithmetic and bool(re.search(r"-\d+$", word)))
            return is_name, any(known) or not is_spaced
        if fits_as_sum or is_arithmetic:
            return False, False
        is_name = bool(_UNLIKE_A_SUM.search(word))
        return is_name, is_name or is_spaced
