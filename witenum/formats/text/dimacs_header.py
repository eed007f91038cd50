"""The `p` line that DIMACS and PACE files share."""

import re
from dataclasses import dataclass
from itertools import islice

from witenum.formats.text.source import Chunk, Source, is_integer, quoted

DIMACS_GRAPHS = ("edge", "edges", "col", "clq", "sp")
PACE_GRAPHS = ("tw", "td", "tdp", "ds", "cep", "tww", "vc")
_KNOWN = "|".join([*DIMACS_GRAPHS, *PACE_GRAPHS, "cnf", "gcnf", "wcnf", "hs"])
# An edge list may have a vertex called p, so an unknown format counts only with both numbers.
_HEADER = re.compile(rf"^[ \t]*p([ \t;,])[ \t]*({_KNOWN})\b[ \t;,]+[-+]?\d", re.MULTILINE)
_OTHER_HEADER = re.compile(r"p [a-z]\w+( \d+){2,}")
_LINES_TO_TELL = 50


@dataclass(frozen=True)
class Header:
    line: int
    size: int  # vertices or variables
    records: int  # edges or clauses


def declared_format(source: Source) -> str | None:
    if match := _HEADER.search(source.start):
        return match[2]
    _, first = first_record(source)
    return first[1] if _OTHER_HEADER.fullmatch(" ".join(first)) else None


def first_record(source: Source) -> tuple[int, list[str]]:
    """The comments above a header can be long: a formula may name every variable there."""
    return next(((line, words) for line, words in source.words() if words[0] != "c"), (1, []))


def first_records(source: Source) -> list[list[str]]:
    """The words of enough lines to tell a formula that has no header."""
    uncommented = (words for _, words in Chunk(1, source.start).words() if words[0] != "c")
    return list(islice(uncommented, _LINES_TO_TELL))


def undo_spreadsheet(source: Source) -> None:
    """A spreadsheet saves `p cnf 3 2` as `p;cnf;3;2`."""
    match = _HEADER.search(source.start)
    if match and match[1] in ";,":
        source.text = source.text.replace(match[1], " ")


def read_header(
    source: Source, line: int, words: list[str], earlier: Header | None, limit: int
) -> Header:
    """A header may be repeated, but not changed: that would be two files run together."""
    if len(words) != 4:
        raise source.error(line, "a header is 'p', a format and two numbers, as in 'p cnf 3 2'")
    size, records = source.declared(line, words[2], limit), source.declared(line, words[3])
    if earlier and (size, records) != (earlier.size, earlier.records):
        raise source.error(line, f"this header contradicts the one on line {earlier.line}")
    return earlier or Header(line, size, records)


def check_count(source: Source, header: Header, found: int, records: str) -> None:
    if found != header.records:
        message = f"the header declares {header.records} {records}, but the file has {found}"
        source.warn(header.line, message)


def skip_title(source: Source, line: int, words: list[str], record: str, header: str) -> None:
    """Pass over a line above the header, unless it is data."""
    if words[0] == "e" or words[0].startswith("{") or all(map(is_integer, words)):
        raise source.error(line, f"{record} comes before the header '{header}'")
    if not any("title" in note for note in source.notes):
        source.note(f"skipped the title {quoted(' '.join(words))}", line)
