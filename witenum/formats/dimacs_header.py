"""The `p` line that DIMACS graphs and formulas share."""

import re
from dataclasses import dataclass

from witenum.formats.source import Source

_FIRST_HEADER = re.compile(r"^[ \t]*p[ \t]+(\w+)", re.MULTILINE)


@dataclass(frozen=True)
class Header:
    line: int
    size: int  # vertices or variables
    records: int  # edges or clauses


def declared_format(source: Source) -> str | None:
    match = _FIRST_HEADER.search(source.text)
    return match[1] if match else None


def read_header(
    source: Source, line: int, words: list[str], earlier: Header | None, limit: int
) -> Header:
    """A header may be repeated, but not changed: that would be two files run together."""
    if len(words) != 4:
        raise source.error(line, "a header is 'p', a format and two numbers, as in 'p cnf 3 2'")
    size, records = (source.integer(line, word) for word in words[2:])
    if size < 0 or records < 0:
        raise source.error(line, "the header's numbers can't be negative")
    if size > limit:
        raise source.error(line, f"the header declares {size:,}, past the limit of {limit:,}")
    if earlier and (size, records) != (earlier.size, earlier.records):
        raise source.error(line, f"this header contradicts the one on line {earlier.line}")
    return earlier or Header(line, size, records)
