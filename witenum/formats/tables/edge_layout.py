"""Telling from a table's first rows where its edges start, and which columns hold their ends."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, combinations, islice

from witenum.core.spelling import counted, no_such
from witenum.formats.tables.rows import SAMPLE_ROWS, Row, Table, is_missing, is_number
from witenum.formats.text.source import quoted

MOST_TITLE_ROWS = 20

_SUFFIX = r"(?:node|vertex|gene|station|airport)?(?:id|name|label)?"
_END_NAMES = [
    (re.compile(rf"(?:node|id)?{tail}{_SUFFIX}"), re.compile(rf"(?:node|id)?{head}{_SUFFIX}"))
    for tail, head in [
        ("(?:source|src|origin)", "(?:target|tgt|trg|dst|dest|destination|sink)"),
        ("from", "to"),
        ("start", "end"),
        ("tail", "head"),
        ("parent", "child"),
        ("subject", "object"),
        ("sender", "(?:receiver|recipient)"),
    ]
]
_NOT_ENDS = re.compile(r"|(?:edge|row)?(?:id|index|no|number)|edge|row|unnamed0|weight|type|time")
# No edge list has this many columns of numbers.
_WIDEST_EDGE_LIST = 12


@dataclass(frozen=True)
class Layout:
    first_line: int
    header: list[str] | None
    columns: tuple[int, int]
    # How many cells most rows have.
    width: int


def find_layout(table: Table) -> Layout:
    source, sample = table.source, table.sample()
    if not sample:
        raise source.error(None, "there are no edges in it, only comments")
    chosen = source.columns or ()
    named = [column for column in chosen if isinstance(column, str) and not column.isdecimal()]
    header: Row | None
    if named:
        header = _row_naming(table, named)
        body = [row for row in sample if row.line > header.line]
    else:
        if not chosen and _is_matrix(sample[count_titles(sample) :]):
            raise source.error(
                None,
                "this looks like an adjacency matrix; give an edge a line, "
                "or if it has that, choose their ends with --columns 1,2",
            )
        header, body = _header_and_body(sample)
    top = header or body[0]
    if titles := [row for row in sample if row.line < top.line]:
        more = f" and {counted(len(titles) - 1, 'more line')}" if titles[1:] else ""
        source.note(f"skipped the title {quoted(' '.join(titles[0].cells))}{more}", titles[0].line)
    if not body:
        raise source.error(top.line, "there are no edges under the header")
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    names = header.cells if header else None
    # R leaves the name of its column of row numbers out.
    if names and width == len(names) + 1 and _counts_up(body):
        names = ["", *names]
    columns = _chosen(table, names, width) if chosen else _guessed(table, names, body)
    if names and not chosen:
        tail, head = (quoted(Row(0, names).cell(column)) for column in columns)
        source.note(f"read the edges from the columns {tail} and {head}", top.line)
    return Layout(body[0].line, names, columns, width)


def count_titles(sample: Sequence[Row]) -> int:
    """How many rows stand above the table: single cells, or a paragraph of another shape."""
    usual = Counter(row.filled for row in sample[len(sample) // 2 :]).most_common(1)[0][0]
    titles = 0
    for position, row in enumerate(sample[: min(len(sample) - 1, MOST_TITLE_ROWS)]):
        if row.filled == usual or all(map(is_number, filter(None, row.cells))):
            break
        set_off = sample[position + 1].line > row.line + 1
        if set_off or (row.filled == 1 and titles == position):
            titles = position + 1
    return titles


def _header_and_body(sample: list[Row]) -> tuple[Row | None, list[Row]]:
    titles = count_titles(sample)
    if (position := _telling_header(sample, titles)) is not None:
        return sample[position], sample[position + 1 :]
    rest = sample[titles:]
    # Above edges between numbers, whatever is words is a title or a header.
    worded = next((n for n, row in enumerate(rest) if _is_numbered(row)), 0)
    above, below = rest[:worded], rest[worded:]
    numbered = 0 < worded <= MOST_TITLE_ROWS and all(map(_is_numbered, below))
    if numbered and not _may_be_edge(above[-1], below):
        last = above[-1]
        fits = last.line + 1 == below[0].line and 1 < len(last.cells) <= len(below[0].cells)
        return last if fits else None, below
    return (rest[0], rest[1:]) if _is_header(rest[0], rest[1:]) else (None, rest)


def _telling_header(sample: list[Row], titles: int) -> int | None:
    """The position of a row such as "source,target", if all above it can be a title."""
    for position, row in enumerate(sample[:MOST_TITLE_ROWS]):
        above, below = sample[:position], sample[position + 1 :]
        if not _end_columns(row.cells, below) or any(_recurs(r, below) for r in [*above, row]):
            continue
        # "start end" can be an edge too, and then the rows just above it have its shape.
        if all(other.filled != row.filled for other in above[titles:]):
            return position
        if above[-1].line + 1 < row.line:
            return position
    return None


def _is_numbered(row: Row) -> bool:
    return is_number(row.cell(0)) and is_number(row.cell(1))


def _may_be_edge(row: Row, below: list[Row]) -> bool:
    """Whether the row just above the numbered ones is like them, with a name at one end."""
    if row.line + 1 < below[0].line or len(row.cells) != len(below[0].cells):
        return False
    corner = not row.cell(0) and row.filled > 1
    return not corner and (is_number(row.cell(0)) or is_number(row.cell(1)))


def _is_header(row: Row, below: list[Row]) -> bool:
    """Whether it has an empty corner, or a word above a column of numbers."""
    if not below or (row.cell(0) and (any(map(is_number, row.cells)) or _recurs(row, below))):
        return False
    if not row.cell(0):
        return row.filled > 1 and all(other.cell(0) for other in below)
    return any(
        not is_missing(name) and _holds_numbers(column, below)
        for column, name in enumerate(row.cells)
    )


def _holds_numbers(column: int, rows: list[Row]) -> bool:
    cells = [row.cell(column) for row in rows if not is_missing(row.cell(column))]
    return bool(cells) and all(map(is_number, cells))


def _recurs(row: Row, below: list[Row]) -> bool:
    """Whether one of its first two cells is a vertex further down. A header may be repeated."""
    others = chain.from_iterable(other.cells[:2] for other in below if other.cells != row.cells)
    return not {*row.cells[:2]}.difference([""]).isdisjoint(others)


def _end_columns(cells: list[str], below: list[Row]) -> tuple[int, int] | None:
    """The two columns whose names say that they are an edge's ends."""
    names = [_plain(cell) for cell in cells[:SAMPLE_ROWS]]
    for patterns in _END_NAMES:
        tails, heads = ([n for n, name in enumerate(names) if p.fullmatch(name)] for p in patterns)
        if tails and heads:
            return tails[0], heads[0]
    for (left, one), (right, other) in combinations(enumerate(names), 2):
        stem = one[:-1]
        if len(stem) > 1 and stem == other[:-1] and one[-1] + other[-1] in ("12", "ab"):
            # Such as protein1 and protein2, unless they are two of many vertices so called.
            ends = (_plain(row.cell(column)) for row in below for column in (left, right))
            more = stem[-1].isdigit() or {f"{stem}3", f"{stem}c"} & {*names}
            if below and not more and not any(end.startswith(stem) for end in ends):
                return left, right
    return None


