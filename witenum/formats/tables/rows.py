"""Splitting a table's lines into cells, and finding what separates them."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from witenum.formats.text.source import Chunk, Source, is_missing

# A separator of None means runs of white space. Among equals the first wins, since a comma is the
# likeliest to be part of a name or a number.
SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas"}
SEPARATORS = tuple(SEPARATOR_NAMES)
SAMPLE_ROWS = 200

_EXCEL_HINT = re.compile(r'"?sep=(.)"?\n')
_DECIMAL = re.compile(r"[-+\u2212]?(?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][-+]?\d+)?")
# Two numbers; or two names and a weight with a decimal comma; or anything and then a dictionary.
_SPACED = re.compile(
    r"\s*(?:\d+\s+\d+(?:[\s;]|$)|[^\s,;]+ [^\s,;]+ (?:\{|-?\d+,\d+\s*$))"
    r"|(?=.*\} *$)(?![^,;{]*[,;] [^{]*[,;] \{).*\S \{['}]"
)
# Quotes in these open no cell.
_UNQUOTED = re.compile(r"(?m)^[#%] .*| \{'.*\}$")


class TableRow(NamedTuple):
    line: int
    # Stripped, and without the empty ones at the end. A blank row has none.
    cells: list[str]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def is_number(cell: str) -> bool:
    return bool(_DECIMAL.fullmatch(cell))


def holds_numbers(column: int, rows: list[TableRow]) -> bool:
    cells = [row.cell(column) for row in rows if not is_missing(row.cell(column))]
    return bool(cells) and all(map(is_number, cells))


def counts_up(rows: list[TableRow]) -> bool:
    """Whether the first column numbers the rows, from 0 or from 1."""
    first = int(rows[0].cells[0] != "0")
    return all(row.cells[0] == str(number) for number, row in enumerate(rows, first))


def data_start(cells: list[str]) -> int | None:
    """Where the dictionary starts that networkx ends an edge's line with, if there is one."""
    if not cells[-1].endswith("}"):
        return None
    return next((n for n, cell in enumerate(cells) if cell[:2] in ("{}", "{'")), None)


class Table:
    def __init__(self, source: Source, separator: str | None) -> None:
        self.source = source
        self.separator = separator
        opening = re.compile(rf'"(?<![^\s{re.escape(separator or " ")}]")')
        # A quoted cell may span lines, so such a table can't be read chunk by chunk.
        self.has_quotes = any(
            '"' in chunk.text and opening.search(_UNQUOTED.sub("", chunk.text))
            for chunk in source.chunks()
        )

    def rows(self, chunk: Chunk | None = None) -> Iterator[TableRow]:
        """The rows of a chunk, or else of the whole file."""
        lines = (chunk or self.source).lines()
        if self.has_quotes:
            split = _quoted_rows(self.source, self.separator, lines)
        else:
            split = ((line, text.split(self.separator)) for line, text in lines)
        hinted = bool(_EXCEL_HINT.match(self.source.text))
        for line, cells in split:
            cells = [*map(str.strip, cells)]
            while cells and not cells[-1]:
                cells.pop()
            if not (hinted and line == 1):
                yield TableRow(line, cells)

    def is_comment(self, cells: list[str]) -> bool:
        """In a table with a separator, `#python` may be a name."""
        if not (cells and cells[0].startswith(("#", "%"))):
            return False
        return self.separator is None or len(cells) == 1 or cells[0][1:2] in (" ", "#", "%")

    def records(self) -> Iterator[TableRow]:
        """The rows that are neither blank nor comments."""
        return (row for row in self.rows() if row.cells and not self.is_comment(row.cells))

    def sample(self) -> list[TableRow]:
        return list(islice(self.records(), SAMPLE_ROWS))


def find_separator(source: Source, choices: Iterable[str] = SEPARATORS) -> str | None:
    """The choice that splits the most of the first lines, if it splits at least half of them."""
    if hint := _EXCEL_HINT.match(source.start):
        return hint[1] if hint[1] != '"' else None
    uncommented = (text for _, text in source.lines() if not re.match(r"\s*([#%][ #%]|$)", text))
    lines = list(islice(uncommented, SAMPLE_ROWS))
    # Tabs between numbers are just white space, unless a header or a label has words between them.
    worded = any(re.match(r"[^\t]*\t.*[^\W\d]", text) for text in lines)
    spaced = (_SPACED.match(text.replace("\t", ";") if worded else text) for text in lines)
    if 2 * sum(map(bool, spaced)) > len(lines):
        return None
    split: Counter[str] = Counter()
    filled: Counter[str] = Counter()
    for choice in choices:
        with suppress(csv.Error):
            for cells in csv.reader(lines, delimiter=choice, skipinitialspace=True):
                split[choice] += sum(bool(cell.strip()) for cell in cells) > 1
                filled[choice] += any(cell.strip() for cell in cells)
    best = max(split, key=split.__getitem__, default=None)
    return best if best and split[best] and 2 * split[best] >= filled[best] else None


def _quoted_rows(
    source: Source, separator: str | None, lines: Iterator[tuple[int, str]]
) -> Iterator[tuple[int, list[str]]]:
    start = 0

    def texts() -> Iterator[str]:
        nonlocal start
        for line, text in lines:
            if not start and text.startswith(("# ", "% ")):
                text = text.replace('"', "")
            start = start or line
            yield (text.rstrip(" ") if separator else text.replace("\t", " ").strip()) + "\n"

    reader = csv.reader(texts(), delimiter=separator or " ", skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            yield start, cells
            start = 0
    except csv.Error as error:
        raise source.error(
            start, f"a quote on this line isn't closed where its cell ends ({error})"
        ) from None
