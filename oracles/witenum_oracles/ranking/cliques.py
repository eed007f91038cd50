"""The cheapest cliques, by branch and bound.

A node's candidates are colored so that neighbors differ. A clique holds at most one vertex of each
color, so the lightest of each bound its cost (Babel, 1994). One search keeps a number of the best
cliques, and passes over whatever can't beat them. If more are wanted, the next keeps more.
"""

import math
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from heapq import heappush, heappushpop
from itertools import accumulate, combinations
from typing import NamedTuple

from witenum_oracles.graph import Graph
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.ranking.ranker import Cost, Ranker, Request, Step, Steps
from witenum_oracles.subsets import EMPTY, Subset, below, highest, members

# Where cliques are small, the kernel lists them all sooner, and this is what that is slowed by.
_SHARE = 0.25
# Each search keeps this many times more. A higher factor repeats less, and prunes less.
_GROWTH = 16
_WORK_PER_STEP = 2_000
_WORK_PER_NODE = 6
_WORK_PER_CANDIDATE = 1
_WORK_PER_REGION_VERTEX = 15


def clique_ranker(graph: Graph) -> Ranker:
    return Ranker("native", partial(_steps, graph), _SHARE, takes_pairs=True)


def _steps(graph: Graph, request: Request, checkpoint: Checkpoint) -> Steps:
    yield Step(-math.inf, graph.order + len(request.pairs))
    search, bound = _Search(graph, request), -math.inf
    wanted = (request.wanted or _GROWTH) + 1
    while bound < math.inf:
        work = 0
        for done in search.run(wanted, bound):
            if (work := work + done) >= _WORK_PER_STEP:
                yield Step(bound, work, search.take_found())
                work = 0
        bound, wanted = search.threshold, wanted * _GROWTH
        yield Step(bound, work, search.take_found())


class _Node(NamedTuple):
    """A clique, and the larger ones that add some of `candidates`, which are places in a region."""

    bound: Cost
    clique: tuple[int, ...]
    cost: int
    candidates: Subset


