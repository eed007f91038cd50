"""Setting up searches for the vertex sets that carry a pattern."""

from collections.abc import Sequence

import numpy as np

from witenum_oracles.graph import Graph
from witenum_oracles.native.growth import Distances, part_count
from witenum_oracles.native.kernel import Flags, Kernel
from witenum_oracles.native.layouts import NOWHERE, Layout
from witenum_oracles.native.pattern_kernel import Space, advance
from witenum_oracles.native.rules import rules_for


class PatternSearches:
    """A layout of another size has no witnesses. Parts share out the second picks."""

    kernel = Kernel(advance)

    def __init__(
        self,
        graph: Graph,
        layout: Layout,
        induced: bool,
        size: int,
        labels: Sequence[int] | None = None,
    ) -> None:
        self._graph = graph.undirected
        self._rules = rules_for(graph, layout, labels)
        # A labeled vertex may trade places with one that needs no label, which is no symmetry.
        self._always_rivals = layout.label.min(initial=0) < 0 <= layout.label.max(initial=NOWHERE)
        self._layout = layout
        self._induced = bool(induced)
        self._size = size
        self._distances = Distances(self._graph, size - 1)

    def part_count(self) -> int:
        scattered = (self._layout.parent[1:] == NOWHERE).any()
        fan_out = self._graph.order if scattered else None
        return part_count(self._graph, self._size, shared_levels=2, fan_out=fan_out)

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        size, order = self._size, self._graph.order
        if not 0 < size == len(self._layout.parent):
            return None
        return Space(
            starts=self._graph.starts,
            targets=self._graph.targets,
            layout=self._layout,
            rules=self._rules,
            induced=self._induced,
            free=allowed,
            held=np.array(held, np.int32),
            distances=self._distances.rows(held),
            part=part,
            parts=parts,
            position=np.array([0, NOWHERE, 0], np.int64),
            picks=np.zeros(size, np.int64),
            cursors=np.zeros(size, np.int64),
            stops=np.full(size, order, np.int64),
            spare=np.full(size + 1, self._always_rivals, np.int64),
            near=np.zeros((size, order), np.int8),
            touching=np.zeros(order, np.int32),
            rival=np.zeros(size, np.int64),
            moved=np.zeros(size, np.bool_),
        )
