"""What paths and cycles share: the order of their vertices, by search and as a model."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from witenum.core.universe import Universe, Witness
from witenum.problems.graphs.locality import Subgraph
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Digraph, Graph
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, below, members, single, singles

# Completing a witness looks at every path among its other vertices, which may be 2^size.
LARGEST_COMPLETED = 9

# What `Subgraph.ways` gives: forward and backward, which are one object if there are no directions.
Ways: TypeAlias = tuple[Subgraph, Subgraph]


def shortest_cycle(graph: Graph) -> int:
    return 2 if isinstance(graph, Digraph) else 3


def tour(
    graph: Graph, subset: Subset, checkpoint: Checkpoint, *, closed: bool, induced: bool
) -> list[int] | None:
    """The vertices in the order of a path through them all, or of a cycle if `closed`."""
    vertices = members(subset)
    if len(vertices) < (shortest_cycle(graph) if closed else 1):
        return None
    inside = graph.induced(vertices)
    if induced and inside.edge_count != len(vertices) - (not closed):
        return None
    everything, around = below(inside.order), inside.neighborhoods
    # A path must start where no arc comes in, or may as well start at a leaf.
    fewest = 1 if isinstance(graph, Digraph) else 2
    ends = [vertex for vertex in range(inside.order) if inside.reverse.degrees[vertex] < fewest]
    starts = [0] if closed else ends[:1] or range(inside.order)[::-1]
    trails, seen = [([start], single(start)) for start in starts], set()
    while trails:
        checkpoint()
        trail, visited = trails.pop()
        if visited == everything and (not closed or around[trail[-1]] & single(0)):
            return [vertices[vertex] for vertex in trail]
        for step in members(around[trail[-1]] & ~visited)[::-1]:
            if (visited, step) not in seen:
                seen.add((visited, step))
                trails.append(([*trail, step], visited | single(step)))
    return None


def is_tour(
    graph: Graph, induced: bool, subset: Subset, checkpoint: Checkpoint, *, closed: bool
) -> bool:
    return tour(graph, subset, checkpoint, closed=closed, induced=induced) is not None


def in_order(universe: Universe, graph: Graph, subset: Subset, *, closed: bool) -> Witness:
    order = tour(graph, subset, lambda: None, closed=closed, induced=False)
    assert order is not None, "only a witness is explained"
    return tuple(universe.elements[vertex] for vertex in order)


def encode_tour(
    ways: Ways,
    options: Sequence[Iterable[int]],
    checkpoint: Checkpoint,
    *,
    closed: bool,
    induced: bool,
) -> Model:
    """One vertex of `options[p]` stands at each position p, adjacent to those beside it."""
    forward, backward = ways
    model = Model(forward.order)
    size = len(options)
    at = [{vertex: model.new_bool() for vertex in vertices} for vertices in options]
    places: list[list[int]] = [[] for _ in range(forward.order)]
    for position, here in enumerate(at):
        steps = (position - 1, backward), (position + 1, forward)
        beside = [(at[p % size], way) for p, way in steps if closed or 0 <= p < size]
        ahead = [there for there, way in beside if way is forward]
        model.clauses.append(list(here.values()))
        model.add_sum(here.values(), high=1)
        for vertex, placed in here.items():
            checkpoint()
            places[vertex].append(placed)
            model.clauses.append((-placed, selector(vertex)))
            for there, way in beside:
                neighbors = way.neighbors[vertex]
                model.clauses.append([-placed, *[there[u] for u in neighbors if u in there]])
            if induced:
                model.clauses += [
                    [-placed, -selector(u), *[there[u] for there in ahead if u in there]]
                    for u in forward.neighbors[vertex]
                ]
    for vertex, placings in enumerate(places):
        model.clauses.append([-selector(vertex), *placings])
        if len(placings) > 1:
            model.add_sum(placings, high=1)
    if not size:
        model.clauses.append(())
    return model


def next_steps(subgraph: Subgraph, inside: Subset, starts: Subset) -> dict[Subset, Subset]:
    """The subsets of `inside` that a path from one of `starts` runs through.

    Each maps to the neighbors of the far ends of such paths.
    """
    around = {vertex: subgraph.around(vertex) for vertex in singles(inside)}
    onward = {start: neighbors for start, neighbors in around.items() if start & starts}
    growing = list(onward)
    for visited in growing:
        steps = onward[visited] & inside & ~visited
        while steps:
            step = steps & -steps
            steps ^= step
            if visited | step in onward:
                onward[visited | step] |= around[step]
            else:
                onward[visited | step] = around[step]
                growing.append(visited | step)
    return onward


def with_edges(ways: Ways, others: Subset, candidates: Subset, edges: int) -> Subset:
    """The candidates that, each with `others`, induce just so many edges or arcs."""
    forward, backward = ways

    def degree(vertex: Subset) -> int:
        leaving = (forward.around(vertex) & others).bit_count()
        return leaving + (
            forward is not backward and (backward.around(vertex) & others).bit_count()
        )

    present = sum(map(degree, singles(others))) // 2
    return sum(vertex for vertex in singles(candidates) if present + degree(vertex) == edges)
