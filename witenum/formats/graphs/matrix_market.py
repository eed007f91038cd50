"""Matrix Market: a banner, `ROWS COLUMNS ENTRIES`, then an entry a line. Each entry is an edge."""

import re
from dataclasses import replace

from witenum.core.inputs import MOST_VERTICES, NamedGraph
from witenum.formats.graphs.edge_data import Directions, EdgeData
from witenum.formats.graphs.edges import NumberedEdges, check_edge_count
from witenum.formats.text.source import Chunk, Source

# Network Repository writes the banner with one percent sign.
_BANNER = re.compile(r"^[ \t]*%+[ \t]*MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
_SIZE = re.compile(r"([0-9]{1,18}) \1 ([0-9]{1,18})")
_VALUES = ("weight", "imaginary")
_SYMMETRIES = {"symmetric", "skew-symmetric", "hermitian"}
# A smaller weight may equal the number of lines by chance.
_FEWEST_ENTRIES_TO_TELL = 10


def recognizes(source: Source) -> bool:
    return bool(_BANNER.search(source.start))


def lacks_banner(source: Source) -> bool:
    """The size line passes for a weighted loop, unless more speaks for it."""
    uncommented = (words for _, words in Chunk(1, source.start).words() if words[0][0] != "%")
    size = _SIZE.fullmatch(" ".join(next(uncommented, ())))
    if not size or source.suffix == ".mtx" or len(next(uncommented, ())) == 2:
        return bool(size)
    entries = source.text.rstrip().count("\n") - len(re.findall("(?m)^%", source.start))
    return int(size[2]) == entries >= _FEWEST_ENTRIES_TO_TELL


def read(source: Source) -> NamedGraph:
    banner = _BANNER.search(source.start)
    banner_line = source.start.count("\n", 0, banner.start()) + 1 if banner else 0
    traits = banner[1].lower().split() if banner else []
    if "array" in traits:
        raise source.error(banner_line, "this is a dense matrix; save it in coordinate form")
    size_line = declared = 0
    edges, data = NumberedEdges(source, 0), EdgeData(source, mirrors=True)
    for chunk in source.chunks():
        if size_line and edges.add_chunk(chunk, values="{0,2}"):
            continue
        for line, words in chunk.words():
            if line <= banner_line or words[0][0] == "%":
                continue
            if not size_line:
                size_line, (edges.order, declared) = line, _size(source, line, words)
            elif 2 <= len(words) <= 4:
                if data.wanted:
                    data.add_text(edges.records, dict(zip(_VALUES, words[2:], strict=False)))
                edges.add(line, words[0], words[1:2])
            else:
                raise source.error(line, "an entry is a row, a column and perhaps a value")
    if not size_line:
        raise source.error(None, "the size line 'ROWS COLUMNS ENTRIES' is missing")
    directions = Directions.NONE if _SYMMETRIES.intersection(traits) else Directions.POSSIBLE
    named = data.graph(range(1, edges.order + 1), edges.ends(), directions)
    check_edge_count(source, size_line, declared, edges.records, named.graph)
    one_way = edges.records < 2 * named.graph.edge_count
    return replace(named, directed="general" in traits and one_way)


def _size(source: Source, line: int, words: list[str]) -> tuple[int, int]:
    if len(words) != 3:
        raise source.error(line, "expected the size line 'ROWS COLUMNS ENTRIES'")
    rows, columns = (source.declared(line, word, MOST_VERTICES) for word in words[:2])
    if rows != columns:
        raise source.error(line, f"a graph's matrix is square, but this is {rows} by {columns}")
    return rows, source.declared(line, words[2])
