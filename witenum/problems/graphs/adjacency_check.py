"""The plain check of cliques and independent sets, for many sets at once."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from witenum.problems.problem import FixedProblem, Problem, definition_of
from witenum_oracles.graph import Graph, Vertices
from witenum_oracles.protocols import Checkpoint

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Larger sets have so many pairs that the check of one set at a time is quicker.
_MOST_VERTICES = 100


def with_adjacency_check(problem: Problem, graph: Graph, *, adjacent: bool) -> Problem:
    """For a problem whose witnesses' vertices are all adjacent, or all not."""
    definition = definition_of(problem)
    check, size = _AllPairs(graph, adjacent), min(definition.selection.sizes[-1], graph.order)
    # A clique lies among the forward neighbors of its first vertex.
    definition = replace(definition, regions=check.forward if adjacent else None)
    if size > _MOST_VERTICES:
        return FixedProblem(replace(definition, check_work=size))
    return FixedProblem(replace(definition, check_rows=check, check_work=0.1 * (1 + size)))


@dataclass(frozen=True)
class _AllPairs:
    graph: Graph
    adjacent: bool

    def __call__(self, rows: Vertices, checkpoint: Checkpoint) -> NDArray[np.bool_]:
        import numpy as np

        left = np.arange(len(rows) if rows.shape[1] else 0)
        for column in range(1, rows.shape[1]):
            checkpoint()
            pairs = (
                rows[left, column, None].astype(np.int64) * self.graph.order + rows[left, :column]
            )
            are_edges = self._arcs[self._arcs.searchsorted(pairs)] == pairs
            left = left[(are_edges == self.adjacent).all(axis=1)]
        return np.bincount(left, minlength=len(rows)) > 0

    def forward(self) -> Graph:
        return self.graph.forward

    @cached_property
    def _arcs(self) -> NDArray[np.int64]:
        """Each as one number, ascending, and then a number above them all."""
        import numpy as np

        order = self.graph.order
        tails = np.repeat(np.arange(order, dtype=np.int64), self.graph.degrees)
        return np.append(tails * order + self.graph.targets, order**2)
