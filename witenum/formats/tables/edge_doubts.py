"""Each guess about a table of edges, held against the graph that it gave."""

import re
from itertools import pairwise

from witenum.core.spelling import counted
from witenum.core.universe import Element
from witenum.formats.graphs.edges import NUMBER, Ends
from witenum.formats.tables.column_names import MEASURES, NOT_ENDS, end_columns, plain
from witenum.formats.tables.edge_layout import Layout
from witenum.formats.tables.other_tables import DECLARATION, FORCE
from witenum.formats.tables.rows import (
    SEPARATOR_NAMES,
    Table,
    TableRow,
    counts_up,
    data_start,
    holds_numbers,
    is_number,
)
from witenum.formats.text.source import Source, quoted

# Fewer rows than this say nothing about what a usual row is like.
_FEWEST_ROWS_TO_JUDGE = 4
# In fewer rows than this, one end may be a number in all but the first by chance.
_FEWEST_ROWS_FOR_A_TYPE = 20
_FRACTION = re.compile(r"-?\d*[.,]\d*[1-9]\d*")


def report_layout(source: Source, layout: Layout, names: list[Element]) -> None:
    """What was skipped and chosen: a warning if it could be otherwise, and else a note."""
    if titles := layout.titles:
        more = f" and {counted(len(titles) - 1, 'more line')}" if titles[1:] else ""
        skipped = f"skipped the title {quoted(titles[0].text)}{more}"
        if _may_be_data(layout, names):
            advice = "if it is one, start it with '# '; --nodes FILE adds isolated vertices"
            source.warn(titles[0].line, f"{skipped}, which may be part of the graph; {advice}")
        else:
            source.note(skipped, titles[0].line)
    if not (header := layout.header):
        return
    row = next(row for row in layout.body if len(row.cells) == layout.width)
    if len(header.cells) < (data_start(row.cells) or layout.width):
        advice = (
            "" if source.columns else ", or if they start with their numbers, say --columns 2,3"
        )
        source.warn(
            row.line,
            f"the rows are longer than the header, so a cell may be under the wrong name; name "
            f"every column, and put quotes around a number such as 1,5{advice}",
        )
    if not source.columns:
        tail, head = (quoted(header.cell(column)) for column in layout.columns)
        chosen = f"read the edges from the columns {tail} and {head}"
        if doubt := _doubt_of_columns(layout, header, names):
            source.warn(header.line, f"{chosen}, but {doubt}; --columns A,B chooses them")
        else:
            source.note(chosen, header.line)


def warn_of_comments(
    source: Source, layout: Layout, comments: list[TableRow], names: list[Element]
) -> None:
    """A line that starts with a name such as #python is a comment too."""
    worded, top = isinstance(names[0], str), (layout.header or layout.body[0]).line
    vertices = set(map(str, names)) if comments else set()
    for row in comments:
        rest = row.cells[0].lstrip("#%")
        if is_number(rest) and not worded:
            continue  # An edge that was commented out.
        joins = row.cell(layout.columns[1]) in vertices and (worded or rest)
        if joins or data_start(row.cells) or (worded and rest and row.line > top):
            source.warn(
                row.line,
                f"{quoted(row.text)} is skipped as a comment, but may be part of the graph; "
                f"if so, save the graph as GraphML",
            )
            return


def warn_of_other_readings(table: Table, layout: Layout, names: list[Element], ends: Ends) -> None:
    source, body, (tail, head) = table.source, layout.body, layout.columns
    if layout.header and end_columns(layout.header.cells, body):
        return
    line = body[0].line
    if not layout.header and (other := _other_separator(table, layout)):
        chosen = SEPARATOR_NAMES.get(table.separator or "", "white space")
        source.warn(line, f"the lines are split at {chosen}, but {other} would fit too; {FORCE}")
    elif not layout.header and _are_lists_of_neighbors(layout, names, ends):
        source.warn(
            line,
            f"each vertex starts one line, so these may be lists of neighbors; "
            f"if so, say --format adjacency-list; {FORCE}",
        )
    elif not layout.header and _starts_with_row_numbers(layout):
        source.warn(
            line, f"the first column may number the rows; if so, say --columns 2,3; {FORCE}"
        )
    elif any(all(_FRACTION.fullmatch(row.cell(n)) for row in body) for n in (tail, head)):
        source.warn(line, f"fractions are read as vertices, as in {quoted(body[0].text)}; {FORCE}")


