"""Telling from a table's first rows where its edges start, and which columns hold their ends."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice

from witenum.core.spelling import no_such
from witenum.formats.tables.column_names import NOT_ENDS, end_columns, plain, position_of
from witenum.formats.tables.other_tables import (
    FORCE,
    WIDEST_EDGE_LIST,
    refuse_declarations,
    refuse_other_tables,
)
from witenum.formats.tables.rows import (
    SAMPLE_ROWS,
    Table,
    TableRow,
    counts_up,
    data_start,
    holds_numbers,
    is_number,
)
from witenum.formats.text.source import Source, is_missing, quoted

MOST_TITLE_ROWS = 20


@dataclass(frozen=True)
class Layout:
    titles: list[TableRow]
    header: TableRow | None
    # The first rows of edges.
    body: list[TableRow]
    columns: tuple[int, int]
    # How many cells most rows have.
    width: int


def find_layout(table: Table) -> Layout:
    source, sample = table.source, table.sample()
    if not sample:
        raise source.error(None, "there are no edges in it, only comments")
    chosen = source.columns or ()
    named = [column for column in chosen if isinstance(column, str) and not column.isdecimal()]
    header: TableRow | None
    if named:
        header = _row_naming(table, named)
        body = [row for row in sample if row.line > header.line]
    elif (data := data_start(sample[0].cells)) is not None and (data < 3 or not table.separator):
        header, body = None, sample
    else:
        if not chosen:
            refuse_other_tables(source, sample, count_titles(sample))
        header, body = _header_and_body(sample)
        # In a table, "source,target" is a header even if a vertex has one of these names.
        ends = set(chain.from_iterable(row.cells[:2] for row in body[1:]))
        told = body[1:] and table.separator and end_columns(body[0].cells, body[1:])
        if not header and told and not ends.issuperset(body[0].cells[:2]):
            header, body = body[0], body[1:]
    top = header or body[0]
    if not body:
        raise source.error(top.line, "there are no edges under the header")
    above = [row for row in sample if row.line < top.line]
    if not (header or chosen):
        refuse_declarations(source, above, top)
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    # R and pandas leave the name of their column of row numbers out.
    if header and width == len(header.cells) + 1 and counts_up(body):
        header = _with_a_corner(table, header, body)
    names = header.cells if header else None
    columns = _chosen(table, names, width) if chosen else guessed_ends(source, names, body)
    return Layout(above, header, body, columns, width)


def _with_a_corner(table: Table, header: TableRow, body: list[TableRow]) -> TableRow:
    """Rows of numbers alone may as well be edges, with weights that the header leaves out."""
    if holds_numbers(1, body) and not table.has_quotes:
        if body[0].cells[0] == "0":
            return header
        if not table.source.columns:
            table.source.warn(body[0].line, f"the first column is taken for row numbers; {FORCE}")
    return TableRow(header.line, ["", *header.cells])


def count_titles(sample: Sequence[TableRow]) -> int:
    """How many rows stand above the table: single cells, or a paragraph of another shape."""
    usual = Counter(row.filled for row in sample[len(sample) // 2 :]).most_common(1)[0][0]
    titles = 0
    for position, row in enumerate(sample[: min(len(sample) - 1, MOST_TITLE_ROWS)]):
        numbers = all(map(is_number, filter(None, row.cells)))
        if row.filled == usual or numbers or data_start(row.cells) is not None:
            break
        set_off = sample[position + 1].line > row.line + 1
        if set_off or (row.filled == 1 and titles == position):
            titles = position + 1
    return titles


def _header_and_body(sample: list[TableRow]) -> tuple[TableRow | None, list[TableRow]]:
    titles = count_titles(sample)
    if (position := _telling_header(sample, titles)) is not None:
        return sample[position], sample[position + 1 :]
    rest = sample[titles:]
    # Above edges between numbers, whatever is words is a title or a header.
    worded = next((n for n, row in enumerate(rest) if _is_numbered(row)), 0)
    above, below = rest[:worded], rest[worded:]
    numbered = 0 < worded <= MOST_TITLE_ROWS and all(map(_is_numbered, below))
    joined = numbered and any(_recurs(row, above) or data_start(row.cells) for row in above)
    if numbered and not joined and not _may_be_edge(above[-1], below):
        last = above[-1]
        fits = last.line + 1 == below[0].line and 1 < len(last.cells) <= len(below[0].cells)
        return last if fits else None, below
    return (rest[0], rest[1:]) if _is_header(rest[0], rest[1:]) else (None, rest)


def _telling_header(sample: list[TableRow], titles: int) -> int | None:
    """The position of a row such as "source,target", if all above it can be a title."""
    for position, row in enumerate(sample[:MOST_TITLE_ROWS]):
        above, below = sample[:position], sample[position + 1 :]
        if not end_columns(row.cells, below) or any(_recurs(r, below) for r in [*above, row]):
            continue
        # "start end" can be an edge too, and then the rows just above it have its shape.
        if all(other.filled != row.filled for other in above[titles:]):
            return position
        if above[-1].line + 1 < row.line:
            return position
    return None


def _is_numbered(row: TableRow) -> bool:
    return is_number(row.cell(0)) and is_number(row.cell(1))


def _may_be_edge(row: TableRow, below: list[TableRow]) -> bool:
    """Whether the row just above the numbered ones is like them, with a name at one end."""
    if row.line + 1 < below[0].line or len(row.cells) != len(below[0].cells):
        return False
    corner = not row.cell(0) and row.filled > 1
    return not corner and (is_number(row.cell(0)) or is_number(row.cell(1)))


def _is_header(row: TableRow, below: list[TableRow]) -> bool:
    """Whether it has an empty corner, or a word above a column of numbers."""
    if data_start(row.cells) is not None:
        return False
    if not below or (row.cell(0) and (any(map(is_number, row.cells)) or _recurs(row, below))):
        return False
    if not row.cell(0):
        return row.filled > 1 and all(other.cell(0) for other in below)
    return any(
        not is_missing(name) and holds_numbers(column, below)
        for column, name in enumerate(row.cells)
    )


def _recurs(row: TableRow, below: list[TableRow]) -> bool:
    """Whether one of its first two cells is a vertex further down. A header may be repeated."""
    others = chain.from_iterable(other.cells[:2] for other in below if other.cells != row.cells)
    return not {*row.cells[:2]}.difference([""]).isdisjoint(others)


def guessed_ends(source: Source, names: list[str] | None, body: list[TableRow]) -> tuple[int, int]:
    used = [n for n in range(len(body[0].cells)) if any(row.cell(n) for row in body)]
    if names:
        if columns := end_columns(names, body):
            return columns
        likely = [n for n, name in enumerate(names) if not NOT_ENDS.fullmatch(plain(name))]
        if len(likely) < 2 and "weight" in map(plain, names[:2]):
            raise source.error(
                None, f"an edge needs two ends, but the columns are {quoted(', '.join(names))}"
            )
        used = likely if len(likely) > 1 else used
    if len(used) < 2:
        return 0, 1
    worded = [n for n in used[:WIDEST_EDGE_LIST] if not holds_numbers(n, body)]
    # A column of numbers among the first two, and two columns of names, is no pair of ends.
    misplaced = len(worded) > 1 and worded[:2] != used[:2]
    unclear = misplaced and all(data_start(row.cells) is None for row in body)
    if unclear and (worded[0] in used[:2] or all("." in row.cell(used[0]) for row in body)):
        raise source.error(
            body[0].line,
            f"it isn't clear which columns hold the edges' ends; choose them, "
            f"as in --columns {worded[0] + 1},{worded[1] + 1}",
        )
    return used[0], used[1]


def _row_naming(table: Table, wanted: list[str]) -> TableRow:
    """The header that has these columns, which may be written as a comment."""
    for line, cells in islice(table.rows(), SAMPLE_ROWS):
        if table.is_comment(cells):
            cells = [cell for cell in [cells[0].lstrip("#% "), *cells[1:]] if cell]
        if all(position_of(name, cells) is not None for name in wanted):
            return TableRow(line, cells)
    sample = table.sample()
    header = _header_and_body(sample)[0] or sample[count_titles(sample)]
    missing = next((name for name in wanted if position_of(name, header.cells) is None), wanted[0])
    raise table.source.error(header.line, no_such("column", missing, header.cells))


def _chosen(table: Table, names: list[str] | None, width: int) -> tuple[int, int]:
    positions = []
    for column in table.source.columns or ():
        if isinstance(column, str) and not column.isdecimal():
            position = position_of(column, names or [])
            assert position is not None
        elif not 0 <= (position := int(column) - 1) < (most := max(width, len(names or ()))):
            raise table.source.error(None, f"there is no column {column}; they are 1 to {most}")
        positions.append(position)
    tail, head = positions
    if tail == head:
        raise table.source.error(None, "an edge's ends are in two different columns")
    return tail, head
