"""A table of weights: an element and a number in each row."""

from collections.abc import Collection
from fractions import Fraction
from unicodedata import normalize

from witenum.core.spelling import did_you_mean
from witenum.formats.tables.edge_layout import MOST_TITLE_ROWS, count_titles
from witenum.formats.tables.key_column import key_rank, warn_of_other_keys
from witenum.formats.tables.rows import SAMPLE_ROWS, Table, TableRow, find_separator, is_number
from witenum.formats.text.numbers import NumberReader, warn_of_thousands
from witenum.formats.text.source import Source, quoted


def read_weights(source: Source, elements: Collection[str]) -> dict[str, int | Fraction]:
    """Each row must name one of the elements, but titles and a header may stand above them."""
    # Programs differ in whether an accent is a character of its own.
    names = {normalize(form, name): name for form in ("NFC", "NFD") for name in elements}
    names |= {name: name for name in elements}
    table = Table(source, find_separator(source))
    rows = _rows(table, names)
    header = _header(table, names)
    key, column = _columns(table, header, rows, names)
    rows = rows[_start(rows, key, column, names) :]
    if header.cells and all(row.cell(column) in names for row in rows):
        warn_of_other_keys(source, header, rows, key, [column])
    warn_of_thousands(source, (row.cell(column) for row in rows), table.separator)
    numbers = NumberReader(row.cell(column) for row in rows)
    weights: dict[str, int | Fraction] = {}
    for row in rows:
        if (name := row.cell(key)) not in names:
            hint = did_you_mean(name, elements)
            raise source.error(row.line, f"there is no element {quoted(name)}{hint}")
        if len(row.cells) > column + 1 and is_number(row.cell(column + 1)) and key != column + 1:
            raise source.error(row.line, "this row has two numbers; write a number like 1234.5")
        try:
            weight = numbers.read(row.cell(column))
        except ValueError as error:
            raise source.error(row.line, f"the weight of {quoted(name)}: {error}") from None
        if weights.setdefault(names[name], weight) != weight:
            raise source.error(row.line, f"{quoted(name)} has another weight above; keep only one")
    return weights


def _rows(table: Table, names: Collection[str]) -> list[TableRow]:
    rows = [
        row
        for row in table.rows()
        if row.cells and (row.cells[0] in names or not table.is_comment(row.cells))
    ]
    if table.separator is None:  # A name may then hold spaces.
        joined = [TableRow(line, [" ".join(cells[:-1]), cells[-1]]) for line, cells in rows]
        return [
            new if new.cells[0] in names else old for old, new in zip(rows, joined, strict=True)
        ]
    return rows


def _header(table: Table, names: Collection[str]) -> TableRow:
    """The row above the first that holds an element, if it is as long. It may be a comment."""
    above = TableRow(0, [])
    for line, cells in table.rows():
        if any(cell in names for cell in cells):
            return above if len(above.cells) == len(cells) else TableRow(0, [])
        if cells:
            above = TableRow(line, cells[cells[0] in ("#", "%") :])
    return TableRow(0, [])


def _columns(
    table: Table, header: TableRow, rows: list[TableRow], names: Collection[str]
) -> tuple[int, int]:
    """That of the elements, by the header or else the first, and the only other with numbers."""
    source = table.source
    named = sorted({n for row in rows for n, cell in enumerate(row.cells) if cell in names})
    ranks = {n: key_rank(header.cell(n)) for n in named}
    # Between spaces, "Price list" is more likely a title.
    ranks = ranks if table.separator else {n: max(rank, 0) for n, rank in ranks.items()}
    if (key := max(ranks, key=ranks.__getitem__, default=None)) is None:
        example = f", such as {quoted(next(iter(names)))}," if names else ""
        raise source.error(None, f"no row holds an element{example} and a number")
    body = [row for row in rows if row.cell(key) in names][:SAMPLE_ROWS]
    others = [n for n in range(max(len(row.cells) for row in body)) if n != key]
    numeric = [n for n in others if 2 * sum(is_number(row.cell(n)) for row in body) >= len(body)]
    if len(numeric) > 1:
        raise source.error(
            body[0].line,
            f"{len(numeric)} columns hold numbers; keep only the elements and their weights",
        )
    return key, numeric[0] if numeric else key + 1


def _start(rows: list[TableRow], key: int, column: int, names: Collection[str]) -> int:
    """The first row that names an element, or looks as if it were meant to."""
    titles = count_titles(rows[:SAMPLE_ROWS])
    for position, row in enumerate(rows[:MOST_TITLE_ROWS]):
        # pandas heads a Series without a name with ",0".
        looks_like_one = position >= titles and row.cell(key) and is_number(row.cell(column))
        if looks_like_one or row.cell(key) in names:
            return position
    return titles