class _Search:
    def __init__(self, graph: Graph, request: Request) -> None:
        assert request.weights is not None
        self._graph = graph
        self._request = request
        self._weights, self._pairs = request.weights, request.pairs
        self._excluded = set(members(request.excluded))
        gains = defaultdict(list)
        for pair, weight in request.pairs.items():
            for vertex in pair if weight < 0 else ():
                gains[vertex].append(weight)
        # What a vertex's pairs can weigh at the least, by their number.
        self._gains = {v: list(accumulate(sorted(each), initial=0)) for v, each in gains.items()}
        self._found: list[tuple[int, ...]] = []
        # Only cheaper cliques are sought.
        self.threshold: Cost = math.inf

    def run(self, wanted: int, known: Cost) -> Iterator[int]:
        """Find all below the threshold that it ends with, but for those below `known`."""
        self.threshold, ceiling = math.inf, self._request.ceiling
        negated_costs: list[int] = []
        for work, node in self._nodes():
            yield work
            if node and len(node.clique) in self._request.sizes and node.cost < self.threshold:
                if node.cost >= known:
                    self._found.append(tuple(sorted(node.clique)))
                if ceiling and (enough := ceiling(node.cost) + 1) > known:
                    self.threshold = min(self.threshold, enough)
                if len(negated_costs) < wanted:
                    heappush(negated_costs, -node.cost)
                else:
                    self.threshold = min(self.threshold, -heappushpop(negated_costs, -node.cost))

    def take_found(self) -> list[tuple[int, ...]]:
        found, self._found = self._found, []
        return found

    def _nodes(self) -> Iterator[tuple[int, _Node | None]]:
        """Each with the work that it took. Work that led to none comes with None."""
        roots = []
        for clique, region in self._starts():
            cost = self._cost(clique)
            hopes = sorted(self._hopes(clique, region, len(region)))
            roots.append((cost + self._least(hopes, len(clique)), clique, cost, region))
            yield _WORK_PER_NODE + _WORK_PER_CANDIDATE * len(region), None
        for bound, clique, cost, region in sorted(roots):
            if bound >= self.threshold:
                return
            # The lightest come last, since coloring starts from the highest place.
            region.sort(key=self._weights.__getitem__, reverse=True)
            adjacent = self._neighborhoods(region)
            yield _WORK_PER_REGION_VERTEX * len(region), None
            stack = [_Node(bound, clique, cost, below(len(region)))]
            while stack:
                if (node := stack.pop()).bound < self.threshold:
                    yield _WORK_PER_NODE + _WORK_PER_CANDIDATE * node.candidates.bit_count(), node
                    stack += sorted(self._children(node, region, adjacent), reverse=True)

    def _starts(self) -> Iterator[tuple[tuple[int, ...], list[int]]]:
        """Cliques, and the vertices that may join each. Each witness comes from just one."""
        if holding := members(self._request.holding):
            around = [set(self._graph.neighbors(vertex).tolist()) for vertex in holding]
            if all(len(each.intersection(holding)) == len(holding) - 1 for each in around):
                yield tuple(holding), sorted(set.intersection(*around) - self._excluded)
            return
        for vertex in range(self._graph.order):
            if vertex not in self._excluded:
                later = self._graph.forward.neighbors(vertex).tolist()
                yield (vertex,), [each for each in later if each not in self._excluded]

    def _children(self, node: _Node, region: list[int], adjacent: list[Subset]) -> Iterator[_Node]:
        """One for each candidate: the cliques in which that has the last color."""
        colors = _colored(node.candidates, adjacent)
        earlier = EMPTY
        lightest: list[int] = []
        for color in colors:
            hopes = self._hopes(node.clique, [region[place] for place in color], len(colors))
            rest = node.cost + self._least(lightest, len(node.clique) + 1)
            for place, hope in zip(color, hopes, strict=True):
                if rest + hope < self.threshold:
                    clique = *node.clique, region[place]
                    cost = node.cost + self._added(node.clique, region[place])
                    yield _Node(rest + hope, clique, cost, earlier & adjacent[place])
                earlier |= 1 << place
            insort(lightest, min(hopes))

    def _hopes(self, clique: Sequence[int], vertices: list[int], most_added: int) -> list[int]:
        """The least that each could add, with half of its pairs with other added vertices."""
        if not self._pairs:
            return [self._weights[vertex] for vertex in vertices]
        partners = max(min(most_added, self._request.sizes[-1] - len(clique)) - 1, 0)
        gains = (self._gains.get(vertex, [0]) for vertex in vertices)
        return [
            self._added(clique, vertex) + each[min(partners, len(each) - 1)] // 2
            for vertex, each in zip(vertices, gains, strict=True)
        ]

    def _least(self, ascending: list[int], size: int) -> Cost:
        """The lowest sum of so many of them that a clique of this size gets a wanted one."""
        sizes = self._request.sizes
        fewest, most = max(sizes[0] - size, 0), min(sizes[-1] - size, len(ascending))
        if fewest > most:
            return math.inf
        return sum(ascending[: max(fewest, min(most, bisect_left(ascending, 0)))])

    def _added(self, clique: Sequence[int], vertex: int) -> int:
        pairs = ((u, vertex) if u < vertex else (vertex, u) for u in clique) if self._pairs else ()
        return self._weights[vertex] + sum([self._pairs.get(pair, 0) for pair in pairs])

    def _cost(self, ascending: Sequence[int]) -> int:
        pairs = sum(self._pairs.get(pair, 0) for pair in combinations(ascending, 2))
        return pairs + sum(self._weights[vertex] for vertex in ascending)

    def _neighborhoods(self, region: list[int]) -> list[Subset]:
        """By place, as sets of places."""
        places = {vertex: place for place, vertex in enumerate(region)}
        adjacent = [EMPTY] * len(region)
        for place, vertex in enumerate(region):
            for other in places.keys() & self._graph.forward.neighbors(vertex).tolist():
                adjacent[place] |= 1 << places[other]
                adjacent[places[other]] |= 1 << place
        return adjacent


def _colored(candidates: Subset, adjacent: list[Subset]) -> list[list[int]]:
    """Greedily, into independent sets."""
    colors = []
    while candidates:
        color, free = [], candidates
        while free:
            color.append(place := highest(free))
            candidates ^= 1 << place
            free &= candidates & ~adjacent[place]
        colors.append(color)
    return colors
