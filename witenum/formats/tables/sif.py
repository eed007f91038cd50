"""Cytoscape's SIF: a vertex, a kind of interaction and one or more neighbors a line.

A vertex may stand alone. If the file has a tab, only tabs separate.
"""

import re
from collections.abc import Iterator
from itertools import count, islice

from witenum.core.inputs import NamedGraph
from witenum.errors import InputError
from witenum.formats.graphs.edge_data import EdgeData
from witenum.formats.tables.column_names import end_columns
from witenum.formats.tables.neighbors import from_neighbors
from witenum.formats.tables.other_tables import FORCE
from witenum.formats.tables.rows import SAMPLE_ROWS, Table, TableRow, find_separator, is_number
from witenum.formats.text.source import Source, quoted

# Those that Cytoscape's manual lists, and its default.
_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with"}


def recognizes(source: Source) -> bool:
    try:
        rows = list(islice(_rows(source), SAMPLE_ROWS))
    except InputError:
        return False
    long = [row for row in rows if len(row.cells) > 2]
    # With a header it is a table, whose further columns are no neighbors.
    if not long or end_columns(long[0].cells, long[1:]):
        return False
    weighted = all(is_number(row.cells[-1]) and not is_number(row.cells[0]) for row in long)
    kinds = {row.cells[1] for row in rows if row.cells[1:]}
    if source.suffix == ".sif":
        return not weighted or kinds <= _INTERACTIONS
    if weighted or not kinds <= _INTERACTIONS or any(row.cells[0] in kinds for row in rows):
        return False
    if any(len(row.cells) == 2 or re.match(r"\{|.+ \(.+\) ", row.cell(2)) for row in rows):
        return False  # An edge list, or Cytoscape's edge table.
    source.warn(
        long[0].line,
        f"read as SIF, with {quoted(long[0].cells[1])} as a kind of interaction; "
        f"say --format sif, or if that is a vertex, --columns 1,2",
    )
    return True


def read(source: Source) -> NamedGraph:
    kinds: dict[str, int] = {}
    data, numbers = EdgeData(source), count()

    def lists() -> Iterator[list[str]]:
        for line, cells in _rows(source):
            if len(cells) == 2:
                raise source.error(
                    line,
                    f"a line of SIF is a vertex, a kind of interaction and neighbors, not "
                    f"{quoted(' '.join(cells))}; {FORCE}",
                )
            for edge in islice(numbers, len(cells[2:])) if data.wanted else ():
                data.add(edge, {"interaction": cells[1]})
            if cells[1:]:
                kinds.setdefault(cells.pop(1), line)
            yield cells

    named = from_neighbors(source, lists(), data)
    first, *second = islice(_rows(source), 2)
    if len(first.cells) == 1 and second and second[0].line > first.line + 1:
        source.warn(first.line, f"{quoted(first.text)} is read as a vertex, but may be a title")
    if both := kinds.keys() & map(str, named.names):
        kind = min(both, key=kinds.__getitem__)
        source.warn(
            kinds[kind],
            f"{quoted(kind)} is a kind of interaction here, but a vertex elsewhere; "
            f"put tabs between names that hold spaces, or {FORCE}",
        )
    return named


def _rows(source: Source) -> Iterator[TableRow]:
    # An editor may leave a tab at either end of a line, and a spreadsheet saves commas.
    tabbed = "\t" in source.text and re.search(r"\S *\t[ \t]*\S", source.text)
    table = Table(source, "\t" if tabbed else find_separator(source, ";,"))
    return (TableRow(line, list(filter(None, cells))) for line, cells in table.records())
