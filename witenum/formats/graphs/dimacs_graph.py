"""DIMACS and PACE graphs: `p edge N M`, then an edge a line, on the vertices 1..N.

DIMACS writes an edge as `e 1 2`, and PACE as `1 2`.
"""

import re

from witenum.core.inputs import MOST_VERTICES, NamedGraph
from witenum.formats.graphs.edge_data import Directions, EdgeData
from witenum.formats.graphs.edges import NumberedEdges, check_edge_count
from witenum.formats.text import dimacs_header
from witenum.formats.text.source import Source, is_integer, quoted

_HEADER = "p edge VERTICES EDGES"
# Vertex weights, and the geometry and parameters of a generated graph.
_IGNORED = ("n", "d", "v", "x")
_EDGES_WITHOUT_A_HEADER = re.compile(r"(?:(?:c(?:[ \t].*)?)?\n)*(?:e \d+ \d+ *\n){2}")


def recognizes(source: Source) -> bool:
    declared = dimacs_header.declared_format(source)
    if declared is None:
        return bool(_EDGES_WITHOUT_A_HEADER.match(source.start))
    return declared in dimacs_header.DIMACS_GRAPHS


def recognizes_pace(source: Source) -> bool:
    """Each year's challenge has a new word for the same format."""
    return dimacs_header.declared_format(source) is not None


def read(source: Source) -> NamedGraph:
    dimacs_header.undo_spreadsheet(source)
    declared = dimacs_header.declared_format(source)
    # The shortest-path challenge has arcs.
    prefix = "a" if declared == "sp" else "e" if declared in dimacs_header.DIMACS_GRAPHS else ""
    header: dimacs_header.Header | None = None
    edges, data = NumberedEdges(source, 0), EdgeData(source, mirrors=True)
    for chunk in source.chunks():
        if header and edges.add_chunk(chunk, prefix):
            continue
        for line, words in chunk.words():
            if words[0] == "p":
                header = dimacs_header.read_header(source, line, words, header, MOST_VERTICES)
                edges.order = header.size
            elif words[0][0] in "c#%" or words[0] in _IGNORED:
                continue
            elif header is None:
                dimacs_header.skip_title(source, line, words, "an edge", _HEADER)
            else:
                tail, head, *weight = _record(source, line, words, prefix)
                if data.wanted and weight:
                    data.add_text(edges.records, {"weight": weight[0]})
                edges.add(line, tail, [head])
    if header is None:
        raise source.error(None, f"the header '{_HEADER}' is missing")
    directions = Directions.DECLARED if prefix == "a" else Directions.NONE
    named = data.graph(range(1, header.size + 1), edges.ends(), directions)
    check_edge_count(source, header.line, header.records, edges.records, named.graph)
    return named


def _record(source: Source, line: int, words: list[str], prefix: str) -> list[str]:
    example = f"{prefix} 1 2".strip()
    if words[0] == (prefix or "e"):
        words = words[1:]
    elif not is_integer(words[0]):
        raise source.error(line, f"expected an edge, as in '{example}', not {quoted(words[0])}")
    if len(words) not in (2, 3):
        raise source.error(line, f"an edge is two vertices and at most a weight, as in '{example}'")
    return words
