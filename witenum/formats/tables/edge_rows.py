"""Taking the edges from a table's rows, each of which must have the table's shape."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from witenum.core.universe import Element
from witenum.formats.graphs.edges import NUMBER, Ends, NamedEdges, plain_ends
from witenum.formats.tables.edge_columns import EdgeColumns
from witenum.formats.tables.edge_layout import Layout
from witenum.formats.tables.other_tables import FORCE, LISTS
from witenum.formats.tables.rows import SAMPLE_ROWS, Table, TableRow, data_start, is_number
from witenum.formats.text.source import Chunk, is_missing, quoted

_ROWS_PER_BATCH = 2**14
_NO_DIGIT = re.compile(r"[^-+.,0-9]")


class EdgeRows:
    def __init__(self, table: Table, layout: Layout, others: EdgeColumns) -> None:
        # Some of the comments that have an edge's shape.
        self.comments: list[TableRow] = []
        self._table = table
        self._source = table.source
        self._layout = layout
        self._others = others
        self._header = layout.header.cells if layout.header else None
        self._first_line = layout.body[0].line
        self._edges = NamedEdges()
        self._doubts: set[str] = set()
        # Whether the cells after the ends may hold anything. Otherwise only numbers pass quietly.
        self._any_extras = bool(self._source.columns or (self._header and table.separator))

    def edges(self) -> tuple[list[Element], Ends]:
        if self._table.has_quotes or self._others.needs_every_row:
            self._take_rows(self._table.rows())
        else:
            for chunk in self._source.chunks():
                if not (chunk.line > self._first_line and self._take_chunk(chunk)):
                    self._take_rows(self._table.rows(chunk))
        return self._edges.indexed()

    def _take_chunk(self, chunk: Chunk) -> bool:
        """The quick ways, for a chunk whose every line is a plain edge."""
        layout, separator, text = self._layout, self._table.separator, chunk.text
        if "#" in text or "%" in text or max(layout.columns) >= layout.width:
            return False
        if self._edges.all_numbers:
            numbers = plain_ends(chunk, self._numbered_line(text), layout.columns, separator)
            if numbers is not None:
                self._edges.add_numbers(numbers)
                return True
        # With a mark for each line's end, one split shows whether all are equally long.
        gap, step, lines = separator or " ", layout.width + 1, text.count("\n")
        cells = text.replace("\n", f"{gap}\0{gap}").split(separator)[: step * lines]
        if cells[layout.width :: step] != ["\0"] * lines:
            return False
        if not (self._any_extras or self._has_plain_extras(text, cells)):
            return False
        ends = [""] * (2 * lines)
        ends[0::2], ends[1::2] = (cells[column::step] for column in layout.columns)
        if separator:
            ends = list(map(str.strip, ends))
        if not all(ends) or (layout.header and layout.header.cell(layout.columns[0]) in ends):
            return False
        self._edges.add(ends)
        return True

    def _numbered_line(self, text: str) -> str:
        """The pattern of a line whose ends are numbers, and that `_check_shape` would pass."""
        layout, separator = self._layout, re.escape(self._table.separator or "")
        gap, space = (separator, " *") if separator else (r"[ \t]+", r"[ \t]*")
        if not (self._any_extras or separator) and layout.columns == (0, 1) and "{" in text:
            return rf"{NUMBER}{gap}{NUMBER}{gap}\{{.*"
        if self._any_extras or self._header or "words" in self._doubts:
            other = rf"[^{separator}\n]*" if separator else r"\S+"
        else:
            other = r"[-+.0-9eE]+"
        cells = [NUMBER if n in layout.columns else other for n in range(layout.width)]
        return gap.join(cells) + space

    def _has_plain_extras(self, text: str, cells: list[str]) -> bool:
        step, after = self._layout.width + 1, max(self._layout.columns) + 1
        if "{" in text:
            return all(cell[:1] == "{" for cell in set(cells[after::step]))
        if self._header or "words" in self._doubts:
            return True
        columns = (cells[column::step] for column in range(after, step - 1))
        return not any(
            _NO_DIGIT.search("".join(column)) and _has_words(map(str.strip, set(column)))
            for column in columns
        )

    def _take_rows(self, rows: Iterable[TableRow]) -> None:
        ends = self._ends(rows)
        while batch := list(islice(ends, 2 * _ROWS_PER_BATCH)):
            self._edges.add(batch)

    def _ends(self, rows: Iterable[TableRow]) -> Iterator[str]:
        layout, table = self._layout, self._table
        others = self._others if self._others.needs_rows else None
        for row in rows:
            cells = row.cells
            if not cells or cells == self._header:
                continue
            if table.is_comment(cells):
                # A comment's quotes are ignored, so it may have more cells than it seems to.
                extra = len(cells) - layout.width
                like_an_edge = extra == 0 or (extra > 0 and table.separator) or data_start(cells)
                if like_an_edge and len(self.comments) < SAMPLE_ROWS:
                    self.comments.append(row)
                continue
            if row.line < self._first_line:
                continue
            tail, head = row.cell(layout.columns[0]), row.cell(layout.columns[1])
            if not (tail and head):
                raise self._source.error(
                    row.line,
                    f"an edge needs two ends, but this line is {quoted(row.text)}; "
                    f"mend it, or {LISTS}",
                )
            if len(cells) != 2 or layout.width != 2 or head[0] in "#{":
                self._check_shape(row, head)
            if others:
                others.add(row)
            yield tail
            yield head

    def _check_shape(self, row: TableRow, head: str) -> None:
        """Cells beyond the ends are ignored, unless they suggest that the ends are wrong."""
        layout, source, header, cells = self._layout, self._source, self._header, row.cells
        spaced = self._table.separator is None
        if spaced and head[0] == "#":
            message = f"{quoted(head)} is read as a name, but starts a comment elsewhere"
            self._doubt("comment", row, message)
        if source.columns and (spaced or not header):
            return
        if (spaced or not header) and (data := data_start(cells)) is not None:
            if data == 2 or (header and 2 < data <= len(header)):
                return
            commented = any(cell[:1] == "#" for cell in cells[2:data])
            if (spaced and not commented) or data < 2:
                raise source.error(
                    row.line,
                    f"networkx writes two names before an edge's data, but here is "
                    f"{quoted(' '.join(cells[:data]))}; if a name holds white space, "
                    f"write the file with delimiter='\\t', or as GraphML",
                )
        if spaced:
            cells = cells[:2] + list(takewhile(lambda cell: cell[:1] not in "{#", cells[2:]))
        if header and len(cells) > max(len(header), layout.width):
            raise source.error(
                row.line,
                f"this row has {len(cells)} cells, but the header has {len(header)}; "
                f"put a name in quotes if it holds the separator",
            )
        if header or len(cells) < len(row.cells):
            return
        worded = _has_words(cells[layout.columns[1] + 1 :])
        if len(cells) != layout.width:
            ragged = f"this line has {len(cells)} fields, but most have {layout.width}"
            # An optional weight is the only common reason; the others are not edge lists.
            if worded or max(len(cells), layout.width) > 3:
                raise source.error(row.line, f"{ragged}; quote odd names; {LISTS}; {FORCE}")
            message = f"{ragged}, so a third is taken for a weight; {LISTS}; {FORCE}"
            self._doubt("weight", row, message)
        elif worded:
            self._doubt("words", row, f"the words after the second are ignored; {LISTS}; {FORCE}")

    def _doubt(self, kind: str, row: TableRow, message: str) -> None:
        if kind not in self._doubts:
            self._source.warn(row.line, message)
        self._doubts.add(kind)


def _has_words(cells: Iterable[str]) -> bool:
    return not all(is_number(cell) or is_missing(cell) for cell in cells)
