"""A table of vertex attributes: a row for each vertex, and a column for each attribute."""

import re
from dataclasses import replace
from itertools import chain, islice
from typing import Any, TypeVar

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.edges import NUMBER
from witenum.formats.tables.edge_layout import MOST_TITLE_ROWS, count_titles
from witenum.formats.tables.key_column import key_rank, warn_of_other_keys
from witenum.formats.tables.odd_names import warn_of_twins
from witenum.formats.tables.rows import SAMPLE_ROWS, Table, TableRow, find_separator
from witenum.formats.text.numbers import warn_of_thousands
from witenum.formats.text.source import Source, quoted
from witenum_oracles.graph import Graph

_AnyGraph = TypeVar("_AnyGraph", bound=Graph)

# A column with more different values than this is no list of colors, and comparing them takes time.
_MOST_COMPARED = 10_000


def with_attributes(named: NamedGraph, source: Source) -> NamedGraph:
    """Values stay text, as typed. A row that names no vertex adds an isolated one."""
    index = {str(name): position for position, name in enumerate(named.names)}
    table = Table(source, find_separator(source))
    top, rows = _header_and_rows(table, index)
    # Without a header, the columns go by their numbers.
    header = top.cells if top else [str(n + 1) for n in range(max(len(r.cells) for r in rows))]
    key = _key_column(source, top or TableRow(rows[0].line, []), len(header), rows, index)
    by_name = _by_name(source, header, rows, key)
    added = [name for name in by_name if name not in index]
    if missing := [name for name in index if name not in by_name]:
        source.warn(
            None, f"{len(missing):,} of the vertices have no row: {quoted(missing[0])}, ..."
        )
    if added and added[-1].casefold() in ("total", "sum"):
        source.warn(by_name[added[-1]].line, f"{quoted(added[-1])} is read as a vertex")
    if added:
        warn_of_twins(source, missing + added, "vertices")
        source.note(f"{len(added):,} of its rows add isolated vertices: {quoted(added[0])}, ...")
    attributes: dict[str, list[Any]] = {
        name: [*values, *[None] * len(added)] for name, values in named.attributes.items()
    }
    ordered = [by_name.get(name, TableRow(0, [])) for name in chain(index, added)]
    for column, name in enumerate(header):
        if name and column != key:
            attributes[name] = [row.cell(column) or None for row in ordered]
            warn_of_thousands(source, attributes[name], table.separator)
            values = filter(None, dict.fromkeys(attributes[name]))
            warn_of_twins(source, [*islice(values, _MOST_COMPARED)], f"values of {quoted(name)}")
    numbered = all(isinstance(name, int) for name in named.names)
    names = [*named.names, *(_as_number(name) if numbered else name for name in added)]
    graph, arcs = _padded(named.graph, len(added)), named.arcs and _padded(named.arcs, len(added))
    named = replace(named, named_by=named.named_by or header[key] or None)
    return replace(named, names=names, graph=graph, arcs=arcs, attributes=attributes)


def _padded(graph: _AnyGraph, isolated: int) -> _AnyGraph:
    import numpy as np

    return replace(graph, starts=np.pad(graph.starts, (0, isolated), "edge"))


def _header_and_rows(table: Table, index: dict[str, int]) -> tuple[TableRow | None, list[TableRow]]:
    source = table.source
    if not (rows := list(table.records())):
        raise source.error(None, "there are no rows in it")
    titles = count_titles(rows[:SAMPLE_ROWS])
    titles = next((n for n, row in enumerate(rows[:titles]) if row.cell(0) in index), titles)
    # A row of group names may stand above the header.
    for position, row in enumerate(rows[:MOST_TITLE_ROWS]):
        if not index.keys().isdisjoint(row.cells):
            break
        if row.filled > rows[titles].filled and 1 in map(key_rank, row.cells):
            titles = position
    top, *below = rows[titles:]
    if top.cell(0) in index or top.cell(0).isdecimal():
        return None, [top, *below]
    if len(set(top.cells) - {""}) < top.filled:
        raise source.error(top.line, "two columns have the same name")
    return top, below


def _key_column(
    source: Source, header: TableRow, width: int, rows: list[TableRow], index: dict[str, int]
) -> int:
    """The column that names the most vertices. Among equals, the header decides."""
    columns = sorted(range(width), key=lambda n: -key_rank(header.cell(n)))
    matches = {n: len(index.keys() & {row.cell(n) for row in rows}) for n in columns}
    key = max(matches, key=matches.__getitem__)
    if index and not matches[key]:
        raise source.error(
            None, f"no column holds the graph's vertices, such as {quoted(next(iter(index)))}"
        )
    if header.cells or key:
        others = (n for n in columns if 2 * matches[n] > matches[key])
        warn_of_other_keys(source, header, rows, key, others)
    return key


def _by_name(
    source: Source, header: list[str], rows: list[TableRow], key: int
) -> dict[str, TableRow]:
    by_name: dict[str, TableRow] = {}
    for row in rows:
        if len(row.cells) > len(header):
            raise source.error(
                row.line, f"this row has {len(row.cells)} cells, but the header has {len(header)}"
            )
        if not (name := row.cell(key)):
            raise source.error(row.line, f"this row has no vertex under {quoted(header[key])}")
        if (earlier := by_name.setdefault(name, row)).cells != row.cells:
            raise source.error(row.line, f"{quoted(name)} has other values on line {earlier.line}")
    return by_name


def _as_number(name: str) -> int | str:
    return int(name) if re.fullmatch(NUMBER, name) else name
