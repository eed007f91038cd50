"""Setting up searches for paths and cycles as sets of edges, and ranking them."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Routes
from witenum_oracles.methods import Request
from witenum_oracles.native.arcs import Arcs, arcs_of, flags_of
from witenum_oracles.native.growth import Distances, part_count
from witenum_oracles.native.kernel import Flags, Kernel
from witenum_oracles.native.oracle import KernelOracle
from witenum_oracles.native.route_kernel import (
    CEILING,
    ENTRIES,
    NEXT,
    UNREACHED,
    Network,
    Space,
    advance,
)
from witenum_oracles.protocols import Checkpoint, Scope, Step, Steps

# Bounds the memory of the table of walks, at the price of weaker bounds for very long routes.
_MOST_COSTS = 2**23
# Each band of costs is meant to take between so many times the work of the one before.
_LEAST_GROWTH, _MOST_GROWTH = 2, 8


class RouteSearches:
    """With `weights`, they find only the routes whose costs lie in `band`."""

    kernel = Kernel(advance, mixes_sizes=True)

    def __init__(
        self, routes: Routes, scope: Scope, checkpoint: Checkpoint, weights: Sequence[int] = ()
    ) -> None:
        graph = routes.graph
        self._routes, self._checkpoint = routes, checkpoint
        self._smallest, self._size = scope.smallest, min(scope.size, graph.order)
        self._arcs = arcs_of(graph)
        self._is_ranking = bool(weights)
        self._network = lru_cache(1)(self._new_network)
        # A directed route may stray further than halfway, so few of its steps are taken blind.
        self._radius = max(self._size // 2, self._size - 3 if graph.directed else 0)
        self.weights = np.array(weights or np.zeros(graph.edge_count), np.float64)
        self.band = np.array([-np.inf, np.inf, np.inf])

    def part_count(self) -> int:
        shared = 2 if self._routes.terminals else max(2, self._radius + 1)
        return 1 if self._is_ranking else part_count(self._routes.graph.simple, self._size, shared)

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        """Cycles start at a held edge's tail, or else at the hubs, to get those out of the way."""
        graph, size, closed = self._routes.graph, self._size, not self._routes.terminals
        if size < max(self._smallest, 1):
            return None
        network, tails = self._network(allowed.tobytes()), graph.tails[held].tolist()
        anchors = np.flatnonzero(network.is_source & (network.rest[-1] < np.inf))
        if closed:
            degrees = np.diff(network.forward.starts) + np.diff(network.backward.starts)
            anchors = tails[:1] or anchors[np.argsort(-degrees[anchors], kind="stable")]
        return Space(
            network=network,
            closed=closed,
            directed=graph.directed,
            smallest=self._smallest,
            size=size,
            radius=self._radius,
            anchors=np.array(anchors, np.int32),
            held=np.array(held, np.int32),
            distances=self._distances.rows(tails) if held else np.zeros((0, 0), np.int32),
            part=part,
            parts=parts,
            band=self.band,
            position=np.zeros(len(ENTRIES), np.int64),
            free=np.ones(graph.order, np.bool_),
            path=np.zeros(size, np.int64),
            costs=np.zeros(size, np.float64),
            picks=np.zeros(size, np.int64),
            cursors=np.zeros(size, np.int64),
            stops=np.zeros(size, np.int64),
            steps=np.full((2, graph.order), UNREACHED, np.int32),
            queues=np.zeros((2, graph.order), np.int32),
            reached=np.zeros(2, np.int64),
        )

    @cached_property
    def _distances(self) -> Distances:
        return Distances(self._routes.graph.simple.undirected, self._size)

    def _new_network(self, allowed: bytes) -> Network:
        (graph, terminals, times), arcs = self._routes, self._arcs
        is_allowed = np.frombuffer(allowed, np.bool_)[arcs.numbers >> 1]
        forward = backward = arcs.keeping(is_allowed)
        if graph.directed:
            forward, backward = (forward.keeping(forward.numbers & 1 == way) for way in (0, 1))
        sources, targets = terminals or [range(graph.order)] * 2
        is_source, is_target = flags_of(sources, graph.order), flags_of(targets, graph.order)
        rest = self._cheapest_walks(forward, np.where(is_target, 0.0, np.inf))
        ends = is_source, is_target, np.flatnonzero(is_target).astype(np.int32)
        return Network(forward, backward, self.weights, rest, np.array(times, np.int64), *ends)

    def _cheapest_walks(self, arcs: Arcs, at_end: NDArray[np.float64]) -> NDArray[np.float64]:
        """The kernel's `rest`, by Bellman and Ford. Where sizes differ, a walk may stop early."""
        weights, heads = self.weights[arcs.numbers >> 1], arcs.heads.astype(np.intp)
        tails = np.arange(len(at_end)).repeat(np.diff(arcs.starts))
        rows, row = [at_end], at_end
        for _ in range(self._size):
            self._checkpoint()
            before, row = row, np.full(len(row), np.inf)
            np.minimum.at(row, tails, weights + before[heads])
            if self._smallest < self._size:
                row = np.minimum(row, before)
            if np.array_equal(row, before):
                break
            is_full = len(rows) * len(row) > _MOST_COSTS
            if is_full and weights.min() < 0:  # Walks may then get cheaper without end.
                return np.array([*rows, np.full(len(row), weights[weights < 0].sum())])
            rows.append(np.minimum(rows.pop(), row) if is_full else row)
        return np.array(rows)


def ranked(routes: Routes, request: Request, checkpoint: Checkpoint) -> Steps:
    """One band of costs after another. A band that proves crowded is lowered on the way."""
    searches = RouteSearches(routes, request.scope, checkpoint, request.weights or ())
    oracle = KernelOracle(searches, request.elements, request.scope, checkpoint)
    band, floor, width = searches.band, -math.inf, 1.0
    wanted, earlier_work = request.limit or 1, 0
    while floor < math.inf:
        band[:] = floor, floor + width, math.inf
        costs, work = np.zeros(0), 0
        for step in oracle.steps(0, counting=False):
            if len(step.rows):
                costs = np.sort(np.append(costs, searches.weights[step.rows].sum(axis=1)))[:wanted]
            if len(costs) == wanted:
                band[CEILING] = max(costs[-1], floor + 1)
            work += step.work
            yield Step(step.work, step.rows, bound=floor)
        earlier_floor, floor = floor, max(float(band[NEXT]), float(request.floor))
        if work < _LEAST_GROWTH * earlier_work:
            # The gap to the next cost tells the weights' scale.
            width = max(2 * width, band[NEXT] - earlier_floor)
        elif work > _MOST_GROWTH * earlier_work:
            width = max(1, width // 2)
        wanted, earlier_work = wanted + len(costs), work
        yield Step(bound=floor)
