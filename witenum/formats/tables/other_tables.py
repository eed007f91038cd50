"""Tables whose rows are no edges, though their first two cells would pass for one."""

import re
from itertools import chain

from witenum.formats.tables.column_names import end_columns, plain
from witenum.formats.tables.rows import TableRow, is_number
from witenum.formats.text.source import Source, quoted

# No edge list has this many columns of numbers.
WIDEST_EDGE_LIST = 12
FORCE = "if each line starts with an edge's two ends, say --columns 1,2"
LISTS = "if a line is a vertex and its neighbors, say --format adjacency-list or --format sif"

# As in "N=3", "DATA:", "*Ties" or "@relation": the lines that start a format, and no title.
DECLARATION = re.compile(r"[*@<]\w.*|\w+ ?= ?\w.*|[A-Z_ ]+:")
_CYTOSCAPE_EDGE = re.compile(r".+ \(.+\) .+")
_ARROW = re.compile(r"<?[-=]+>?|[|:>\u2013\u2014\u2192\u2194]")

# Each is told by a pattern of its cells, with a tab between them.
_OTHER_ROWS = {
    r"[aetv](?:\t\d+){2,}": "a record after its kind, as in DIMACS; add the header 'p edge N M'",
    r"\w*[(\[{][^)\]}\t]*\t[^(\[{]*[)\]}][.,;]?": "an edge in brackets; remove the brackets",
    r"[-*+]\t[^\t]*": "an item of a list; give an edge a line",
    r"[^[{\t]+\t[\[{][^:\t]*[\]}]": "a vertex and a list of neighbors; write it as 'a: b, c'",
}


def refuse_other_tables(source: Source, sample: list[TableRow], titles: int) -> None:
    rows = sample[titles:]
    # A header can pass for a title, as it has an empty corner or a single name.
    headed = sample[max(titles - 1, 0) :]
    if _is_matrix(rows) or _has_labels_twice(headed):
        raise source.error(
            None, f"this looks like an adjacency matrix; give an edge a line; {LISTS}; {FORCE}"
        )
    if _is_cytoscape_table(rows) or _is_cytoscape_table(headed):
        raise source.error(
            None,
            "this looks like Cytoscape's edge table, which has an edge's ends only in names such "
            "as 'A (pp) B'; export the network as SIF or GraphML",
        )
    if all(_ARROW.fullmatch(row.cell(1)) and row.cell(2) for row in rows[len(rows) > 1 :]):
        raise source.error(
            rows[-1].line,
            f"{quoted(rows[-1].cell(1))} is no vertex; if it stands between an edge's ends, "
            f"say --columns 1,3",
        )
    # The first row may be a header.
    lines = ["\t".join(row.cells) for row in rows[len(rows) > 2 :]]
    for pattern, what in _OTHER_ROWS.items():
        if lines[1:] and all(re.fullmatch(pattern, line) for line in lines):
            message = f"{quoted(rows[-1].text)} seems to be {what}, or {FORCE}"
            raise source.error(rows[-1].line, message)


def refuse_declarations(source: Source, titles: list[TableRow], first: TableRow) -> None:
    """Several lines just above a table without a header, if they seem to describe it."""
    if len(titles) > 1 and titles[-1].line + 1 == first.line:
        for title in titles:
            if DECLARATION.fullmatch(title.text):
                raise source.error(
                    title.line,
                    f"{quoted(title.text)} seems to belong to a format that can't be read; "
                    f"save the graph as GraphML, or {FORCE}",
                )


def _is_cytoscape_table(rows: list[TableRow]) -> bool:
    if end_columns(rows[0].cells, rows[1:]):
        return False
    # Without a separator, the name has come apart.
    if all(len(row.cells) > 2 and re.fullmatch(r"\S+ \(.+\) \S+", row.text) for row in rows):
        return True
    return any(
        all(_CYTOSCAPE_EDGE.fullmatch(row.cell(column)) for row in rows[1:])
        and (plain(name) in ("name", "sharedname") or " (pp) " in name or " (interacts " in name)
        for column, name in enumerate(rows[0].cells if rows[1:] else ())
    )


def _is_matrix(rows: list[TableRow]) -> bool:
    """With or without labels above it and to its left."""
    if end_columns(rows[0].cells, rows[1:]):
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


def _has_labels_twice(rows: list[TableRow]) -> bool:
    """Above and to the left of numbers, in any order, with an empty corner."""
    top, *below = rows
    if top.cell(0) or top.filled < 3 or all(map(is_number, top.cells[1:])) or not below:
        return False
    return all(row.cells[0] in top.cells and all(map(is_number, row.cells[1:])) for row in below)


def _is_grid(grid: list[list[str]]) -> bool:
    width = max(map(len, grid), default=0)
    if min(width, len(grid)) < 3 or not all(is_number(c) for row in grid for c in row if c):
        return False
    cells = [[cell.rstrip("0").rstrip(".,") if "." in cell else cell for cell in r] for r in grid]
    if width > WIDEST_EDGE_LIST or {"0", "1", ""}.issuperset(chain.from_iterable(cells)):
        return True
    if any(len(row) != len(grid) for row in grid):
        return False
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    return symmetric or width > 4 or all(row[n] in ("0", "") for n, row in enumerate(cells))
