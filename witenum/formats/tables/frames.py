"""A pandas DataFrame with a row for each edge."""

import warnings
from typing import Any

from witenum.core.edges import EdgeList
from witenum.core.inputs import NamedGraph
from witenum.errors import InputError
from witenum.formats.tables.column_names import MEASURES, NOT_ENDS, end_columns, plain
from witenum.formats.tables.edge_layout import guessed_ends
from witenum.formats.tables.rows import SAMPLE_ROWS, TableRow
from witenum.formats.text.source import Source
from witenum_oracles.graph import Digraph

_ADVICE = "call them 'source' and 'target', with df.rename(columns=...)"


def from_frame(frame: Any) -> NamedGraph:
    """Its rows may be arcs. The other columns are their attributes, and the index their keys."""
    import pandas as pd

    if len(frame.columns) < 2 or not frame.columns.is_unique:
        raise InputError(
            f"a graph's DataFrame needs two or more columns with different names, "
            f"not {list(frame.columns)}"
        )
    frame = frame.astype(object).where(frame.notna(), None)
    columns = _end_columns(frame)
    codes, names = pd.factorize(frame[columns].to_numpy().ravel())
    if (codes < 0).any():
        [row] = frame.index[[codes.argmin() // 2]]
        raise InputError(f"the DataFrame's row {row!r} lacks an end; fill it in, or drop it")
    tails, heads = codes.astype("int32").reshape(-1, 2).T
    values = {name: frame[name].tolist() for name in frame.columns.drop(columns)}
    keys = frame.index.tolist()
    edges = EdgeList(list(zip(tails.tolist(), heads.tolist(), strict=True)), values, keys)
    arcs = Digraph.from_arcs(len(names), tails, heads)
    rest = {"edge_keys": list(values), "edge_list": edges, "has_loops": (tails == heads).any()}
    return NamedGraph(list(names), arcs.undirected, arcs=arcs, **rest)


def _end_columns(frame: Any) -> list[Any]:
    names = list(map(str, frame.columns))
    rows = frame.head(SAMPLE_ROWS).to_numpy().tolist() or [names]
    body = [TableRow(0, ["" if cell is None else str(cell) for cell in row]) for row in rows]
    try:
        ends = guessed_ends(Source("", b""), names, body)
    except InputError:
        raise InputError(
            f"it isn't clear which of the columns {names} hold the edges' ends; {_ADVICE}"
        ) from None
    others = (plain(name) for n, name in enumerate(names) if n not in ends)
    is_clear = all(NOT_ENDS.fullmatch(name) or MEASURES.search(name) for name in others)
    if not (is_clear or end_columns(names, body)):
        guess = f"the edges are taken to go from {names[ends[0]]!r} to {names[ends[1]]!r}"
        warnings.warn(f"{guess}; to choose the ends, {_ADVICE}", stacklevel=6)
    return [frame.columns[n] for n in ends]
