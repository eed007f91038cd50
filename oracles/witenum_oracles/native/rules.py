"""What directions and labels ask of a copy, beyond the edges of the undirected pattern.

The pattern kernel walks the undirected graph, in which each edge has a kind: the ways that it goes.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Digraph, Graph
from witenum_oracles.native.kernel import Flags
from witenum_oracles.native.layouts import BACKWARD, BOTH_WAYS, FORWARD, Layout, ways_of


class Rules(NamedTuple):
    kinds: NDArray[np.integer]  # for each of the undirected graph's `targets`
    plays: Flags  # place, vertex -> whether the vertex has the label and the arcs for the place


def rules_for(
    graph: Graph, layout: Layout, by_label: Flags | None, layers: Sequence[Graph]
) -> Rules | None:
    """None if the edges say it all. `by_label` has the vertices that may play each label."""
    if by_label is None and not (layers or isinstance(graph, Digraph)):
        return None
    size = len(layout.parent)
    later = np.repeat(np.arange(size), np.diff(layout.firsts))
    plays = np.ones((size, graph.order), np.bool_)
    for arcs, way in (graph, FORWARD), (graph.reverse, BACKWARD):
        tails = layout.links[layout.wants & way > 0], later[layout.wants & (BOTH_WAYS - way) > 0]
        plays &= arcs.degrees >= np.bincount(np.concatenate(tails), minlength=size)[:, None]
    if by_label is not None:
        plays &= by_label[layout.label]
    return Rules(kinds_of(graph, layers), plays)


def kinds_of(graph: Graph, layers: Sequence[Graph] = ()) -> NDArray[Any]:
    if not (layers or isinstance(graph, Digraph)):
        return np.full(len(graph.targets), BOTH_WAYS, np.int8)
    edges = arc_codes(graph.undirected)
    kinds: NDArray[Any] = np.zeros(len(edges), np.int64 if layers else np.int8)
    for arcs, bit in ways_of(graph, layers):
        kinds[edges.searchsorted(arc_codes(arcs))] |= bit
    return kinds


def arc_codes(graph: Graph) -> NDArray[np.int64]:
    """A number for each arc, ascending."""
    return graph.tails.astype(np.int64) * graph.order + graph.targets
