"""DIMACS graphs: `p edge N M`, then a line `e U V` for each edge, on the vertices 1..N."""

from array import array

from witenum.formats.dimacs_header import Header, declared_format, read_header
from witenum.formats.source import Source
from witenum.inputs import MOST_VERTICES, NamedGraph

# Vertex weights, and the geometry and parameters of a generated graph.
_IGNORED = ("n", "d", "v", "x")


def recognizes(source: Source) -> bool:
    return declared_format(source) in ("edge", "edges", "col", "clq")


def read(source: Source) -> NamedGraph:
    from witenum_oracles.graph import Graph

    header: Header | None = None
    ends = array("q")
    for line, words in source.words():
        if words[0] == "p":
            header = read_header(source, line, words, header, MOST_VERTICES)
        elif words[0] == "e":
            ends.extend(_edge(source, line, words, header))
        elif words[0][0] != "c" and words[0] not in _IGNORED:
            raise source.error(line, f"expected an edge, as in 'e 1 2', not {words[0][:40]!r}")
    if header is None:
        raise source.error(None, "the header 'p edge VERTICES EDGES' is missing")

    graph = Graph.from_edges(header.size, ends[::2], ends[1::2])
    records = len(ends) // 2
    # Some files count each edge once for each direction, and some list it so.
    if header.records not in (records, graph.edge_count, 2 * graph.edge_count):
        source.warn(
            header.line, f"the header declares {header.records} edges, but the file has {records}"
        )
    if records > graph.edge_count:
        source.note(f"dropped {records - graph.edge_count} loops and repeated edges")
    return NamedGraph(range(1, header.size + 1), graph)


def _edge(source: Source, line: int, words: list[str], header: Header | None) -> list[int]:
    if header is None:
        raise source.error(line, "an edge comes before the header 'p edge VERTICES EDGES'")
    if len(words) not in (3, 4):
        raise source.error(line, "an edge is 'e', two vertices and at most a weight, as in 'e 1 2'")
    ends = [source.integer(line, word) for word in words[1:3]]
    for vertex in ends:
        if not 1 <= vertex <= header.size:
            raise source.error(
                line, f"vertex {vertex} is outside 1 to {header.size}, which the header declares"
            )
    return [vertex - 1 for vertex in ends]
