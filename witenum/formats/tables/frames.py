"""A DataFrame with a row for each edge."""

from typing import Any

from witenum.core.edges import EdgeList
from witenum.core.inputs import NamedGraph
from witenum.core.universe import missing_values
from witenum.errors import InputError
from witenum.formats.tables.edge_layout import guessed_ends
from witenum.formats.tables.rows import SAMPLE_ROWS, TableRow
from witenum.formats.text.source import Source
from witenum_oracles.graph import Digraph

_ADVICE = "call them 'source' and 'target', with df.rename(columns=...)"


def from_frame(frame: Any) -> NamedGraph:
    """Its rows may be arcs. The other columns are their attributes, and the index their keys."""
    import numpy as np

    names = list(frame.columns)
    if len(set(names)) < max(len(names), 2):
        raise InputError(
            f"a graph's DataFrame needs two or more columns with different names, not {names}"
        )
    columns = {name: _cells(frame[name].to_list()) for name in names}
    tails, heads = (columns.pop(name) for name in _end_names(columns))
    keys = list(getattr(frame, "index", range(len(frame))))
    indices: dict[Any, int] = {}
    ends = []
    for key, tail, head in zip(keys, tails, heads, strict=True):
        if tail is None or head is None:
            raise InputError(f"the DataFrame's row {key!r} lacks an end; fill it in, or drop it")
        ends.append(
            (indices.setdefault(tail, len(indices)), indices.setdefault(head, len(indices)))
        )
    arcs = Digraph.from_arcs(len(indices), *np.array(ends, np.int32).reshape(-1, 2).T)
    rest: dict[str, Any] = {"edge_keys": list(columns), "edge_list": EdgeList(ends, columns, keys)}
    loops = any(tail == head for tail, head in ends)
    return NamedGraph(list(indices), arcs.undirected, arcs=arcs, has_loops=loops, **rest)


def _cells(values: list[Any]) -> list[Any]:
    """With None for an empty one."""
    empty = set(map(id, missing_values(values)))
    return [None if id(value) in empty else value for value in values] if empty else values


def _end_names(columns: dict[Any, list[Any]]) -> list[Any]:
    names = list(columns)
    sample = zip(*(column[:SAMPLE_ROWS] for column in columns.values()), strict=True)
    body = [TableRow(0, ["" if cell is None else str(cell) for cell in row]) for row in sample]
    body = body or [TableRow(0, list(map(str, names)))]
    try:
        return [names[n] for n in guessed_ends(Source("", b""), list(map(str, names)), body)]
    except InputError:
        raise InputError(
            f"it isn't clear which of the columns {names} hold the edges' ends; {_ADVICE}"
        ) from None
