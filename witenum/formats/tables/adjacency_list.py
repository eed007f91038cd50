"""A vertex and then its neighbors on each line, as in `a b c` or `a: b, c`.

networkx's multiline form has a vertex and its degree on a line, and then a line for each neighbor.
"""

import re
from collections.abc import Iterator
from itertools import count, islice

from witenum.core.inputs import NamedGraph
from witenum.errors import InputError
from witenum.formats.graphs.edge_data import EdgeData
from witenum.formats.tables.neighbors import from_neighbors
from witenum.formats.tables.rows import SAMPLE_ROWS, SEPARATORS, Table, TableRow, find_separator
from witenum.formats.text.source import Chunk, Source, quoted

# Its three lines are the program's arguments, the time and the graph's name.
_BY_NETWORKX = re.compile(r"(?:.*\n){1,99}?#\sGMT\s\w{3}\s\w{3}\s.*\n#.*\n")
_COLON = re.compile(r"([^:]*[^\s:])\s*:(?:\s+|$)([^:]*)")
_WITH_DEGREE = re.compile(r"(.*\S)\s([0-9]{1,9})")
_WITH_DATA = re.compile(r"(.*?\S)\s\{(?:['\d].*)?\}")


def recognizes(source: Source) -> bool:
    if _networkx_header(source):
        return True
    lines = list(islice(_lines(Chunk(1, source.start).lines()), SAMPLE_ROWS))
    if len(lines) > 1 and _have_colons(lines):
        return True
    if source.suffix not in (".adjlist", ".adj"):
        return False
    # Rows of one length may be an edge list, and files of any kind are called .adj.
    lengths = {len(row.cells) for row in _table_rows(source)}
    return len(lengths) > 1 or (source.suffix == ".adjlist" and lengths != {2})


def read(source: Source) -> NamedGraph:
    data = EdgeData(source, mirrors=True)
    if header := _networkx_header(source):
        # It writes no other comments, so `#go` is a name.
        below = islice(source.lines(), header, None)
        lines = [(number, text) for number, line in below if (text := line.strip())]
    else:
        lines = list(_lines(source.lines()))
    if any(_WITH_DATA.fullmatch(text) for _, text in lines if text[-1] == "}"):
        rows = list(_multiline_rows(source, lines, data))
        if header and (fault := _fault(source, rows)):
            raise fault
    elif header:
        rows = _networkx_rows(source, lines)
    elif _have_colons(lines):
        rows = [TableRow(number, _after_colon(text)) for number, text in lines]
    else:
        rows = _table_rows(source)
    return from_neighbors(source, (row.cells for row in rows), data)


def _networkx_header(source: Source) -> int:
    """How many lines it has, or 0 if there is none."""
    match = source.start.startswith("#") and _BY_NETWORKX.match(source.start)
    return match[0].count("\n") if match else 0


def _lines(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    return ((n, text) for n, line in lines if (text := line.strip()) and text[0] not in "#%")


def _have_colons(lines: list[tuple[int, str]]) -> bool:
    return all(_COLON.fullmatch(text) and "{'" not in text for _, text in lines)


def _table_rows(source: Source) -> list[TableRow]:
    table = Table(source, find_separator(source))
    filled = (TableRow(line, list(filter(None, cells))) for line, cells in table.rows())
    rows = [row for row in filled if row.cells and not table.is_comment(row.cells)]
    bits = all(row.cells[2:] and {"0", "1"}.issuperset(row.cells) for row in rows)
    if rows and bits:
        raise source.error(None, "this looks like an adjacency matrix; give an edge a line")
    return rows


def _after_colon(text: str) -> list[str]:
    vertex, rest = text.split(":")
    rest = re.sub(r"^[\[{(](.*)[\]})],?$", r"\1", rest.strip())
    names = [vertex, *rest.split("," if "," in rest else None)]
    return [name for each in names if (name := each.strip().strip("'\""))]


def _multiline_rows(
    source: Source, lines: list[tuple[int, str]], data: EdgeData
) -> Iterator[TableRow]:
    rest, numbers = iter(lines), count()
    for number, text in rest:
        vertex = _WITH_DEGREE.fullmatch(text)
        below = islice(rest, int(vertex[2]) if vertex else 0)
        neighbors = {line: match for line, each in below if (match := _WITH_DATA.fullmatch(each))}
        if not vertex or len(neighbors) != int(vertex[2]):
            raise source.error(
                number, "expected a vertex and its degree, and then so many lines such as 'b {}'"
            )
        for line, match in neighbors.items() if data.wanted else ():
            data.add_dictionary(next(numbers), line, match[0][match[0].index("{", match.end(1)) :])
        yield TableRow(number, [vertex[1], *(match[1] for match in neighbors.values())])


def _networkx_rows(source: Source, lines: list[tuple[int, str]]) -> list[TableRow]:
    """Split at spaces, or at the delimiter that was given in their place."""
    faults = []
    for gap in (" ", *SEPARATORS):
        rows = [TableRow(line, list(filter(None, text.split(gap)))) for line, text in lines]
        rows = [row for row in rows if row.cells]
        has_edges = any(row.cells[1:] for row in rows)
        if fault := _fault(source, rows):
            faults.append(fault)
        elif has_edges or not any(each in text for _, text in lines for each in (" ", *SEPARATORS)):
            if len(rows) > 1 and all(row.cells[1:] == ["0"] for row in rows):
                source.warn(rows[0].line, "each 0 is read as a neighbor, but it may be a degree")
            return rows
    raise faults[0] if faults else source.error(None, "there are no edges in it")


def _fault(source: Source, rows: list[TableRow]) -> InputError | None:
    """networkx starts one line with each vertex, so anything else is a name that came apart."""
    advice = "if a name holds white space, save the graph as GraphML; or is the file cut short?"
    lines: dict[str, int] = {}
    for line, cells in rows:
        if (earlier := lines.setdefault(cells[0], line)) != line:
            return source.error(line, f"{quoted(cells[0])} starts line {earlier} too; {advice}")
    for line, cells in rows:
        if lacking := [name for name in cells if name not in lines]:
            return source.error(line, f"{quoted(lacking[0])} has no line of its own; {advice}")
    return None
