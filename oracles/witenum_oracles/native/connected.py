"""Setting up searches for connected sets and motifs."""

from collections.abc import Sequence

import numpy as np

from witenum_oracles.graph import Graph
from witenum_oracles.native.arcs import flags_of
from witenum_oracles.native.connected_kernel import Space, advance
from witenum_oracles.native.growth import Distances, hubs_first, part_count
from witenum_oracles.native.kernel import Flags, Kernel


class ConnectedSearches:
    """Connected sets whose colors are the multiset `motif`. Parts share out the third picks."""

    kernel = Kernel(advance)

    def __init__(
        self, graph: Graph, colors: Sequence[int], motif: Sequence[int], size: int
    ) -> None:
        self._graph = graph
        self._size = size
        palette, self._quotas = np.unique(np.array(motif, np.int64), return_counts=True)
        self._wanted = np.isin(colors, palette) & (len(motif) == size)
        self._colors = np.searchsorted(palette, colors).astype(np.int32) * self._wanted
        self._targets = graph.targets
        if len(palette) > 1:
            keys = graph.tails.astype(np.int64) * len(palette) + self._colors[graph.targets]
            self._targets = graph.targets[np.argsort(keys, kind="stable")]
        self._hubs_first = hubs_first(graph)
        self._distances = Distances(graph, size - 1)

    def part_count(self) -> int:
        return part_count(self._graph, self._size, shared_levels=3)

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        """A set's anchor is its first held vertex, or else comes first in `hubs_first`."""
        size, order = self._size, self._graph.order
        distances = self._distances.rows(held[1:])
        allowed &= self._wanted & (distances < size).all(axis=0)
        supply = np.bincount(self._colors[allowed], minlength=len(self._quotas))
        if not size or not allowed[held].all() or (supply < self._quotas).any():
            return None
        return Space(
            starts=self._graph.starts,
            targets=self._targets,
            colors=self._colors,
            quotas=self._quotas.astype(np.int64),
            unseen=allowed,
            anchors=np.array(held[:1] or self._hubs_first[allowed[self._hubs_first]], np.int32),
            held=flags_of(held, order),
            distances=distances,
            part=part,
            parts=parts,
            position=np.zeros(2, np.int64),
            picks=np.zeros(size, np.int64),
            queue=np.zeros(order + 1, np.int32),
            cursors=np.ones(size, np.int64),
            ends=np.ones(size, np.int64),
            owed=np.full(size + 1, len(held), np.int64),
            kinds=np.zeros(0, np.int8),
            field_width=0,
            links=np.zeros(0, np.int32),
            codes=np.zeros(size, np.int64),
            tally=np.zeros(0, np.int64),
        )
