"""The plain check of cliques and independent sets, for many sets at once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from witenum.core.definition import Verdicts
from witenum.problems.graphs.graph_input import GraphInput
from witenum_oracles.graph import Graph, Vertices
from witenum_oracles.protocols import Checkpoint

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Larger sets have so many pairs that the check of one set at a time is quicker.
_MOST_VERTICES = 100


def from_all_pairs(given: GraphInput, *, adjacent: bool) -> dict[str, Any]:
    """The fields of a `Definition` whose witnesses' vertices are all adjacent, or all not."""
    check = _AllPairs(given.graph, adjacent)
    size = min(given.selection.sizes[-1], given.graph.order)
    return {
        "gapless_from": given.hereditary,
        # A clique lies among the forward neighbors of its first vertex.
        "regions": check.forward if adjacent else None,
        "check_rows": check if size <= _MOST_VERTICES else None,
        "check_work": 0.1 * (1 + size) if size <= _MOST_VERTICES else size,
    }


@dataclass(frozen=True)
class _AllPairs:
    graph: Graph
    adjacent: bool

    def __call__(self, rows: Vertices, checkpoint: Checkpoint) -> Verdicts:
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
        return np.append(self.graph.tails.astype(np.int64) * order + self.graph.targets, order**2)
