"""A clause's literals, and what other dialects of DIMACS write in their place."""

import re

from witenum.formats.text.source import Source, quoted

CUT_SHORT = "the last clause lacks its closing 0; is the file cut short?"
_DIALECTS = {
    r"x-?\d*": "an XOR clause",
    r"[ae]": "a quantifier of QDIMACS, or an assumption",
    r"[kb]|[<>]=?|=": "a cardinality constraint",
    r"w": "a literal's weight",
}


def literal(source: Source, line: int, word: str, variables: int) -> int:
    if not word[-1].isdigit() or word[0] == "x":
        refuse_dialect(source, line, word)
    number = source.integer(line, word)
    if abs(number) > variables:
        raise source.error(line, f"variable {abs(number)} is past the formula's {variables:,}")
    return number


def refuse_dialect(source: Source, line: int, word: str) -> None:
    for pattern, what in _DIALECTS.items():
        if re.fullmatch(pattern, word):
            raise source.error(
                line, f"{quoted(word)} marks {what}, which can't be read; give plain clauses only"
            )
