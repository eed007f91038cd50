"""Setting up searches for cliques."""

from functools import cached_property
from itertools import accumulate
from operator import mul

import numpy as np

from witenum_oracles.graph import Graph
from witenum_oracles.native.clique_kernel import BETWEEN_ANCHORS, Space, advance
from witenum_oracles.native.kernel import Flags, Kernel
from witenum_oracles.protocols import Checkpoint, Scope

# Each part costs some microseconds to start; more of them balance workers better.
_WORK_PER_PART = 2e7
_MOST_PARTS = 256


class CliqueSearches:
    """A part is a run of anchors; a clique's anchor is its first vertex in the forward order."""

    kernel = Kernel(advance)

    def __init__(self, graph: Graph, scope: Scope, checkpoint: Checkpoint) -> None:
        self._graph = graph
        self._scope = scope

    def part_count(self) -> int:
        return len(self._cuts) - 1

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        """It looks for a smaller clique among the common neighbors of the held vertices."""
        if not self._scope.size:
            return None
        if len(held) == self._scope.size:
            allowed = np.arange(self._graph.order) == held[-1]
            held = held[:-1]
        if held:
            if (common := self._graph.common_neighbors(held)) is None:
                return None
            allowed &= common

        first, stop = self._cuts[part : part + 2] if parts > 1 else (0, self._graph.order)
        forward, missing = self._graph.forward, self._scope.size - len(held)
        widest = int(forward.degrees.max())
        words = widest // 64 + 2
        return Space(
            starts=forward.starts,
            targets=forward.targets,
            allowed=allowed,
            size=missing,
            stop_anchor=stop,
            position=np.array([first - 1, BETWEEN_ANCHORS, 0], np.int64),
            picks=np.array([0] * missing + held, np.int64),
            local=np.zeros(widest, np.int32),
            number=np.full(forward.order, -1, np.int32),
            adjacent=np.zeros((widest, words), np.int64),
            candidates=np.zeros((missing, words), np.int64),
            gathered=np.zeros(widest + 1, np.int64),
            scratch=np.zeros((2, words), np.int64),
        )

    @cached_property
    def _cuts(self) -> list[int]:
        """Where each part's anchors start, so that the parts have about equal work."""
        missing = self._scope.size - self._scope.holding.bit_count()
        if missing < 2:
            return [0, self._graph.order]
        choices = self._graph.forward.degrees + 1.0
        steps = max(np.sum(choices ** min(missing - 1, 3)), self._cliques_by_chance(missing - 1))
        parts = min(int(steps / _WORK_PER_PART) + 1, _MOST_PARTS)
        work = np.cumsum(choices ** min(missing - 1, 5))
        cuts = np.searchsorted(work, np.arange(parts) * work[-1] / parts)
        return [*sorted(set(cuts.tolist())), self._graph.order]

    def _cliques_by_chance(self, size: int) -> float:
        """In a random graph as dense as this one; for a large size, of the most common one."""
        order = self._graph.order
        density = len(self._graph.targets) / order**2
        ways = (
            (order - picked) * density**picked / (picked + 1) for picked in range(min(size, 20))
        )
        return float(max(accumulate(ways, mul)))
