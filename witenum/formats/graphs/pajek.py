"""Pajek: `*Vertices N` with their labels, then sections of edges or arcs.

networkx's reader takes only one such section, and real files have several.
"""

import html
import re
from dataclasses import replace

from witenum.core.inputs import MOST_VERTICES, NamedGraph
from witenum.formats.graphs.edge_data import Directions, EdgeData
from witenum.formats.graphs.edges import NumberedEdges, is_symmetric
from witenum.formats.graphs.vertex_labels import labeled
from witenum.formats.text.source import Source, quoted

_START = re.compile(r"^[ \t]*\*vertices[ \t]+[-+]?[0-9]", re.IGNORECASE | re.MULTILINE)
_LABEL = re.compile(r'\s*\S+\s+(?:"(.*?)"(?!\S)|(\S+))')
# networkx escapes nothing, so only the place and the shape after a label show where it ends.
_PLACED_LABEL = re.compile(r'\d+ (?:"(.*?)"|([^ "][^ ]*)) 0\.0 0\.0 ellipse\b')
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_PAIRS = ("*edges", "*arcs")
_LISTS = ("*edgeslist", "*arcslist")
# A project file goes on with these, each of which has a `*Vertices` line of its own.
_VALUES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def recognizes(source: Source) -> bool:
    return bool(_START.search(source.start))


def read(source: Source) -> NamedGraph:
    edges: NumberedEdges | None = None
    labels: dict[int, str] = {}
    matrices: list[_Matrix] = []
    section, directed, first_mode = "", False, 0
    data = EdgeData(source)
    for line, text in source.lines():
        words = text.split()
        if not words or words[0][0] == "%":
            continue
        if words[0][0] == "*":
            keyword = words[0].lower()
            if keyword == "*vertices" and section in _VALUES:
                continue
            section = keyword
            if section == "*vertices":
                if edges:
                    raise source.error(line, "a second network starts here; give one a file")
                edges = NumberedEdges(source, _order(source, line, words))
                if words[2:] and words[2].isdigit():
                    first_mode = source.declared(line, words[2], edges.order)
            elif section == "*matrix" and edges:
                matrices.append(_Matrix(source, line, edges, data, first_mode))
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
            labels[vertex] = _label(text) or str(vertex)
        elif section == "*matrix":
            matrices[-1].add_row(line, words)
        else:
            directed |= section.startswith("*arcs")
            first = edges.records if source.directed or data.wanted else None
            edges.add(line, *_edges(source, line, words, section))
            if first is not None and section.startswith("*edges"):
                data.mark_undirected(range(first, edges.records))
            if first is not None and section in _PAIRS and data.wanted:
                data.add_text(first, _edge_values(text))
    if edges is None:
        raise source.error(None, "the line '*Vertices N' is missing")
    for matrix in matrices:
        matrix.check_rows()
    if section == "*vertices":
        source.warn(None, "it ends before '*Edges' or '*Arcs'; is it cut short?")
    numbers, ends = range(1, edges.order + 1), edges.ends()
    directions = Directions.DECLARED if directed else Directions.NONE
    if not directed and any(matrix.has_arcs for matrix in matrices):
        directions = (
            Directions.POSSIBLE if is_symmetric(edges.order, ends) else Directions.BY_ENTRIES
        )
    named = data.graph(numbers, ends, directions)
    if all(label == str(vertex) for vertex, label in labels.items()):
        return named
    attributes = {"label": [labels.get(vertex, str(vertex)) for vertex in numbers]}
    return labeled(source, replace(named, attributes=attributes))


def _order(source: Source, line: int, words: list[str]) -> int:
    if len(words) < 2:
        raise source.error(line, "expected '*Vertices N'")
    return source.declared(line, words[1], MOST_VERTICES)


def _edges(source: Source, line: int, words: list[str], section: str) -> tuple[str, list[str]]:
    """A vertex, and the neighbors that this line gives it."""
    if section in _LISTS:
        return words[0], words[1:]
    if section not in _PAIRS or len(words) < 2:
        raise source.error(line, "expected an edge, as in '1 2', under '*Edges' or '*Arcs'")
    return words[0], words[1:2]


def _edge_values(text: str) -> dict[str, str]:
    """After the ends there may be a weight, and then names and values in turn."""
    words = [inside or bare for inside, bare in _WORD.findall(text)][2:]
    words = ["weight"] * (len(words) % 2) + words
    return dict(zip(words[::2], words[1::2], strict=True))


def _label(text: str) -> str | None:
    match = _PLACED_LABEL.match(text) or _LABEL.match(text)
    label = match and (match[1] or match[2])
    # Pajek writes a character that it can't hold by its number, and so does igraph.
    return label and re.sub(r"&#[0-9]{1,7};", lambda code: html.unescape(code[0]), label)


class _Matrix:
    """In a two-mode network, the rows are the first mode's vertices and the columns the others."""

    def __init__(
        self, source: Source, line: int, edges: NumberedEdges, data: EdgeData, first_mode: int
    ) -> None:
        self._source, self._line, self._edges, self._data = source, line, edges, data
        self._first_mode = first_mode
        self._rows = 0

    @property
    def has_arcs(self) -> bool:
        return not self._first_mode

    def add_row(self, line: int, words: list[str]) -> None:
        source, order = self._source, self._edges.order
        if not self._rows and len(words) == order:
            self._first_mode = 0
        self._rows += 1
        if len(words) != (width := order - self._first_mode):
            raise source.error(line, f"a row of the matrix has {width} entries, not {len(words)}")
        if self._rows > (self._first_mode or order):
            raise source.error(line, f"the matrix has {self._rows - 1} rows, and this is one more")
        try:
            entries = enumerate(words, self._first_mode + 1)
            heads = [str(n) for n, word in entries if word != "0" and float(word.replace(",", "."))]
        except ValueError:
            raise source.error(line, "a row of the matrix holds only numbers") from None
        first = self._edges.records
        self._edges.add(line, str(self._rows), heads)
        if not self.has_arcs:
            self._data.mark_undirected(range(first, self._edges.records))
        for edge, head in enumerate(heads if self._data.wanted else (), first):
            weight = words[int(head) - self._first_mode - 1]
            self._data.add_text(edge, {"weight": weight.replace(",", ".")})

    def check_rows(self) -> None:
        if self._rows < (rows := self._first_mode or self._edges.order):
            message = f"the matrix has {self._rows} of its {rows} rows; is it cut short?"
            self._source.warn(self._line, message)
