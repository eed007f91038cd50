"""What paths and cycles share: the order of their vertices, by search and as a model."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, TypeAlias

from witenum.core.universe import Universe, Witness
from witenum.problems.graphs.locality import Subgraph
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Digraph, Graph, Terminals
from witenum_oracles.methods import Method, Request, Serves
from witenum_oracles.protocols import Backend, Checkpoint, Step, Steps
from witenum_oracles.subsets import Subset, below, members, single, singles

# Completing a witness looks at every path among its other vertices, which may be 2^size.
LARGEST_COMPLETED = 9
# What the largest block costs to find, in the unit of `work.py`.
_WORK_TO_LOAD_NETWORKX = 100_000
_WORK_PER_EDGE = 5

# What `Subgraph.ways` gives: forward and backward, which are one object if there are no directions.
Ways: TypeAlias = tuple[Subgraph, Subgraph]


def shortest_cycle(graph: Graph) -> int:
    return 2 if isinstance(graph, Digraph) else 3


def tour(
    graph: Graph, terminals: Terminals | None, induced: bool, subset: Subset, checkpoint: Checkpoint
) -> list[int] | None:
    """The vertices in the order of a path between the `terminals`, or else of a cycle."""
    vertices = members(subset)
    if len(vertices) < (1 if terminals else shortest_cycle(graph)):
        return None
    inside = graph.induced(vertices)
    if induced and inside.edge_count != len(vertices) - bool(terminals):
        return None
    everything, around = below(inside.order), inside.neighborhoods
    starts, lasts = [0], inside.reverse.neighbors(0).tolist()
    if terminals:
        starts, lasts = ([i for i, v in enumerate(vertices) if v in each] for each in terminals)
        # A path must start where no arc comes in, or may as well start at a leaf.
        fewest = 1 if isinstance(graph, Digraph) or starts != lasts else 2
        starts = [start for start in starts if inside.reverse.degrees[start] < fewest][:1] or starts
    trails, seen = [([start], single(start)) for start in reversed(starts)], set()
    while trails:
        checkpoint()
        trail, visited = trails.pop()
        if visited == everything and trail[-1] in lasts:
            return [vertices[vertex] for vertex in trail]
        for step in members(around[trail[-1]] & ~visited)[::-1]:
            if (visited, step) not in seen:
                seen.add((visited, step))
                trails.append(([*trail, step], visited | single(step)))
    return None


def is_tour(terminals: Terminals | None, graph: Graph, induced: bool, *asked: Any) -> bool:
    return tour(graph, terminals, induced, *asked) is not None


def in_order(
    universe: Universe, graph: Graph, terminals: Terminals | None, subset: Subset
) -> Witness:
    order = tour(graph, terminals, False, subset, lambda: None)
    assert order is not None, "only a witness is explained"
    return tuple(universe.elements[vertex] for vertex in order)


def size_bounds(graph: Graph, backends: Iterable[Backend], *, closed: bool) -> list[Method]:
    """The rows that spare a search the sizes that no part of the graph has room for."""
    largest = partial(_largest_size, graph, closed)
    set_up = _WORK_TO_LOAD_NETWORKX + _WORK_PER_EDGE * graph.edge_count if closed else 0
    return [Method("size bounds", e.name, Serves.SIZES, largest, set_up=set_up) for e in backends]


def _largest_size(graph: Graph, closed: bool, request: Request, checkpoint: Checkpoint) -> Steps:
    yield Step(largest=_largest_block(graph) if closed else graph.order)


def _largest_block(graph: Graph) -> int:
    """A cycle lies in one biconnected or strong component, so no larger size needs a search."""
    import networkx as nx

    if isinstance(graph, Digraph):
        blocks = nx.strongly_connected_components(nx.DiGraph(graph.edges()))
    else:
        blocks = nx.biconnected_components(nx.Graph(graph.edges()))
    return max(map(len, blocks), default=0)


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
