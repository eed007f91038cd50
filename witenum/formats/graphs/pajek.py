"""Pajek: `*Vertices N` with their labels, then sections of edges or arcs.

networkx's reader takes only one such section, and real files have several.
"""

import re

from witenum.core.inputs import MOST_VERTICES, NamedGraph
from witenum.formats.graphs.edges import NumberedEdges
from witenum.formats.graphs.vertex_labels import labeled
from witenum.formats.text.source import Source, quoted

_START = re.compile(r"^[ \t]*\*vertices[ \t]+[-+]?[0-9]", re.IGNORECASE | re.MULTILINE)
_LABEL = re.compile(r'\s*\S+\s+(?:"([^"]*)"|(\S+))')
_PAIRS = ("*edges", "*arcs")
_LISTS = ("*edgeslist", "*arcslist")
# A project file goes on with these, each of which has a `*Vertices` line of its own.
_VALUES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def recognizes(source: Source) -> bool:
    return bool(_START.search(source.start))


def read(source: Source) -> NamedGraph:
    edges: NumberedEdges | None = None
    labels: dict[int, str] = {}
    section, directed, row = "", False, 0
    for line, text in source.lines():
        words = text.split()
        if not words or words[0][0] == "%":
            continue
        if words[0][0] == "*":
            keyword = words[0].lower()
            if keyword == "*vertices" and section in _VALUES:
                continue
            section, row = keyword, 0
            if section == "*vertices":
                if edges:
                    raise source.error(line, "a second network starts here; give one a file")
                edges = NumberedEdges(source, _order(source, line, words))
            elif section not in (*_PAIRS, *_LISTS, *_VALUES, "*network", "*matrix"):
                raise source.error(line, f"there is no section {quoted(words[0])}")
        elif section in ("", "*network", *_VALUES) and not (edges and section == "*network"):
            continue
        elif edges is None:
            raise source.error(line, "an edge comes before '*Vertices N'")
        elif section == "*vertices":
            vertex = edges.vertex(line, words[0])
            if vertex in labels:
                raise source.error(line, f"vertex {vertex} is listed twice; is '*Edges' missing?")
            label = _LABEL.match(text)
            labels[vertex] = (label and (label[1] or label[2])) or str(vertex)
        else:
            row += 1
            directed |= section.startswith("*arcs")
            edges.add(line, *_edges(source, line, words, section, row, edges.order))
    if edges is None:
        raise source.error(None, "the line '*Vertices N' is missing")
    if section == "*vertices":
        source.warn(None, "it ends before '*Edges' or '*Arcs'; is it cut short?")
    numbers = range(1, edges.order + 1)
    if all(label == str(vertex) for vertex, label in labels.items()):
        return NamedGraph(numbers, edges.graph(), directed=directed)
    attributes = {"label": [labels.get(vertex, str(vertex)) for vertex in numbers]}
    return labeled(source, NamedGraph(numbers, edges.graph(), attributes, directed))


def _order(source: Source, line: int, words: list[str]) -> int:
    if len(words) < 2:
        raise source.error(line, "expected '*Vertices N'")
    return source.declared(line, words[1], MOST_VERTICES)


def _edges(
    source: Source, line: int, words: list[str], section: str, row: int, order: int
) -> tuple[str, list[str]]:
    """A vertex, and the neighbors that this line gives it."""
    if section in _LISTS:
        return words[0], words[1:]
    if section == "*matrix":
        if len(words) != order:
            raise source.error(line, f"a row of the matrix has {order} entries, not {len(words)}")
        return str(row), [str(n) for n, word in enumerate(words, 1) if word.strip("-+0.")]
    if section not in _PAIRS or len(words) < 2:
        raise source.error(line, "expected an edge, as in '1 2', under '*Edges' or '*Arcs'")
    return words[0], words[1:2]
