"""The cheapest cliques, by branch and bound.

A clique holds at most one vertex of an independent set. So once a node's candidates are colored,
the lightest of each color bound its cost. Where the size doesn't matter, it is tighter to split
each weight among several independent sets, as networkx's `max_weight_clique` does. One search keeps
some number of the best cliques, and passes over what can't beat them. The next one keeps more.
"""

import math
from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from functools import partial
from heapq import heappush, heappushpop
from itertools import combinations
from typing import NamedTuple

from witenum_oracles.graph import Graph
from witenum_oracles.methods import Method, Request, Serves
from witenum_oracles.protocols import Checkpoint, Cost, Step, Steps
from witenum_oracles.subsets import EMPTY, Subset, below, members
from witenum_oracles.turns import MINOR

# Where cliques are small, the kernel lists them all sooner than this could begin.
_SET_UP = 5_000
# Each search keeps this many times more. A higher factor repeats less, and prunes less.
_GROWTH = 16
_WORK_PER_STEP = 2_000
_WORK_PER_NODE = 10
_WORK_PER_CANDIDATE = 2
_WORK_PER_PAIR = 0.1


def clique_ranking(graph: Graph) -> Method:
    start = partial(_steps, graph)
    return Method("branch and bound", "native", Serves.RANKING, start, MINOR, _SET_UP)


def _steps(graph: Graph, request: Request, checkpoint: Checkpoint) -> Steps:
    search = _Search(graph, request)
    bound: Cost = -math.inf
    wanted = (request.limit or _GROWTH) + 1
    while bound < math.inf:
        for _ in search.run(wanted, bound):
            if search.work >= _WORK_PER_STEP:
                yield search.step(bound)
        bound, wanted = search.threshold, wanted * _GROWTH
        yield search.step(bound)


class _Node(NamedTuple):
    """A clique, and the larger ones that add some of `candidates`, which are places in a region."""

    bound: Cost
    clique: tuple[int, ...]
    cost: int
    candidates: Subset


class _Region:
    """Some vertices, by place. Coloring starts from the last, which adds the least gain."""

    def __init__(self, graph: Graph, request: Request, vertices: list[int]) -> None:
        assert request.weights
        self.vertices = sorted(vertices, key=request.weights.__getitem__)
        self.adjacent = [EMPTY] * len(vertices)
        # For each place: the pairs that weigh less than nothing, and their other places, ascending.
        self.gains: list[list[tuple[int, int]]] = [[] for _ in vertices]
        places = {vertex: place for place, vertex in enumerate(self.vertices)}
        for vertex, place in places.items():
            for other in places.keys() & graph.forward.neighbors(vertex).tolist():
                self.adjacent[place] |= 1 << places[other]
                self.adjacent[places[other]] |= 1 << place
                if request.pairs and (weight := request.pairs.get(_pair(vertex, other), 0)) < 0:
                    self.gains[place].append((weight, places[other]))
                    self.gains[places[other]].append((weight, place))
        for gains in self.gains:
            gains.sort()

    def independent(self, places: Subset) -> list[int]:
        """Greedily, as many of them as can have one color."""
        color = []
        while places:
            color.append(place := places.bit_length() - 1)
            places &= ~(self.adjacent[place] | 1 << place)
        return color

    def colored(self, places: Subset) -> list[list[int]]:
        colors = []
        while places:
            colors.append(self.independent(places))
            for place in colors[-1]:
                places ^= 1 << place
        return colors


