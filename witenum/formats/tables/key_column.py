"""In a table with a row for each element: which column names the elements."""

import re
from collections.abc import Iterable

from witenum.formats.tables.column_names import plain
from witenum.formats.tables.rows import TableRow
from witenum.formats.text.source import Source, quoted

_KEY = re.compile(r"(?:node|vertex|element|variable|item)(?:id|name)?|id|name|label")
_WEIGHT = re.compile(r"(?:weight|cost|price|profit|amount|score)s?")


def key_rank(name: str) -> int:
    """1 if a column's name says that it holds the elements, -1 if it says otherwise, and else 0."""
    return bool(_KEY.fullmatch(plain(name))) - bool(_WEIGHT.fullmatch(plain(name)))


def warn_of_other_keys(
    source: Source, header: TableRow, rows: list[TableRow], key: int, others: Iterable[int]
) -> None:
    """The `others` hold elements too. The header may rule them out, and so may repeats."""
    keys = [row.cell(key) for row in rows]
    for other in others:
        cells = [row.cell(other) for row in rows]
        fits = all(cells) and len(set(cells)) == len(set(keys)) and cells != keys
        if fits and key_rank(header.cell(other)) >= key_rank(header.cell(key)):
            taken, left = (
                quoted(header.cell(n)) if header.cell(n) else f"column {n + 1}"
                for n in (key, other)
            )
            source.warn(
                header.line,
                f"the rows are matched by {taken}, but {left} would fit too; "
                f"in the header, give the right one alone a name such as 'id'",
            )
            return