def without_a_false_edge(
    source: Source, layout: Layout, names: list[Element], ends: Ends
) -> tuple[list[Element], Ends]:
    """Only the whole file can show that its first row is a header, or holds its counts."""
    import numpy as np

    row, rest = layout.body[0], ends[2:]
    first, second = names[ends[0]], names[ends[1]]
    uses = np.bincount(rest, minlength=len(names))
    enough = len(rest) >= 2 * _FEWEST_ROWS_TO_JUDGE
    if data_start(row.cells):
        return names, ends
    if isinstance(first, int):
        if len(rest) < 4 or second != len(rest) // 2 or names[rest.max()] > first:
            return names, ends
        what, likely = "the counts of vertices and edges", enough and second > first
    else:
        # pandas numbers the columns of a table that has no names for them.
        numbered = row.cells == list(map(str, range(len(row.cells))))
        weighted = any(map(is_number, row.cells[layout.columns[1] + 1 :])) and not numbered
        told = end_columns(row.cells, layout.body[1:])
        used = uses[ends[0]] or uses[ends[1]]
        if (used and not told) or first == second or weighted or not len(rest):
            return names, ends
        alone = not np.count_nonzero((uses[rest[::2]] == 1) & (uses[rest[1::2]] == 1))
        worded = bool(re.fullmatch(r"\D{3,}\0\D{3,}", f"{first}\0{second}"))
        if not (alone or worded or numbered or told):
            return names, ends
        what = "a header" if used else "a header, as its names occur nowhere else"
        likely = enough and alone and worded and not used
    shown = quoted(f"{first} {second}")
    if not likely:
        advice = "remove it, or say --columns 1,2"
        source.warn(row.line, f"{shown} is read as an edge, but may be {what}; {advice}")
        return names, ends
    source.warn(row.line, f"{shown} is taken for {what}; if it is an edge, say --columns 1,2")
    kept = np.flatnonzero(uses)
    return [names[n] for n in kept.tolist()], np.searchsorted(kept, rest)


def _may_be_data(layout: Layout, names: list[Element]) -> bool:
    titles, top = layout.titles, layout.header or layout.body[0]
    touches = titles[-1].line + 1 == top.line
    if layout.header:
        told = end_columns(top.cells, layout.body)
        return touches and not told and len(titles[-1].cells) == layout.width
    declares = any(DECLARATION.fullmatch(row.text) or is_number(row.cells[0]) for row in titles)
    return isinstance(names[0], str) or declares or (touches and len(titles) > 1)


def _doubt_of_columns(layout: Layout, header: TableRow, names: list[Element]) -> str | None:
    body, (tail, head) = layout.body, layout.columns
    if not header.cell(0) and is_number(header.cell(1)):
        numbered = header.cells[1:] == list(map(str, range(len(header.cells) - 1)))
        return None if numbered else "that line may be an edge that lacks an end"
    ends = [header.cell(tail), header.cell(head)] if isinstance(names[0], str) else []
    for name in ends if header.cell(0) else []:
        if not is_number(name) and name in names:
            return f"{quoted(name)} is a vertex too, so that line may be an edge"
    others = [n for n in range(len(header.cells)) if n not in layout.columns]
    seen = {row.cell(column) for row in body for column in layout.columns}
    for column in others:
        if all(row.cell(column) in seen for row in body) and not holds_numbers(column, body):
            return f"{quoted(header.cells[column])} holds vertices too"
    if end_columns(header.cells, body):
        return None
    if plain(header.cell(tail)) in ("name", "label") or MEASURES.search(plain(header.cell(head))):
        return "these may be a vertex and its attribute"
    numbers = [n for n in range(layout.width) if holds_numbers(n, body)]
    if numbers in ([tail], [head]) and header.cell(0) and len(body) < _FEWEST_ROWS_FOR_A_TYPE:
        return "that line may be an edge"
    # Another column may hold ends if it holds what they do: whole numbers, or words.
    for column in others:
        name = header.cells[column]
        if NOT_ENDS.fullmatch(plain(name)) or MEASURES.search(plain(name)):
            continue
        whole = all(re.fullmatch(NUMBER, row.cell(column)) for row in body)
        if (tail in numbers or head in numbers) if whole else column not in numbers:
            return f"{quoted(name)} may hold ends too"
    return None


def _other_separator(table: Table, layout: Layout) -> str | None:
    """One that stands once in each row's first two cells. In "Doe, J" a comma is punctuation."""
    body = layout.body
    # Between tabs a space is nothing odd.
    spaces = {" ": "spaces"} if table.separator in (",", ";") else {}
    for separator, name in (SEPARATOR_NAMES | spaces).items():
        between = re.compile(rf"(?<![,;]){separator}(?! )")
        if separator != (table.separator or " ") and all(
            len(between.findall("\0".join(row.cells[:2]))) == 1 and not data_start(row.cells)
            for row in body
        ):
            return name
    return None


def _are_lists_of_neighbors(layout: Layout, names: list[Element], ends: Ends) -> bool:
    """In a regular graph those are equally long, and look like edges with weights."""
    import numpy as np

    if layout.width < 3 or not len(names) // 2 < len(ends) // 2 <= len(names):
        return False
    if np.bincount(ends[::2]).max() > 1:
        return False
    vertices = set(map(str, names))
    return all(len(vertices.intersection(row.cells)) == len(row.cells) for row in layout.body)


def _starts_with_row_numbers(layout: Layout) -> bool:
    """A path's edges count up too, and then each ends where the next one starts."""
    body = layout.body
    if len(body) < 3 or layout.columns != (0, 1) or not counts_up(body):
        return False
    is_path = all(row.cell(1) == after.cell(0) for row, after in pairwise(body))
    return not is_path and all(re.fullmatch(NUMBER, row.cell(2)) for row in body)
