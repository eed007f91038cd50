"""A table's other columns: the edges' attributes, and their types as Gephi writes them."""

import re
from collections.abc import Sequence
from itertools import takewhile

from witenum.formats.graphs.edge_data import Directions, EdgeData
from witenum.formats.tables.column_names import plain
from witenum.formats.tables.edge_layout import Layout
from witenum.formats.tables.rows import Table, TableRow, data_start, holds_numbers

_UNDIRECTED = {"undirected", "mutual"}
# A pattern that starts with plain letters is found the fastest.
_DIRECTED = re.compile("irected(?<!ndirected)")


class EdgeColumns:
    """Without a header, the columns after the ends go by `names`, and the others by number."""

    def __init__(self, table: Table, layout: Layout, names: Sequence[str] = ()) -> None:
        source = table.source
        self.data = EdgeData(source, table.separator)
        self._table, self._ends = table, layout.columns
        self._types = _column_of_types(layout)
        self._edges = 0
        if layout.header:
            self._names = dict(enumerate(layout.header.cells))
        else:
            after = max(layout.columns) + 1
            weighted = layout.width <= 3 and holds_numbers(2, [r for r in layout.body if r.cell(2)])
            self._names = dict(enumerate(names or ["weight"] * weighted, after))
        typed = source.directed and self._types is not None
        # Whether `add` wants every edge's row, or at least those that are read one by one.
        self.needs_every_row = source.edge_values or typed
        self.needs_rows = source.edge_keys or typed

    def add(self, row: TableRow) -> None:
        edge, self._edges = self._edges, self._edges + 1
        if self._types is not None and row.cell(self._types).casefold() in _UNDIRECTED:
            self.data.mark_undirected([edge])
        if not self.data.wanted:
            return
        cells, separator = row.cells, self._table.separator
        if (start := data_start(cells)) is not None and start > max(self._ends):
            self.data.add_dictionary(edge, row.line, (separator or " ").join(cells[start:]))
            cells = cells[:start]
        if not separator:
            cells = list(takewhile(lambda cell: cell[:1] != "#", cells))
        words: dict[str, str] = {}
        for column, cell in enumerate(cells):
            name = self._names.get(column, "")
            # A header's empty corner is above row numbers.
            if column not in self._ends and (name or column or column not in self._names):
                words[name if name and name not in words else str(column + 1)] = cell
        self.data.add_text(edge, words)

    def directions(self) -> Directions:
        if self._types is None:
            return Directions.POSSIBLE
        # This spares an undirected table a second pass over its rows.
        text = self._table.source.text
        possible = "IRECTED" in text or _DIRECTED.search(text)
        types = (row.cell(self._types).casefold() for row in self._table.rows())
        return Directions.BY_ENTRIES if possible and "directed" in types else Directions.NONE


def _column_of_types(layout: Layout) -> int | None:
    for column, name in enumerate(layout.header.cells if layout.header else ()):
        if plain(name) == "type" and column not in layout.columns:
            types = {row.cell(column).casefold() for row in layout.body}
            if types & {"directed", *_UNDIRECTED}:
                return column
    return None