def _guessed(table: Table, names: list[str] | None, body: list[Row]) -> tuple[int, int]:
    used = [n for n in range(len(body[0].cells)) if any(row.cell(n) for row in body)]
    if names:
        if columns := _end_columns(names, body):
            return columns
        likely = [n for n, name in enumerate(names) if not _NOT_ENDS.fullmatch(_plain(name))]
        if len(likely) < 2 and "weight" in map(_plain, names[:2]):
            raise table.source.error(
                None, f"an edge needs two ends, but the columns are {quoted(', '.join(names))}"
            )
        used = likely if len(likely) > 1 else used
    if len(used) < 2:
        return 0, 1
    worded = [n for n in used[:_WIDEST_EDGE_LIST] if not _holds_numbers(n, body)]
    # A column of numbers among the first two, and two columns of names, is no pair of ends.
    misplaced = len(worded) > 1 and worded[:2] != used[:2] and "{" not in body[0].cell(2)
    if misplaced and (worded[0] in used[:2] or all("." in row.cell(used[0]) for row in body)):
        raise table.source.error(
            body[0].line,
            f"it isn't clear which columns hold the edges' ends; choose them, "
            f"as in --columns {worded[0] + 1},{worded[1] + 1}",
        )
    return used[0], used[1]


def _row_naming(table: Table, wanted: list[str]) -> Row:
    """The header that has these columns, which may be written as a comment."""
    for line, cells in islice(table.rows(), SAMPLE_ROWS):
        if table.is_comment(cells):
            cells = [cell for cell in [cells[0].lstrip("#% "), *cells[1:]] if cell]
        if all(_position(name, cells) is not None for name in wanted):
            return Row(line, cells)
    sample = table.sample()
    header = _header_and_body(sample)[0] or sample[count_titles(sample)]
    missing = next((name for name in wanted if _position(name, header.cells) is None), wanted[0])
    raise table.source.error(header.line, no_such("column", missing, header.cells))


