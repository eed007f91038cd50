"""The clique kernel as an oracle."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Graph, Vertices
from witenum_oracles.native.clique_kernel import advance, workspace
from witenum_oracles.protocols import Batch, Checkpoint, Scope
from witenum_oracles.subsets import EMPTY, Subset, flags, is_inside, members

# Larger batches cost less for each witness, until their tuples no longer fit the cache.
_ROWS_A_BATCH = 4096
# Each part costs some microseconds to start; more of them balance workers better.
_WORK_A_PART = 2e7
_MOST_PARTS = 256
_NEVER_ENOUGH = 2**62


class CliqueOracle:
    """A part is a run of anchors; a clique's anchor is its first vertex in the forward order."""

    def __init__(self, graph: Graph, scope: Scope, checkpoint: Checkpoint) -> None:
        self._graph = graph
        self._scope = scope
        self._checkpoint = checkpoint

    def contains(self, within: Subset) -> bool:
        return self.extends(EMPTY, within)

    def extends(self, holding: Subset, within: Subset) -> bool:
        holding |= self._scope.holding
        if not is_inside(holding, within):
            return False
        allowed = np.frombuffer(flags(within).ljust(self._graph.order, b"\0"), np.bool_)
        anchors = range(self._graph.order)
        for batch in self._search(members(holding), allowed, anchors, enough=1, counting=True):
            if batch.count:
                return True
            self._checkpoint()
        return False

    def parts(self) -> Sequence[int]:
        return range(len(self._cuts) - 1)

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        return self._search(
            members(self._scope.holding),
            np.ones(self._graph.order, np.bool_),
            range(self._cuts[part], self._cuts[part + 1]),
            enough=_NEVER_ENOUGH if counting else _ROWS_A_BATCH,
            counting=counting,
        )

    def close(self) -> None:
        pass

    @cached_property
    def _cuts(self) -> list[int]:
        """Where each part's anchors start, so that the parts have about equal work."""
        if self._scope.holding or not self._graph.order:
            return [0, self._graph.order]
        exponent = min(self._scope.size - 1, 3)
        work = np.cumsum((self._graph.forward.degrees + 1.0) ** exponent)
        parts = min(int(work[-1] / _WORK_A_PART) + 1, _MOST_PARTS)
        cuts = np.searchsorted(work, np.arange(parts) * work[-1] / parts)
        return [*sorted(set(cuts.tolist())), self._graph.order]

    def _search(
        self,
        held: list[int],
        allowed: NDArray[np.bool_],
        anchors: range,
        *,
        enough: int,
        counting: bool,
    ) -> Iterator[Batch]:
        """The cliques made of the held vertices and a smaller clique of their common neighbors."""
        missing = self._scope.size - len(held)
        adjacent_held = np.zeros(self._graph.order, np.int32)
        for vertex in held:
            adjacent_held[self._graph.neighbors(vertex)] += 1
        allowed = allowed & (adjacent_held == len(held))

        if missing < 0 or not self._scope.size or (adjacent_held[held] < len(held) - 1).any():
            yield Batch(0, [], last=True)
        elif missing == 0:
            yield Batch(1, [tuple(held)], last=True)
        elif missing == 1:
            vertices = np.flatnonzero(allowed[anchors.start : anchors.stop]) + anchors.start
            yield Batch(len(vertices), _joined(vertices.astype(np.int32)[:, None], held), last=True)
        else:
            forward = self._graph.forward
            space = workspace(forward, missing, anchors.start)
            room = 0 if counting else enough + len(space.local)
            last = False
            while not last:
                rows = np.empty((room, missing), np.int32)
                found, last = advance(
                    forward.starts,
                    forward.targets,
                    allowed,
                    missing,
                    anchors.stop,
                    space,
                    rows,
                    enough,
                )
                yield Batch(found, _joined(rows[:found], held), last)


def _joined(rows: Vertices, held: list[int]) -> Vertices:
    if not held:
        return rows
    return np.sort(np.hstack([rows, np.tile(np.array(held, np.int32), (len(rows), 1))]), axis=1)
