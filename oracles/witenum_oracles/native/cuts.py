"""Setting up searches for minimal cuts."""

import numpy as np

from witenum_oracles.graph import Multigraph, Terminals
from witenum_oracles.native.arcs import arcs_of, heads_by_number
from witenum_oracles.native.cut_kernel import ENTRIES, UNCUTTABLE, Space, advance
from witenum_oracles.native.growth import part_count
from witenum_oracles.native.kernel import Flags, Kernel
from witenum_oracles.native.layouts import NOWHERE
from witenum_oracles.protocols import Checkpoint, Scope


class CutSearches:
    kernel = Kernel(advance, mixes_sizes=True)

    def __init__(
        self, graph: Multigraph, terminals: Terminals | None, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self._graph, self._terminals = graph, terminals
        self._smallest, self._size = scope.smallest, min(scope.size, graph.edge_count)
        self._arcs = arcs_of(graph)

    def part_count(self) -> int:
        return 1 if self._terminals else part_count(self._graph.simple, self._size + 2, 2)

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        graph, size, edges = self._graph, self._size, self._graph.edge_count
        allowed &= graph.tails != graph.heads
        if not allowed[held].all() or not (size or self._terminals):
            return None
        capacities = np.where(allowed, 1, UNCUTTABLE).astype(np.int32).repeat(2)
        capacities[1::2] *= not graph.directed
        terminals = [sorted(each) for each in self._terminals or ([NOWHERE], [NOWHERE])]
        sides = np.zeros((2, graph.order + size), np.int32)
        for row, vertices in zip(sides, terminals, strict=True):
            row[: len(vertices)] = vertices
        roots = [NOWHERE] if self._terminals else held[:1] or np.flatnonzero(allowed)
        return Space(
            arcs=self._arcs,
            targets=heads_by_number(graph),
            capacities=capacities,
            flows=np.zeros(2 * edges, np.int32),
            flow_stamps=np.zeros(edges, np.int64),
            held=np.array(held, np.int32),
            roots=np.array(roots, np.int32),
            smallest=self._smallest,
            size=size,
            is_bounded=bool(size < allowed.sum()),
            part=part,
            parts=parts,
            position=np.zeros(len(ENTRIES), np.int64),
            trail=np.zeros(graph.order + size, np.int64),
            picks=np.zeros(size, np.int64),
            is_cut=np.zeros(edges, np.bool_),
            sides=sides,
            terminal_counts=np.array([len(each) for each in terminals], np.int64),
            queues=np.zeros((2, graph.order), np.int32),
            heads=np.zeros(2, np.int64),
            tails=np.zeros(2, np.int64),
            spent=np.zeros(2, np.int64),
            stamps=np.zeros(graph.order, np.int64),
            via=np.zeros(graph.order, np.int32),
        )
