"""Setting up searches for maximal cliques."""

from functools import cached_property

import numpy as np

from witenum_oracles.graph import Graph, Vertices
from witenum_oracles.native.clique_kernel import BETWEEN_ANCHORS
from witenum_oracles.native.kernel import Flags, Kernel, Lists
from witenum_oracles.native.maximal_clique_kernel import Space, advance
from witenum_oracles.protocols import Checkpoint, Scope

# Each part costs some microseconds to start; more of them balance workers better.
_WORK_PER_PART = 2e7
_MOST_PARTS = 256


class MaximalCliqueSearches:
    """A part is a run of anchors. Those with few forward neighbors, and small cliques, go first."""

    kernel = Kernel(advance, mixes_sizes=True)

    def __init__(self, graph: Graph, scope: Scope, checkpoint: Checkpoint) -> None:
        self._graph = graph
        self._scope = scope

    def part_count(self) -> int:
        return len(self._parts)

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        """It looks for maximal cliques among the common neighbors of the held vertices."""
        graph, forward, scope = self._graph, self._graph.forward, self._scope
        present = graph.common_neighbors(held)
        if present is None:
            return None
        if held and not present.any():
            present[held[-1]], held = True, held[:-1]
        if len(held) == scope.size:
            return None
        anchors = self._parts[part] if parts > 1 else self._anchors
        anchors = anchors[present[anchors] & allowed[anchors]]
        anchors = anchors[len(held) + 1 + forward.degrees[anchors] >= scope.smallest]
        widest = int(forward.degrees[anchors].max(initial=0))
        # An anchor without forward neighbors numbers just one of its others, and tries one more.
        numbered = int(graph.degrees[anchors[forward.degrees[anchors] > 0]].max(initial=0)) + 2
        words, depths = widest // 64 + 1, min(widest, scope.size) + 1
        return Space(
            neighbors=Lists(graph.starts, graph.targets),
            forward=Lists(forward.starts, forward.targets),
            present=present,
            allowed=allowed,
            anchors=anchors,
            held=len(held),
            smallest=scope.smallest,
            size=min(scope.size, graph.order),
            position=np.array([0, BETWEEN_ANCHORS, 0], np.int64),
            picks=np.array(held + [0] * depths, np.int64),
            local=np.zeros(widest, np.int32),
            number=np.full(graph.order, -1, np.int32),
            adjacent=np.zeros((numbered, words), np.int64),
            earlier=np.zeros(numbered, np.int32),
            earlier_counts=np.zeros(depths, np.int64),
            candidates=np.zeros((depths, words), np.int64),
            passed=np.zeros((depths, words), np.int64),
            branches=np.zeros((depths, words), np.int64),
            gathered=np.zeros(widest + 1, np.int64),
            scratch=np.zeros((2, words), np.int64),
        )

    @cached_property
    def _anchors(self) -> Vertices:
        return np.argsort(self._graph.forward.degrees, kind="stable").astype(np.int32)

    @cached_property
    def _parts(self) -> list[Vertices]:
        """The work for an anchor can be anything; this guess suits real networks."""
        work = np.cumsum((self._graph.forward.degrees[self._anchors] + 1.0) ** 3)
        total = work.max(initial=0)
        parts = min(int(total / _WORK_PER_PART) + 1, _MOST_PARTS)
        cuts = np.unique(work.searchsorted(np.arange(1, parts) * total / parts))
        return np.split(self._anchors, cuts)
