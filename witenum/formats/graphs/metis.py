"""METIS: `N M [FORMAT [WEIGHTS]]`, then each vertex's neighbors on a line, which may be blank.

The digits of FORMAT say whether a line starts with a size, whether it goes on with weights, and
whether each neighbor is followed by the edge's weight.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from witenum.core.inputs import MOST_VERTICES, NamedGraph
from witenum.errors import InputError
from witenum.formats.graphs.edge_data import EdgeData
from witenum.formats.graphs.edges import NumberedEdges, check_edge_count
from witenum.formats.text.source import Source
from witenum_oracles.graph import Graph

_SUFFIXES = (".graph", ".metis", ".chaco")
_EDGE_LIST_SUFFIXES = (".edges", ".edgelist", ".el", ".tsv")
_HEADER = re.compile(r"([0-9]{1,18}) ([0-9]{1,18})(?: ([01]{1,3})(?: ([0-9]{1,9}))?)?")
_LINES_TO_TELL = 200


@dataclass(frozen=True)
class _Header:
    line: int
    order: int
    edges: int
    # Where a line's neighbors start, and how far apart they are.
    start: int
    step: int


def recognizes(source: Source) -> bool:
    """Nothing marks the format, and a cycle's file is a fine edge list too."""
    lines = (words for _, words in _lines(source))
    first = next(filter(None, lines), [])
    if not _HEADER.fullmatch(" ".join(first)):
        return False
    sample = [words for words in islice(lines, _LINES_TO_TELL) if words]
    if not all(map(str.isdigit, chain.from_iterable(sample))):
        return False
    named = source.suffix in _SUFFIXES
    tabular = len(set(map(len, [first, *sample]))) == 1 and bool(sample)
    if named and not tabular:
        return True
    # Counting lines is cheap, and spares a large edge list the trial.
    if source.text.rstrip().count("\n") - source.text.count("%") > int(first[0]) + _LINES_TO_TELL:
        return False
    if not (sample and _reads_cleanly(source)):
        return False
    if tabular and not named:
        if source.suffix in _EDGE_LIST_SUFFIXES:
            return False
        raise source.error(
            None, "this fits two formats; choose --format metis or --format edge-list"
        )
    return True


def read(source: Source) -> NamedGraph:
    import numpy as np

    lines = _lines(source)
    header = _header(source, *next((entry for entry in lines if entry[1]), (1, [])))
    degrees: list[int] = []
    neighbors: list[int] = []
    data = EdgeData(source, mirrors=True)
    for line, words in lines:
        if len(degrees) < header.order:
            row = _neighbors(source, header, line, words)
            if data.wanted and header.step > 1:
                for edge, weight in enumerate(words[header.start + 1 :: 2], len(neighbors)):
                    data.add_text(edge, {"weight": weight})
            degrees.append(len(row))
            neighbors += row
        elif words:
            raise source.error(
                line, f"the header declares {header.order} vertices, and this line is one more"
            )
    # Editors drop blank lines from the end, and those are isolated vertices.
    if len(degrees) < header.order and len(neighbors) < 2 * header.edges:
        raise source.error(
            None,
            f"the header declares {header.order} vertices, but only {len(degrees)} have a line; "
            f"is the file cut short?",
        )
    tails = np.repeat(np.arange(len(degrees)), np.array(degrees, np.int64))
    heads = np.array(neighbors, np.int64) - 1
    graph = Graph.from_edges(header.order, tails, heads)
    same_degrees = np.array_equal(degrees, graph.degrees[: len(degrees)])
    if not (same_degrees and np.array_equal(heads[np.lexsort((heads, tails))], graph.targets)):
        source.warn(
            None,
            "not every edge is listed once at each end; is an isolated vertex's blank line lost?",
        )
    check_edge_count(source, header.line, header.edges, graph.edge_count, graph)
    named = NamedGraph(range(1, header.order + 1), graph)
    return data.added_to(named, np.column_stack([tails, heads]).ravel()) if data.wanted else named


def _reads_cleanly(source: Source) -> bool:
    """Whether the file holds just the neighbors that its header declares, at both ends."""
    lines = _lines(source)
    trial = Source(source.name, b"")
    trial.text = source.text
    try:
        header = _header(source, *next(entry for entry in lines if entry[1]))
        # An edge list's first line may hold any numbers, and the trial's memory follows them.
        if max(header.order, 4 * header.edges) > len(source.text):
            return False
        read(trial)
    except InputError:
        return False
    return not (trial.warnings or trial.notes)


def _lines(source: Source) -> Iterator[tuple[int, list[str]]]:
    return ((n, line.split()) for n, line in source.lines() if not line.lstrip().startswith("%"))


def _header(source: Source, line: int, words: list[str]) -> _Header:
    match = _HEADER.fullmatch(" ".join(words))
    if not match:
        raise source.error(line, "expected the header 'VERTICES EDGES [FORMAT [WEIGHTS]]'")
    sized, weighted, edges_weighted = map(int, (match[3] or "").zfill(3))
    weights = int(match[4] or 0) or 1
    order = source.declared(line, match[1], MOST_VERTICES)
    return _Header(line, order, int(match[2]), sized + weighted * weights, 1 + edges_weighted)


def _neighbors(source: Source, header: _Header, line: int, words: list[str]) -> list[int]:
    if len(words) < header.start or (len(words) - header.start) % header.step:
        raise source.error(line, "a weight is missing, by the format that the header declares")
    vertex = NumberedEdges(source, header.order).vertex
    return [vertex(line, word) for word in words[header.start :: header.step]]
