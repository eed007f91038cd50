"""A multigraph in arrays, for the kernels whose elements are edges.

Edge e has two arcs: number 2e from its tail to its head, and number 2e + 1 back.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Multigraph, Vertices
from witenum_oracles.native.kernel import Flags, Numbers


class Arcs(NamedTuple):
    """Those that leave vertex v are at the places `starts[v]:starts[v + 1]`, sorted by head."""

    starts: Numbers
    heads: Vertices
    numbers: Vertices

    def keeping(self, is_kept: Flags) -> "Arcs":
        """`is_kept` goes by place."""
        starts = np.append(0, is_kept.cumsum())[self.starts]
        return Arcs(starts, self.heads[is_kept], self.numbers[is_kept])


def heads_by_number(graph: Multigraph) -> Vertices:
    return np.column_stack([graph.heads, graph.tails]).ravel()


def arcs_of(graph: Multigraph) -> Arcs:
    """Both arcs of each edge but the loops, whether or not the graph is directed."""
    heads = heads_by_number(graph)
    tails = np.column_stack([graph.tails, graph.heads]).ravel()
    numbers = np.flatnonzero(tails != heads)
    keys = tails[numbers].astype(np.int64) * graph.order + heads[numbers]
    numbers = numbers[np.argsort(keys, kind="stable")]
    starts = np.append(0, np.bincount(tails[numbers], minlength=graph.order).cumsum())
    return Arcs(starts, heads[numbers], numbers.astype(np.int32))


def flags_of(chosen: Iterable[int], count: int) -> Flags:
    flags = np.zeros(count, np.bool_)
    flags[np.fromiter(chosen, np.intp)] = True
    return flags