class _Search:
    def __init__(self, graph: Graph, request: Request) -> None:
        self._graph = graph
        self._request = request
        self._weights, self._pairs = request.weights or (), request.pairs
        self._found: list[tuple[int, ...]] = []
        self._best: Cost = math.inf
        self.work = 0.0
        # Only cheaper cliques are sought.
        self.threshold: Cost = math.inf

    def run(self, wanted: int, known: Cost) -> Iterator[None]:
        """Find all below the threshold that it ends with, but for those below `known`."""
        self.threshold, ceiling = math.inf, self._request.ceiling
        negated_costs: list[int] = []
        for node in self._nodes():
            yield
            if node and len(node.clique) in self._request.sizes and node.cost < self.threshold:
                if node.cost >= known:
                    self._found.append(tuple(sorted(node.clique)))
                self._best = min(self._best, node.cost)
                if ceiling and (highest := ceiling(self._best)) >= known:
                    self.threshold = min(self.threshold, highest + 1)
                if node.cost < self._request.floor:
                    continue
                if len(negated_costs) < wanted:
                    heappush(negated_costs, -node.cost)
                else:
                    self.threshold = min(self.threshold, -heappushpop(negated_costs, -node.cost))

    def step(self, bound: Cost) -> Step:
        step = Step(int(self.work), self._found, bound=bound)
        self.work, self._found = 0, []
        return step

    def _nodes(self) -> Iterator[_Node | None]:
        """With None for a pause."""
        roots = []
        for clique, vertices in self._starts():
            cost = sum(self._pairs.get(pair, 0) for pair in combinations(clique, 2))
            cost += sum(self._weights[vertex] for vertex in clique)
            least = self._least(sorted([self._weights[each] for each in vertices]), len(clique))
            bound = -math.inf if self._pairs and least < math.inf else cost + least
            roots.append((bound, -len(vertices), clique, cost, vertices))
            self.work += _WORK_PER_NODE
            yield None
        for bound, _, clique, cost, vertices in sorted(roots):
            if bound >= self.threshold:
                return
            region = _Region(self._graph, self._request, vertices)
            self.work += _WORK_PER_NODE * len(vertices)
            stack = [_Node(bound, clique, cost, below(len(vertices)))]
            while stack:
                if (node := stack.pop()).bound < self.threshold:
                    self.work += _WORK_PER_NODE + _WORK_PER_CANDIDATE * node.candidates.bit_count()
                    yield node
                    stack += sorted(self._children(node, region), reverse=True)

    def _starts(self) -> Iterator[tuple[tuple[int, ...], list[int]]]:
        """Cliques, and the vertices that may join each. Each witness comes from just one."""
        excluded = set(members(self._request.excluded))
        if holding := members(self._request.holding):
            if (common := self._graph.common_neighbors(holding)) is not None:
                yield tuple(holding), sorted(set(common.nonzero()[0].tolist()) - excluded)
            return
        for vertex in range(self._graph.order):
            if vertex not in excluded:
                later = self._graph.forward.neighbors(vertex).tolist()
                yield (vertex,), [each for each in later if each not in excluded]

    def _children(self, node: _Node, region: _Region) -> Iterator[_Node]:
        """One for each candidate: the cliques in which it is the last, in the bound's order."""
        colors, size, sizes = region.colored(node.candidates), len(node.clique), self._request.sizes
        if size == sizes[-1] or size + len(colors) < sizes[0]:
            return
        hopes = self._hopes(node, region, colors)
        if size + 1 >= sizes[0] and size + len(colors) <= sizes[-1]:
            bounds = _split_bounds(region, hopes)
        else:
            bounds = self._color_bounds(colors, hopes, size)
        earlier = EMPTY
        for place, least in bounds:
            if node.cost + least < self.threshold:
                vertex, candidates = region.vertices[place], earlier & region.adjacent[place]
                cost = node.cost + self._added(node.clique, vertex)
                yield _Node(node.cost + least, (*node.clique, vertex), cost, candidates)
            earlier |= 1 << place

    def _color_bounds(
        self, colors: list[list[int]], hopes: dict[int, int], size: int
    ) -> Iterator[tuple[int, Cost]]:
        """Each place, and the least that it and earlier ones can add to a clique of this size."""
        lightest: list[int] = []
        for color in colors:
            others = self._least(lightest, size + 1)
            yield from ((place, others + hopes[place]) for place in color)
            insort(lightest, min([hopes[place] for place in color]))

    def _hopes(self, node: _Node, region: _Region, colors: list[list[int]]) -> dict[int, int]:
        """The least that each place could add, with half of its pairs with other added places."""
        if not self._pairs:
            return {p: self._weights[region.vertices[p]] for color in colors for p in color}
        color_of = {place: number for number, color in enumerate(colors) for place in color}
        partners = min(len(colors), self._request.sizes[-1] - len(node.clique)) - 1
        hopes = {}
        for place in color_of:
            gain_by_color: dict[int, int] = {}
            for weight, other in region.gains[place]:
                if len(gain_by_color) == partners:
                    break
                if other in color_of:
                    gain_by_color.setdefault(color_of[other], weight)
            added = self._added(node.clique, region.vertices[place])
            hopes[place] = added + sum(gain_by_color.values()) // 2
            self.work += _WORK_PER_PAIR * (len(region.gains[place]) + 2 * len(node.clique))
        return hopes

    def _least(self, ascending: list[int], size: int) -> Cost:
        """The lowest sum of so many of them that a clique of this size gets a wanted one."""
        sizes = self._request.sizes
        fewest, most = max(sizes[0] - size, 0), min(sizes[-1] - size, len(ascending))
        if fewest > most:
            return math.inf
        return sum(ascending[: max(fewest, min(most, bisect_left(ascending, 0)))])

    def _added(self, clique: Sequence[int], vertex: int) -> int:
        pairs = [self._pairs.get(_pair(vertex, each), 0) for each in clique] if self._pairs else ()
        return self._weights[vertex] + sum(pairs)


def _split_bounds(region: _Region, hopes: dict[int, int]) -> Iterator[tuple[int, Cost]]:
    """Like `_color_bounds`. Each independent set takes as much weight as all in it have left."""
    yield from ((place, hope) for place, hope in hopes.items() if hope >= 0)
    left = {place: hope for place, hope in hopes.items() if hope < 0}
    places, least = sum(1 << place for place in left), 0
    while places:
        color = region.independent(places)
        least += (taken := max([left[place] for place in color]))
        for place in color:
            left[place] -= taken
            if not left[place]:
                places ^= 1 << place
                yield place, least


def _pair(one: int, other: int) -> tuple[int, int]:
    return (one, other) if one < other else (other, one)
