"""The census: how many connected sets induce each shape.

A set's vertices, in some order, have a code with a field for each pair: (0, 1), (0, 2), (1, 2),
(0, 3) and so on. The field holds the kind of their edge, which is one bit if there are no arcs.
"""

from collections import Counter
from collections.abc import Generator
from functools import cache
from itertools import permutations
from typing import TypeAlias

import numpy as np

from witenum_oracles.graph import Digraph, Graph
from witenum_oracles.methods import Request, Totals
from witenum_oracles.native.connected import ConnectedSearches
from witenum_oracles.native.kernel import Numbers
from witenum_oracles.native.oracle import as_flags, work_of
from witenum_oracles.native.rules import arc_codes, kinds_of
from witenum_oracles.protocols import Checkpoint, Rows, Step

Shape: TypeAlias = tuple[tuple[int, int], ...]


def steps(graph: Graph, request: Request, checkpoint: Checkpoint) -> Generator[Step, None, Totals]:
    """The kernel for connected sets counts them by their codes, and lists none."""
    directed, order = isinstance(graph, Digraph), graph.order
    by_size, by_shape = {}, Counter[Shape]()
    for size in request.sizes:
        searches = ConnectedSearches(graph.undirected, [0] * order, [0] * size, size)
        if not (space := searches.start([], ~as_flags(request.excluded, order), 0, 1)):
            continue
        space = space._replace(
            kinds=kinds_of(graph) & (3 if directed else 1),
            field_width=1 + directed,
            links=np.zeros(order, np.int32),
            tally=np.zeros(1 << len(_arcs(size, directed)), np.int64),
        )
        ended = False
        while not ended:
            _, work, ended = searches.kernel.count(space)
            yield Step(work_of(work, cells=0))
        if total := int(space.tally.sum()):
            by_size[size] = total
            by_shape += _by_shape(space.tally, size, directed)
    return Totals(by_size, by_shape=by_shape)


class ShapeCounter:
    """For sets that were listed in any way, a batch of one size at a time."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._codes = np.append(arc_codes(graph), graph.order**2)

    def __call__(self, rows: Rows) -> Counter[Shape]:
        columns, directed = np.array(rows, np.int64).T, isinstance(self._graph, Digraph)
        codes = np.zeros(len(rows), np.int64)
        for bit, (tail, head) in enumerate(_arcs(len(columns), directed)):
            arcs = columns[tail] * self._graph.order + columns[head]
            codes += (self._codes[self._codes.searchsorted(arcs)] == arcs) << bit
        return _by_shape(np.bincount(codes), len(columns), directed)


def _by_shape(tally: Numbers, size: int, directed: bool) -> Counter[Shape]:
    counts, shapes = Counter[Shape](), _shapes(size, directed)
    for code in np.flatnonzero(tally).tolist():
        counts[shapes[code]] += int(tally[code])
    return counts


def _arcs(size: int, directed: bool) -> list[tuple[int, int]]:
    """What each bit of a code stands for."""
    pairs = [(earlier, later) for later in range(size) for earlier in range(later)]
    return [arc for pair in pairs for arc in (pair, pair[::-1])] if directed else pairs


@cache
def _shapes(size: int, directed: bool) -> dict[int, Shape]:
    """Each code's edges, under the numbering of the vertices by which they sort first."""
    arcs, shapes = _arcs(size, directed), dict[int, Shape]()
    bits = {arc: 1 << bit for bit, arc in enumerate(arcs)}
    for code in range(1 << len(arcs)):
        if code not in shapes:
            edges, copies = [arc for arc in arcs if code & bits[arc]], []
            for new in permutations(range(size)):
                copy = ((new[tail], new[head]) for tail, head in edges)
                copies.append(tuple(sorted(arc if arc in bits else arc[::-1] for arc in copy)))
            shapes |= dict.fromkeys((sum(map(bits.__getitem__, c)) for c in copies), min(copies))
    return shapes
