"""Paths and cycles as sets of edges."""

from collections.abc import Collection, Iterable, Sequence
from functools import partial
from itertools import pairwise

from witenum.core.edges import EdgeUniverse
from witenum.core.universe import Witness
from witenum.errors import InputError
from witenum.problems.catalog import Flag
from witenum.problems.graphs import tours
from witenum.problems.graphs.edge_input import EDGES_FLAG, EdgeInput
from witenum.problems.graphs.limits import limited
from witenum.problems.graphs.locality import Subgraph
from witenum.problems.graphs.subdivision import SubdividedEncoding
from witenum.problems.graphs.times import time_ranks
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Routes, Terminals
from witenum_oracles.methods import Method, Request, Serves, lazily
from witenum_oracles.native import kernel_methods, native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.randomized.color_coding import color_coding_backend, largest_colored
from witenum_oracles.subsets import Subset, members

ROUTE_FLAGS = (
    EDGES_FLAG,
    Flag("--increasing", "increasing", "an edge attribute that rises along it", "ATTRIBUTE"),
)
# The best few routes mostly take less work than setting up a list of them all.
_HEAD_START = 50_000


def check_increasing(increasing: str | None, edges: bool, directed: bool | None) -> None:
    if increasing is not None and not (edges and directed):
        raise InputError("increasing needs edges=True and directed=True")


def route_problem(given: EdgeInput, terminals: Terminals | None, increasing: str | None) -> Problem:
    """The paths between the `terminals`, or else the cycles."""
    universe, graph = given.universe, given.universe.graph
    times = () if increasing is None else time_ranks(universe, increasing)
    routes = Routes(graph, terminals, times)
    solvers = solver_backends(SubdividedEncoding(graph, partial(_encode, routes)))
    backends = [native_backend("routes", len(universe), routes), *solvers]
    if terminals and not times:
        largest = largest_colored(given.attributed.indexed) - 1
        colored = color_coding_backend(graph, terminals)
        backends.append(limited(colored, largest, given.selection, len(universe)))
    ranked = lazily("witenum_oracles.native.routes", "ranked", routes)
    methods = (
        *kernel_methods("routes", len(universe), routes),
        Method("route bands", "native", Serves.RANKING, ranked, head_start=_head_start),
        *tours.size_bounds(given.attributed.indexed, backends, closed=not terminals),
    )
    name, check = "path" if terminals else "cycle", partial(_is_route, routes)
    explain = partial(_explain, universe, routes)
    return given.problem(name, backends, check, terminals, times, explain=explain, methods=methods)


def _head_start(request: Request) -> int:
    return _HEAD_START


def _is_route(routes: Routes, edges: Subset, checkpoint: Checkpoint) -> bool:
    return _in_order(routes, edges, checkpoint) is not None


def _explain(universe: EdgeUniverse, routes: Routes, edges: Subset) -> Witness:
    return tuple(universe.elements[edge] for edge in _in_order(routes, edges, lambda: None) or ())


def _in_order(routes: Routes, edges: Subset, checkpoint: Checkpoint) -> list[int] | None:
    """None if they are no route. A cycle in order of time starts with its earliest edge."""
    graph, terminals, times = routes
    pairs = graph.ends(members(edges))
    if terminals:
        ends = {end for pair in pairs for end in pair}
        terminals = _subdivided(routes, [[end for end in ends if end in t] for t in terminals])
    tour = tours.tour(graph.subdivided, terminals, True, graph.with_ends(edges), checkpoint)
    if tour is None:
        return None
    order = [each for each in tour if each < graph.edge_count]
    if times and not terminals:
        first = order.index(min(order, key=times.__getitem__))
        order = order[first:] + order[:first]
    return None if times and any(times[a] >= times[b] for a, b in pairwise(order)) else order


def _subdivided(routes: Routes, terminals: Sequence[Collection[int]]) -> Terminals:
    return Terminals(*([routes.graph.edge_count + v for v in each] for each in terminals))


def _encode(routes: Routes, subgraph: Subgraph, size: int, checkpoint: Checkpoint) -> Model:
    """Vertices and edges take turns along the tour."""
    graph, terminals, times = routes
    edges, vertices = range(graph.edge_count), range(graph.edge_count, subgraph.order)
    options: list[Iterable[int]] = []
    if terminals and 0 < size < graph.order:
        sources, targets = _subdivided(routes, terminals)
        options = [sources, *[edges, vertices] * (size - 1), edges, targets]
    elif not terminals and 1 < size <= graph.order:
        options = [vertices, edges] * size
    forward, _ = ways = subgraph.ways(graph.subdivided)
    model = tours.encode_tour(ways, options, checkpoint, closed=not terminals, induced=False)
    if times:
        # Time may fail to rise at one vertex of a cycle, and at none of a path.
        restarts = {vertex: model.new_bool() for vertex in vertices}
        model.add_sum(restarts.values(), high=0 if terminals else 1)
        for edge in edges:
            checkpoint()
            model.clauses += [
                (-selector(edge), -selector(following), restarts[head])
                for head in forward.neighbors[edge]
                for following in forward.neighbors[head]
                if times[following] <= times[edge]
            ]
    return model
