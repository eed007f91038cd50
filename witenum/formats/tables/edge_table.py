"""An edge a row: edge lists as SNAP and KONECT write them, CSV and TSV."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from witenum.core.inputs import MOST_VERTICES, NamedGraph
from witenum.core.universe import Element
from witenum.formats.graphs.edges import (
    NUMBER,
    Ends,
    NamedEdges,
    check_edge_count,
    plain_ends,
    simple_graph,
)
from witenum.formats.tables.edge_layout import Layout, find_layout
from witenum.formats.tables.odd_names import warn_of_odd_names
from witenum.formats.tables.rows import Row, Table, find_separator, is_missing, is_number
from witenum.formats.text.source import Chunk, Source, quoted

_KONECT = re.compile(r"% *(sym|asym|bip)\b.*\n(?:% *([0-9]{1,18}) +([0-9]{1,18}) +[0-9]+ *\n)?")
_SNAP_COUNTS = re.compile(r"^# *Nodes: *\d+,? *Edges: *([0-9]{1,18})", re.MULTILINE)
_OTHER_LANGUAGE = re.compile(
    r"\s*(?:<[?!a-zA-Z][^\n]*>\s*[<\n]|[\[{]\s*[\[{\"\n]|(?:strict )?(?:di)?graph\b.*\{)"
)
_ROWS_PER_BATCH = 2**14
# Fewer rows than this say nothing about what a usual row is like.
_FEWEST_ROWS_TO_JUDGE = 4


def recognizes_konect(source: Source) -> bool:
    return bool(_KONECT.match(source.start))


def recognizes_csv(source: Source) -> bool:
    return find_separator(source) not in (None, "\t")


def recognizes_tsv(source: Source) -> bool:
    return find_separator(source) == "\t"


def read_csv(source: Source) -> NamedGraph:
    default = ";" if ";" in source.start and "," not in source.start else ","
    return _read(Table(source, find_separator(source, ";,") or default))


def read_tsv(source: Source) -> NamedGraph:
    return _read(Table(source, "\t"))


def read_edge_list(source: Source) -> NamedGraph:
    return _read(Table(source, None))


def read_konect(source: Source) -> NamedGraph:
    import numpy as np

    header = _KONECT.match(source.start)
    source.columns = source.columns or (1, 2)
    table = Table(source, None)
    names, ends = _Reader(table, find_layout(table)).edges()
    if header and header[1] == "bip":
        source.note("each side is numbered from 1, so the vertices are called L1, ... and R1, ...")
        sided, ends = np.unique(
            ends + np.tile([0, len(names)], len(ends) // 2), return_inverse=True
        )
        names = [f"{'LR'[n // len(names)]}{names[n % len(names)]}" for n in sided.tolist()]
    elif header and header[3] and isinstance(names[0], int):
        order = source.declared(2, header[3], MOST_VERTICES)
        if names[0] >= 1 and names[-1] <= order:
            names, ends = list(range(1, order + 1)), np.array(names)[ends] - 1
    graph = simple_graph(source, len(names), ends)
    if header and header[2]:
        check_edge_count(source, 2, int(header[2]), len(ends) // 2, graph)
    return NamedGraph(names, graph, directed=bool(header and header[1] == "asym"))


def _read(table: Table) -> NamedGraph:
    source = table.source
    if _OTHER_LANGUAGE.match(source.start):
        raise source.error(None, "this is JSON, XML or DOT; give GraphML, GML or an edge a line")
    layout = find_layout(table)
    names, ends = _Reader(table, layout).edges()
    if not (layout.header or source.columns):
        names, ends = _without_a_false_edge(table, layout.first_line, names, ends)
    if isinstance(names[0], str):
        warn_of_odd_names(source, names)
    graph = simple_graph(source, len(names), ends)
    if counts := _SNAP_COUNTS.search(source.start):
        line = source.start.count("\n", 0, counts.start()) + 1
        check_edge_count(source, line, int(counts[1]), len(ends) // 2, graph)
    return NamedGraph(names, graph, directed=source.start.startswith("# Directed"))


class _Reader:
    def __init__(self, table: Table, layout: Layout) -> None:
        self._table = table
        self._source = table.source
        self._layout = layout
        self._edges = NamedEdges()
        self._doubted = False
        separator = table.separator
        gap, other = (
            (re.escape(separator), rf"[^{re.escape(separator)}\n]*")
            if separator
            else (r"[ \t]+", r"\S+")
        )
        cells = [NUMBER if n in layout.columns else other for n in range(layout.width)]
        self._numbered_line = gap.join(cells) + (" *" if separator else r"[ \t]*")

    def edges(self) -> tuple[list[Element], Ends]:
        if self._table.has_quotes:
            self._take_rows(self._table.rows())
        else:
            for chunk in self._source.chunks():
                if not (chunk.line > self._layout.first_line and self._take_chunk(chunk)):
                    self._take_rows(self._table.rows(chunk))
        return self._edges.indexed()

    def _take_chunk(self, chunk: Chunk) -> bool:
        """The quick ways, for a chunk whose every line is a plain edge."""
        layout, separator, text = self._layout, self._table.separator, chunk.text
        if "#" in text or "%" in text or max(layout.columns) >= layout.width:
            return False
        if self._edges.all_numbers:
            numbers = plain_ends(chunk, self._numbered_line, layout.columns, separator)
            if numbers is not None:
                self._edges.add_numbers(numbers)
                return True
        # With a mark for each line's end, one split shows whether all are equally long.
        gap, step, lines = separator or " ", layout.width + 1, text.count("\n")
        cells = text.replace("\n", f"{gap}\0{gap}").split(separator)[: step * lines]
        if cells[layout.width :: step] != ["\0"] * lines:
            return False
        ends = [""] * (2 * lines)
        ends[0::2], ends[1::2] = (cells[column::step] for column in layout.columns)
        if separator:
            ends = list(map(str.strip, ends))
        if not all(ends) or (
            layout.header and Row(0, layout.header).cell(layout.columns[0]) in ends
        ):
            return False
        self._edges.add(ends)
        return True

    def _take_rows(self, rows: Iterable[Row]) -> None:
        ends = self._ends(rows)
        while batch := list(islice(ends, 2 * _ROWS_PER_BATCH)):
            self._edges.add(batch)

    def _ends(self, rows: Iterable[Row]) -> Iterator[str]:
        layout, table = self._layout, self._table
        for row in rows:
            if row.line < layout.first_line or not row.cells or row.cells == layout.header:
                continue
            if table.is_comment(row.cells):
                continue
            tail, head = row.cell(layout.columns[0]), row.cell(layout.columns[1])
            if not (tail and head):
                raise self._source.error(
                    row.line,
                    f"an edge needs two ends, but this line is {quoted(' '.join(row.cells))}; "
                    f"mend it, or name the file's format with --format",
                )
            if len(row.cells) != 2 or layout.width != 2 or head[0] == "#":
                self._check_shape(row, head)
            yield tail
            yield head

    def _check_shape(self, row: Row, head: str) -> None:
        """Cells beyond the ends are ignored, unless they suggest that the ends are wrong."""
        layout, source, cells = self._layout, self._source, row.cells
        spaced = self._table.separator is None
        if spaced:
            if head[0] == "#":
                self._doubt(
                    row, f"{quoted(head)} is read as a name, but starts a comment elsewhere"
                )
            # networkx writes an edge's data as a dictionary.
            cells = cells[:2] + list(takewhile(lambda cell: cell[:1] not in "{#", cells[2:]))
        if source.columns and (spaced or not layout.header):
            return
        if layout.header and len(cells) > max(len(layout.header), layout.width):
            raise source.error(
                row.line,
                f"this row has {len(cells)} cells, but the header has {len(layout.header)}; "
                f"put a name in quotes if it holds the separator",
            )
        if layout.header or len(cells) < len(row.cells):
            return
        extras = cells[layout.columns[1] + 1 :]
        advice = "if each line starts with an edge's two ends, say --columns 1,2"
        worded = not all(is_number(cell) or is_missing(cell) for cell in extras)
        if len(cells) != layout.width:
            ragged = f"this line has {len(cells)} fields, but most have {layout.width}"
            # An optional weight is the only common reason; the others are not edge lists.
            if worded or max(len(cells), layout.width) > 3:
                raise source.error(
                    row.line, f"{ragged}; give an edge a line and quote odd names, or {advice}"
                )
            self._doubt(row, f"{ragged}, so a third is taken for a weight; {advice}")
        elif worded:
            self._doubt(row, f"the words after the second are ignored; {advice}")

    def _doubt(self, row: Row, message: str) -> None:
        if not self._doubted:
            self._source.warn(row.line, message)
        self._doubted = True


def _without_a_false_edge(
    table: Table, line: int, names: list[Element], ends: Ends
) -> tuple[list[Element], Ends]:
    """Only the whole file can show that its first row is a header, or holds its counts."""
    import numpy as np

    source, rest = table.source, ends[2:]
    first, second = names[ends[0]], names[ends[1]]
    uses = np.bincount(rest, minlength=len(names))
    if len(rest) < 2 * _FEWEST_ROWS_TO_JUDGE:
        return names, ends
    shown = quoted(f"{first} {second}")
    if isinstance(first, int):
        if second != len(rest) // 2 or names[rest.max()] > first:
            return names, ends
        what, likely = "the counts of vertices and edges", second > first
    else:
        lone_edges = np.count_nonzero((uses[rest[::2]] == 1) & (uses[rest[1::2]] == 1))
        if uses[ends[0]] or uses[ends[1]] or lone_edges or first == second:
            return names, ends
        what = "a header, as its names occur nowhere else"
        likely = bool(re.fullmatch(r"\D{3,}\0\D{3,}", f"{first}\0{second}"))
    if not likely:
        source.warn(
            line, f"{shown} is read as an edge, but may be {what}; remove it, or say --columns 1,2"
        )
        return names, ends
    source.warn(line, f"{shown} is taken for {what}; if it is an edge, say --columns 1,2")
    kept = np.flatnonzero(uses)
    return [names[n] for n in kept.tolist()], np.searchsorted(kept, rest)
