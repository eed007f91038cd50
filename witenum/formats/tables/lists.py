"""A set a line, and an element a line."""

import re

from witenum.core.inputs import MOST_VERTICES
from witenum.formats.tables.rows import SEPARATORS, Table
from witenum.formats.text.dimacs_header import declared_format, read_header
from witenum.formats.text.source import Source, quoted

_BRACKETS = re.compile(r"^[ \t]*[\[{(](.*)[\]})],?[ \t]*$", re.MULTILINE)


def recognizes_pace_sets(source: Source) -> bool:
    return declared_format(source) == "hs"


def read_sets(source: Source) -> list[tuple[str, ...]]:
    if recognizes_pace_sets(source):
        return _read_pace_sets(source)
    for match in _BRACKETS.finditer(source.text):
        if not match[1].strip():
            line = source.text.count("\n", 0, match.start()) + 1
            raise source.error(line, "this set is empty, so nothing can meet it; remove it")
    source.text = _BRACKETS.sub(r"\1", source.text)
    table = Table(source, _separator(source))
    sets = [
        tuple(dict.fromkeys(filter(None, cells)))
        for _, cells in table.rows()
        if cells and not table.is_comment(cells)
    ]
    if not sets:
        raise source.error(None, "there are no sets in it")
    return sets


def read_elements(source: Source) -> list[str]:
    """Any line may be an element, so there are no comments."""
    lines: dict[str, int] = {}
    for number, line in source.lines():
        if (name := line.strip()) and lines.setdefault(name, number) != number:
            raise source.error(
                number, f"{quoted(name)} is on line {lines[name]} too; list it only once"
            )
    return list(lines)


def _separator(source: Source) -> str | None:
    """A set of one element shows none, so a single use decides."""
    text = re.sub(r'(?m)^[ \t]*[#%] .*|"[^"\n]*"', "x", source.text)
    if not re.search(r"[^\d\sx]", text):
        return None
    found = [
        s for s in SEPARATORS if re.search(rf"\S *{s}" + (r"\s*\S" if s == "\t" else ""), text)
    ]
    return found[0] if found else None


def _read_pace_sets(source: Source) -> list[tuple[str, ...]]:
    lines = [(line, words) for line, words in source.words() if words[0] != "c"]
    header = read_header(source, *lines[0], None, MOST_VERTICES)
    sets = [tuple(str(source.integer(line, word)) for word in words) for line, words in lines[1:]]
    if len(sets) != header.records:
        source.warn(
            header.line, f"the header declares {header.records} sets, but the file has {len(sets)}"
        )
    return sets
