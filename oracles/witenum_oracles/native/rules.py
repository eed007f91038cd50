"""What directions and labels ask of a copy, beyond the edges of the undirected pattern.

The pattern kernel walks the undirected graph, in which each edge has a kind: the ways that it goes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Digraph, Graph
from witenum_oracles.native.kernel import Flags
from witenum_oracles.native.layouts import BACKWARD, BOTH_WAYS, FORWARD, Layout


class Rules(NamedTuple):
    kinds: NDArray[np.int8]  # for each of the undirected graph's `targets`
    plays: Flags  # place, vertex -> whether the vertex has the label and the arcs for the place


def rules_for(graph: Graph, layout: Layout, labels: Sequence[int] | None = None) -> Rules | None:
    """None if the edges say it all. `labels` has one for each vertex of the graph."""
    if labels is None and not isinstance(graph, Digraph):
        return None
    size = len(layout.parent)
    later = np.repeat(np.arange(size), np.diff(layout.firsts))
    plays = np.ones((size, graph.order), np.bool_)
    for arcs, way in (graph, FORWARD), (graph.reverse, BACKWARD):
        tails = layout.links[layout.wants & way > 0], later[layout.wants & (BOTH_WAYS - way) > 0]
        plays &= arcs.degrees >= np.bincount(np.concatenate(tails), minlength=size)[:, None]
    if labels is not None:
        plays &= (layout.label[:, None] < 0) | (layout.label[:, None] == np.array(labels))
    return Rules(kinds_of(graph), plays)


def kinds_of(graph: Graph) -> NDArray[np.int8]:
    if not isinstance(graph, Digraph):
        return np.full(len(graph.targets), BOTH_WAYS, np.int8)
    edges = _codes(graph.undirected)
    kinds = np.zeros(len(edges), np.int8)
    kinds[edges.searchsorted(_codes(graph))] = FORWARD
    kinds[edges.searchsorted(_codes(graph.reverse))] |= BACKWARD
    return kinds


def _codes(graph: Graph) -> NDArray[np.int64]:
    """A number for each arc, ascending."""
    return graph.tails.astype(np.int64) * graph.order + graph.targets
