"""graph6, through networkx: a graph a line, on the vertices from 0."""

import re
from itertools import chain

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.edges import simple_graph
from witenum.formats.text.source import Source

_MARK = ">>graph6<<"
_CODE = re.compile(r"[?-~]+")


def recognizes(source: Source) -> bool:
    first = source.start.split(maxsplit=1)[:1]
    if source.start.startswith(_MARK) or not first:
        return bool(first)
    if re.search(r"\S[ \t]+\S", source.start) or not _CODE.fullmatch(first[0]):
        return False
    # A title, such as "Edges", may have the right length by chance.
    fits = _is_whole(first[0]) and not re.search(r"[0-9,;]", source.start)
    return fits or source.suffix in (".g6", ".graph6")


def read(source: Source) -> NamedGraph:
    import networkx as nx

    codes = [(n, code) for n, line in source.lines() if (code := line.strip().removeprefix(_MARK))]
    for line, code in codes:
        if not (_CODE.fullmatch(code) and _is_whole(code)):
            raise source.error(line, "this is no whole graph in graph6; is the line cut short?")
    if not codes:
        raise source.error(None, "there is no graph in it")
    parsed = nx.from_graph6_bytes(codes[source.chosen_graph(len(codes))][1].encode())
    ends = list(chain.from_iterable(parsed.edges))
    return NamedGraph(range(len(parsed)), simple_graph(source, len(parsed), ends))


def _is_whole(code: str) -> bool:
    """Whether it has a bit for each pair of the vertices that it declares, six to a character."""
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    order = 0
    for character in code[start:end]:
        order = 64 * order + ord(character) - ord("?")
    return len(code) - end == (order * (order - 1) // 2 + 5) // 6
