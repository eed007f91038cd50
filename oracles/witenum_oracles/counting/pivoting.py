"""Counting cliques by pivoting (Jain and Seshadhri, "The power of pivoting", 2020).

Among some candidates take a pivot with the most neighbors. A clique either holds one of the pivot's
non-neighbors, or else lies among its neighbors, with or without the pivot. So the search branches
only on non-neighbors, and ends in leaves of held and optional vertices: each clique is, in exactly
one leaf, all of the held and some of the optional ones. One leaf stands for a whole large clique.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache

from witenum_oracles.counting.counter import Rank, combination
from witenum_oracles.graph import Graph
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import EMPTY, Subset, below, members, single
from witenum_oracles.work import Work

# A kernel counts smaller cliques faster than this can even look at the graph.
_LEAST_SIZE = 5
# The head start is about a hundredth of the time that a kernel would take if every candidate were
# a clique, and at most what the collaboration networks of thousands of authors need.
_CANDIDATES_PER_WORK = 100_000
_LONGEST_HEAD_START = 150_000

# Gets an anchor's vertices, and the places among them of a leaf's held and optional ones.
_Visit = Callable[[list[int], Subset, Subset], None]


class CliqueCounter:
    """It counts the cliques among the common neighbors of the elements that all must hold."""

    at_least = 0

    def __init__(self, graph: Graph, request: Request, checkpoint: Checkpoint) -> None:
        self._graph = graph
        self._holding = members(request.holding)
        self._excluded = members(request.excluded)
        sizes, held = request.sizes, len(self._holding)
        # How many vertices a clique has besides those. It is never empty.
        self._extras = range(max(sizes.start, 1) - held, sizes.stop - held)
        self.head_start = 0
        if self._extras.stop > _LEAST_SIZE and not held:
            widest = int(graph.forward.degrees.max(initial=0))
            extra = max(min(widest // 2, self._extras.stop - 2), self._extras.start - 1)
            candidates = math.comb(widest, extra)
            self.head_start = min(candidates // _CANDIDATES_PER_WORK, _LONGEST_HEAD_START)

    def by_size(self) -> Work[dict[int, int] | None]:
        if self._extras.stop <= _LEAST_SIZE:
            return None
        leaves: Counter[tuple[int, int]] = Counter()

        def tally(vertices: list[int], held: Subset, optional: Subset) -> None:
            leaves[held.bit_count(), optional.bit_count()] += 1

        yield from self._search(tally)
        counts: Counter[int] = Counter()
        for (held, optional), number in leaves.items():
            for picks in self._picks(held, optional):
                counts[len(self._holding) + held + picks] += number * math.comb(optional, picks)
            yield optional
        return dict(sorted(counts.items()))

    def by_element(self) -> Work[list[int]]:
        counts = [0] * self._graph.order

        @cache
        def cliques(held: int, optional: int) -> int:
            return sum(math.comb(optional, picks) for picks in self._picks(held, optional))

        def tally(vertices: list[int], held: Subset, optional: Subset) -> None:
            fixed, free = held.bit_count(), optional.bit_count()
            for vertex in self._holding + [vertices[place] for place in members(held)]:
                counts[vertex] += cliques(fixed, free)
            for place in members(optional):
                counts[vertices[place]] += cliques(fixed + 1, free - 1)

        yield from self._search(tally)
        return counts

    def witnesses(self, ranks: list[Rank]) -> Work[list[tuple[int, ...]]]:
        """The cliques of one size are ranked by leaf, and then by combination."""
        found: dict[Rank, tuple[int, ...]] = {}
        wanted: dict[int, list[int]] = {}
        for size, rank in sorted(ranks, reverse=True):
            wanted.setdefault(size, []).append(rank)
        passed: Counter[int] = Counter()

        def serve(vertices: list[int], held: Subset, optional: Subset) -> None:
            fixed, free = held.bit_count(), optional.bit_count()
            for picks in self._picks(fixed, free):
                size = len(self._holding) + fixed + picks
                first, waiting = passed[size], wanted.get(size)
                passed[size] += math.comb(free, picks)
                while waiting and waiting[-1] < passed[size]:
                    rank = waiting.pop()
                    places = members(held) + combination(members(optional), picks, rank - first)
                    clique = self._holding + [vertices[place] for place in places]
                    found[size, rank] = tuple(sorted(clique))

        yield from self._search(serve)
        return [found[rank] for rank in ranks]

    def _picks(self, held: int, optional: int) -> range:
        """How many of a leaf's optional vertices a clique of a wanted size can have."""
        return range(max(self._extras.start - held, 0), min(self._extras.stop - held, optional + 1))

    def _search(self, visit: _Visit) -> Work[None]:
        """Visit the leaves, always in the same order. A clique's anchor is its first vertex."""
        forward = self._graph.forward
        if (allowed := self._graph.common_neighbors(self._holding)) is None:
            return
        allowed[self._excluded] = False
        if self._holding:
            visit([], EMPTY, EMPTY)
        for anchor in (allowed & (forward.degrees >= self._extras.start - 1)).nonzero()[0].tolist():
            later = forward.neighbors(anchor)
            vertices = later[allowed[later]].tolist()
            adjacent = yield from _adjacency(forward, vertices)
            vertices.append(anchor)
            for work, held, optional in self._leaves(adjacent):
                if held:
                    visit(vertices, held, optional)
                yield work

    def _leaves(self, adjacent: list[Subset]) -> Iterator[tuple[int, Subset, Subset]]:
        """For each node its work, and if it is a leaf its held and its optional vertices."""
        fewest, most = self._extras.start, self._extras.stop - 1
        nodes = [(below(len(adjacent)), single(len(adjacent)), EMPTY)]
        while nodes:
            candidates, held, optional = nodes.pop()
            if (candidates | held | optional).bit_count() < fewest:
                continue
            # With at most one vertex to go, it makes no difference which candidates are adjacent.
            if not candidates or held.bit_count() >= most - 1:
                yield 3, held, optional | candidates
                continue
            places = members(candidates)
            degrees = [(adjacent[place] & candidates).bit_count() for place in places]
            if min(degrees) == len(places) - 1:
                nodes.append((EMPTY, held, optional | candidates))
            else:
                pivot = places[degrees.index(max(degrees))]
                nodes.append((candidates & adjacent[pivot], held, optional | single(pivot)))
                for place in members(candidates & ~adjacent[pivot] & ~single(pivot)):
                    nodes.append((candidates & adjacent[place], held | single(place), optional))
                    candidates &= ~single(place)
            yield 5 + len(places) // 2, EMPTY, EMPTY


def _adjacency(forward: Graph, vertices: list[int]) -> Work[list[Subset]]:
    """Each vertex's neighbors among these, by their places."""
    places = {vertex: place for place, vertex in enumerate(vertices)}
    adjacent = [EMPTY] * len(vertices)
    for place, vertex in enumerate(vertices):
        later = forward.neighbors(vertex).tolist()
        common = places.keys() & later
        for other in common:
            adjacent[place] |= 1 << places[other]
            adjacent[places[other]] |= 1 << place
        yield 2 + len(later) // 16 + len(common) // 4
    return adjacent
