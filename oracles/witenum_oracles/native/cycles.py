"""Setting up searches for chordless cycles."""

import numpy as np

from witenum_oracles.graph import Digraph, Graph
from witenum_oracles.native.arcs import flags_of
from witenum_oracles.native.cycle_kernel import ENTRIES, UNTOUCHED, Space, advance
from witenum_oracles.native.growth import part_count
from witenum_oracles.native.kernel import Flags, Kernel, Lists
from witenum_oracles.native.layouts import BACKWARD, BOTH_WAYS, FORWARD
from witenum_oracles.native.rules import kinds_of
from witenum_oracles.protocols import Checkpoint, Scope

# 2^32 over the golden ratio. Its multiples scatter consecutive numbers evenly.
_SCATTER = 2_654_435_769
# Induced paths are far fewer than walks, so the guess at the work takes them to be this short.
_LENGTH_TO_GUESS_BY = 7


class CycleSearches:
    """Hubs are the first anchors, so that they are soon out of the way.

    Ties are scattered. Each anchor then cuts a long, thin graph near the middle of what is left.
    """

    kernel = Kernel(advance, mixes_sizes=True)

    def __init__(self, graph: Graph, scope: Scope, checkpoint: Checkpoint) -> None:
        self._graph = graph.undirected
        self._scope = scope
        self._size = min(scope.size, graph.order)
        self._kinds = kinds_of(graph)
        self._ways = (FORWARD, BACKWARD) if isinstance(graph, Digraph) else (BOTH_WAYS, BOTH_WAYS)
        self._shortest = 2 if isinstance(graph, Digraph) else 3
        ties = np.arange(graph.order, dtype=np.int64) * _SCATTER % 2**32
        self._anchors = np.argsort(ties - (self._graph.degrees << 32)).astype(np.int32)

    def part_count(self) -> int:
        graph, size = self._graph, min(self._size, _LENGTH_TO_GUESS_BY)
        mean_degree = 2 * graph.edge_count / max(graph.order, 1)
        return part_count(graph, size, shared_levels=2, fan_out=max(mean_degree, 1))

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        """With held vertices, the first is the only anchor."""
        if self._size < self._shortest:
            return None
        order, places = self._graph.order, self._size + 2
        anchors = np.array(held[:1], np.int32) if held else self._anchors[allowed[self._anchors]]
        ranks = np.where(allowed, order, -1).astype(np.int64)
        ranks[anchors] = np.arange(len(anchors))
        return Space(
            neighbors=Lists(self._graph.starts, self._graph.targets),
            kinds=self._kinds,
            onward=self._ways[0],
            backward=self._ways[1],
            ranks=ranks,
            anchors=anchors,
            held=flags_of(held, order),
            smallest=self._scope.smallest,
            size=self._size,
            part=part,
            parts=parts,
            position=np.zeros(len(ENTRIES), np.int64),
            sides=np.zeros(order, np.int8),
            touched_by=np.full(order, UNTOUCHED, np.int32),
            path=np.zeros(places, np.int64),
            cursors=np.zeros(places, np.int64),
            stops=np.zeros(places, np.int64),
            owed_counts=np.full(places, len(held), np.int64),
            stamps=np.zeros(order, np.int64),
            queue=np.zeros(order, np.int32),
            distances=np.zeros(order, np.int32),
        )
