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
        kept = np.flatnonzero(is_kept)
        return Arcs(kept.searchsorted(self.starts), self.heads[kept], self.numbers[kept])


def heads_by_number(graph: Multigraph) -> Vertices:
    return np.column_stack([graph.heads, graph.tails]).ravel()


def arcs_of(graph: Multigraph) -> Arcs:
    """Both arcs of each edge but the loops, whether or not the graph is directed."""
    heads = heads_by_number(graph)
    tails = heads[np.arange(len(heads)) ^ 1]
    numbers = np.flatnonzero(tails != heads).astype(np.int32)
    keys = tails[numbers].astype(np.int64) * graph.order + heads[numbers]
    numbers = numbers[np.argsort(keys, kind="stable")]
    return Arcs(tails[numbers].searchsorted(np.arange(graph.order + 1)), heads[numbers], numbers)


def flags_of(chosen: Iterable[int], count: int) -> Flags:
    flags = np.zeros(count, np.bool_)
    flags[np.fromiter(chosen, np.intp)] = True
    return flags