def _chosen(table: Table, names: list[str] | None, width: int) -> tuple[int, int]:
    positions = []
    for column in table.source.columns or ():
        if isinstance(column, str) and not column.isdecimal():
            position = _position(column, names or [])
            assert position is not None
        elif not 0 <= (position := int(column) - 1) < (most := max(width, len(names or ()))):
            raise table.source.error(None, f"there is no column {column}; they are 1 to {most}")
        positions.append(position)
    tail, head = positions
    if tail == head:
        raise table.source.error(None, "an edge's ends are in two different columns")
    return tail, head


def _position(name: str, cells: list[str]) -> int | None:
    if name in cells:
        return cells.index(name)
    plain = [_plain(cell) for cell in cells]
    return plain.index(_plain(name)) if _plain(name) and _plain(name) in plain else None


def _is_matrix(rows: list[Row]) -> bool:
    """With or without labels above it and to its left."""
    if _end_columns(rows[0].cells, rows[1:]):
        return False
    labels = [cell for cell in rows[0].cells if cell]
    down = [row.cell(0) for row in rows[1:]]
    across = [labels[start:][: len(down)] for start in (0, 1)]
    if len(down) > 1 and down in across and len(labels) - len(down) in (0, 1):
        # Two edges can start as the first row does, but then that row starts with a name.
        inner = [cell for row in rows[1:] for cell in row.cells[1:]]
        if len(down) > 2 or (not rows[0].cell(0) and all(map(is_number, filter(None, inner)))):
            return True
    return any(
        _is_grid([row.cells[left:] for row in rows[top:]]) for top in (0, 1) for left in (0, 1)
    )


def _is_grid(grid: list[list[str]]) -> bool:
    width = max(map(len, grid), default=0)
    if min(width, len(grid)) < 3 or not all(is_number(c) for row in grid for c in row if c):
        return False
    cells = [[cell.rstrip("0").rstrip(".,") if "." in cell else cell for cell in r] for r in grid]
    if width > _WIDEST_EDGE_LIST or {"0", "1", ""}.issuperset(chain.from_iterable(cells)):
        return True
    if any(len(row) != len(grid) for row in grid):
        return False
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    return symmetric or width > 4 or all(row[n] in ("0", "") for n, row in enumerate(cells))


def _counts_up(body: list[Row]) -> bool:
    return all(row.cells[0] == str(number) for number, row in enumerate(body, 1))


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())
