"""An edge a row: edge lists as SNAP and KONECT write them, CSV and TSV."""

from __future__ import annotations

import re

from witenum.core.inputs import MOST_VERTICES, NamedGraph
from witenum.core.universe import Element
from witenum.formats.graphs.edge_data import Directions
from witenum.formats.graphs.edges import Ends, check_edge_count
from witenum.formats.tables.edge_columns import EdgeColumns
from witenum.formats.tables.edge_doubts import (
    report_layout,
    warn_of_comments,
    warn_of_other_readings,
    without_a_false_edge,
)
from witenum.formats.tables.edge_layout import Layout, find_layout
from witenum.formats.tables.edge_rows import EdgeRows
from witenum.formats.tables.odd_names import warn_of_odd_names
from witenum.formats.tables.rows import Table, find_separator
from witenum.formats.text.source import Source, quoted

_KONECT = re.compile(
    r"% *(sym|asym|bip)\b.*\n(?:% *([0-9]{1,18}) +([0-9]{1,18}) +([0-9]{1,18}) *\n)?"
)
_SNAP_COUNTS = re.compile(r"(?m)^# *Nodes: *([0-9]{1,18}),? *Edges: *([0-9]{1,18})")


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
    layout = find_layout(table)
    others = EdgeColumns(table, layout, ("weight", "time"))
    names, ends = EdgeRows(table, layout, others).edges()
    sizes = [header[3], header[4]] if header else [None, None]
    if header and header[1] == "bip":
        source.note("each side is numbered from 1, so the vertices are called L1, ... and R1, ...")
        left, tails = _declared(source, sizes[0], names, ends[0::2])
        right, heads = _declared(source, sizes[1], names, ends[1::2])
        names = [*map("L{}".format, left), *map("R{}".format, right)]
        ends = np.column_stack([tails, heads + len(left)]).ravel()
    else:
        names, ends = _declared(source, sizes[0], names, ends)
    said = Directions.DECLARED if header and header[1] == "asym" else Directions.NONE
    named = others.data.graph(names, ends, said if header else Directions.POSSIBLE)
    if header and header[2]:
        check_edge_count(source, 2, int(header[2]), len(ends) // 2, named.graph)
    return named


def _declared(
    source: Source, size: str | None, names: list[Element], ends: Ends
) -> tuple[list[Element], Ends]:
    """The vertices 1 to `size` if those hold all the ends, and else just the ends' own."""
    import numpy as np

    used = np.bincount(ends) > 0
    kept = [names[n] for n in np.flatnonzero(used).tolist()]
    if size and isinstance(kept[0], int):
        order = source.declared(2, size, MOST_VERTICES)
        if kept[0] >= 1 and kept[-1] <= order:
            return list(range(1, order + 1)), np.array(names)[ends] - 1
    if size and int(size) != len(kept):
        source.warn(2, f"the header declares {size} vertices, but the edges have {len(kept)}")
    return kept, (np.cumsum(used) - 1)[ends]


def _read(table: Table) -> NamedGraph:
    source, layout = table.source, find_layout(table)
    others = EdgeColumns(table, layout)
    rows = EdgeRows(table, layout, others)
    names, ends = rows.edges()
    report_layout(source, layout, names)
    warn_of_comments(source, layout, rows.comments, names)
    if not source.columns:
        warn_of_other_readings(table, layout, names, ends)
        if not layout.header:
            read = len(ends)
            names, ends = without_a_false_edge(source, layout, names, ends)
            if len(ends) < read:
                others.data.drop_first()
    if isinstance(names[0], str):
        warn_of_odd_names(source, names)
    if source.directed:
        _warn_of_doubtful_arcs(source, layout)
    declared = source.start.startswith("# Directed")
    named = others.data.graph(names, ends, Directions.DECLARED if declared else others.directions())
    if counts := _SNAP_COUNTS.search(source.start):
        line = source.start.count("\n", 0, counts.start()) + 1
        check_edge_count(source, line, int(counts[2]), len(ends) // 2, named.graph)
        if int(counts[1]) != len(names):
            source.warn(
                line,
                f"the header declares {counts[1]} vertices, but the edges have {len(names)}; "
                f"--nodes FILE adds isolated ones",
            )
    return named


def _warn_of_doubtful_arcs(source: Source, layout: Layout) -> None:
    if source.start.startswith("# Undirected"):
        source.warn(1, "it says that it is undirected, but each row is read as one arc")
    tail, head = layout.columns
    # An arc goes from its tail to its head, but a triple of a knowledge graph goes the other way.
    if layout.header and not source.columns and head < tail:
        names = layout.header.cell(tail), layout.header.cell(head)
        if "tail" in names[0].casefold():
            message = "arcs go from {} to {}; --columns chooses the order"
            source.warn(layout.header.line, message.format(*map(quoted, names)))
