"""The oracle of a randomized decision procedure that looks for a connected shape."""

from collections.abc import Callable, Iterator
from random import Random
from typing import TypeAlias

from witenum_oracles.graph import Graph, Multigraph
from witenum_oracles.protocols import Checkpoint, Scope
from witenum_oracles.subsets import EMPTY, Subset, members

# It gets an induced subgraph, the whole graph's vertices that it is on, a size and a fresh seed.
# For each slice of its work, it yields whether that slice proved that there is a witness.
Trial: TypeAlias = Callable[[Graph, list[int], int, int], Iterator[bool]]


class TrialOracle:
    """Never says a false yes. Each call draws fresh randomness.

    The elements are a `Graph`'s vertices, or a `Multigraph`'s edges.
    """

    def __init__(
        self, graph: Graph | Multigraph, trial: Trial, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self._graph = graph
        self._trial = trial
        self._size = scope.size
        self._checkpoint = checkpoint
        self._random = Random(f"witenum trials {scope.size} {scope.seed}")
        # A no is asked again many times in a row, so the last subgraph is kept.
        self._within = EMPTY
        self._subgraph, self._vertices = _subgraph(graph, [])

    def contains(self, within: Subset) -> bool:
        if not 0 < self._size <= within.bit_count():
            return False
        if within != self._within:
            self._within = within
            self._subgraph, self._vertices = _subgraph(self._graph, members(within))
        if self._subgraph.edge_count < self._size - 1:
            return False
        seed = self._random.getrandbits(62)
        for proved in self._trial(self._subgraph, self._vertices, self._size, seed):
            if proved:
                return True
            self._checkpoint()
        return False

    def close(self) -> None:
        pass


def _subgraph(graph: Graph | Multigraph, elements: list[int]) -> tuple[Graph, list[int]]:
    if isinstance(graph, Graph):
        return graph.induced(elements), elements
    ends = sorted({end for pair in graph.ends(elements) for end in pair})
    return graph.merged(elements).induced(ends), ends
