"""Binary DIMACS graphs: the length of a text preamble, the preamble, and a triangle of bits.

Row i, from 0, has i // 8 + 1 bytes; its bit j, from the high end, joins vertices i and j.
"""

from witenum.core.inputs import MOST_VERTICES, NamedGraph
from witenum.formats.graphs.edges import check_edge_count, simple_graph
from witenum.formats.text.dimacs_header import read_header
from witenum.formats.text.source import Source
from witenum.formats.text.unpacking import BINARY_DIMACS


def recognizes(source: Source) -> bool:
    return bool(BINARY_DIMACS.match(source.data))


def read(source: Source) -> NamedGraph:
    import numpy as np

    data = source.data
    match = BINARY_DIMACS.match(data)
    if not match:
        raise source.error(1, "expected the length of a preamble that holds 'p edge N M'")
    line = match[0].count(b"\n") + 1
    words = data[match[0].rindex(b"\n") + 1 :].partition(b"\n")[0].decode("latin-1").split()
    header = read_header(source, line, words, None, MOST_VERTICES)
    bits = np.frombuffer(data[data.index(b"\n") + 1 + int(match[1]) :], np.uint8)
    whole, rest = divmod(header.size, 8)
    expected = (4 * whole + rest) * (whole + 1)
    if len(bits) != expected:
        raise source.error(
            None,
            f"{header.size} vertices take {expected:,} bytes of bits, but the file has "
            f"{len(bits):,}; is it cut short or damaged?",
        )
    ends, start = [np.empty(0, np.int64)], 0
    for vertex in range(header.size):
        row, start = bits[start : start + vertex // 8 + 1], start + vertex // 8 + 1
        lower = np.flatnonzero(np.unpackbits(row, count=vertex + 1))
        ends.append(np.column_stack([lower, np.full_like(lower, vertex)]).ravel())
    graph = simple_graph(source, header.size, np.concatenate(ends))
    check_edge_count(source, line, header.records, sum(map(len, ends)) // 2, graph)
    return NamedGraph(range(1, header.size + 1), graph)
