"""The graph of a file that gives each vertex, by name, with some of its neighbors."""

from collections.abc import Iterable

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.edge_data import Directions, EdgeData
from witenum.formats.graphs.edges import NamedEdges
from witenum.formats.tables.odd_names import warn_of_odd_names
from witenum.formats.text.source import Source


def from_neighbors(source: Source, lists: Iterable[list[str]], data: EdgeData) -> NamedGraph:
    """Each list is a vertex and then its neighbors, if it has any."""
    import numpy as np

    edges = NamedEdges()
    lengths: list[int] = []
    words: list[str] = []
    for each in lists:
        lengths.append(len(each))
        words += each
    if not words:
        raise source.error(None, "there are no vertices in it, only comments")
    edges.add(words)
    names, positions = edges.indexed()
    if isinstance(names[0], str):
        warn_of_odd_names(source, names)
    starts = np.cumsum(lengths) - lengths
    tails = np.repeat(positions[starts], np.subtract(lengths, 1))
    ends = np.column_stack([tails, np.delete(positions, starts)]).ravel()
    return data.graph(names, ends, Directions.POSSIBLE)
