"""Connected sets of vertices."""

from collections.abc import Iterable
from functools import partial

from witenum.core.universe import Element
from witenum.problems.catalog import listed
from witenum.problems.graphs.graph_input import DIRECTION_FLAGS, AnyGraph, GraphInput
from witenum.problems.graphs.locality import ConnectedEncoding, Subgraph
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Graph
from witenum_oracles.methods import Method, Request, Serves, lazily
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import EMPTY, Subset, highest, members, single
from witenum_oracles.turns import ALONE

_CENSUS = "witenum_oracles.native.census"


@listed("connected", "vertices that are connected", flags=DIRECTION_FLAGS)
def connected(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    directed: bool = False,
) -> Problem:
    """Sets of one or more vertices that induce a connected graph.

    `count_by` can count them by shape. `directed` changes only that: the shapes then have arcs.

    >>> import networkx as nx, witenum
    >>> witenum.count(connected(nx.star_graph(5), k=3)).value
    10
    """
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding, directed)
    graph = given.graph.undirected
    native = native_backend("connected", graph.order, graph)
    solvers = solver_backends(ConnectedEncoding(graph, encode_connected), "minicard")
    start = lazily(_CENSUS, "steps", given.graph)
    census = Method("census", "native", Serves.TOTALS, start, ALONE, can=_is_a_whole_census)
    has_shapes = min(given.selection.sizes[-1], graph.order) <= (4 if directed else 5)
    return given.problem(
        "connected",
        [native, *solvers],
        is_connected,
        methods=[census],
        gapless_from=given.two_ended,
        shape_counter=lazily(_CENSUS, "ShapeCounter", given.graph) if has_shapes else None,
    )


def _is_a_whole_census(request: Request) -> bool:
    return request.by_shape and not request.holding


def is_connected(graph: Graph, subset: Subset, checkpoint: Checkpoint) -> bool:
    unreached = set(members(subset))
    reached = [unreached.pop()] if unreached else []
    for vertex in reached:
        fresh = unreached.intersection(graph.undirected.neighbors(vertex).tolist())
        unreached -= fresh
        reached += fresh
    return bool(reached) and not unreached


def encode_connected(subgraph: Subgraph, size: int, checkpoint: Checkpoint) -> Model:
    """Every chosen vertex is within size - 1 steps of one root, along chosen vertices."""
    model = Model(subgraph.order)
    # For each vertex: a literal that is true only if it is chosen, and near enough so far.
    near: dict[int, int] = {}
    for steps in range(size):
        before, near = near, {}
        for vertex, depth in enumerate(subgraph.depths):
            if depth > steps:
                continue
            checkpoint()
            near[vertex] = selector(vertex) if steps == size - 1 else model.new_bool()
            model.clauses.append((-near[vertex], selector(vertex)))
            if steps:
                sources = [before[u] for u in (vertex, *subgraph.neighbors[vertex]) if u in before]
                model.clauses.append([-near[vertex], *sources])
        if not steps:
            model.add_sum(near.values(), low=1, high=1)
    model.clauses += [(-selector(v),) for v in range(subgraph.order) if v not in near]
    if not size:
        model.clauses.append(())
    if size > 1:
        model.completions = partial(joining, subgraph)
    return model


def joining(subgraph: Subgraph, others: Subset) -> Subset:
    """The vertices that are adjacent to every component of `others`."""
    found, left = ~others, others
    while left:
        fresh, border = single(highest(left)), EMPTY
        while fresh:
            left &= ~fresh
            border |= subgraph.around(fresh)
            fresh = border & left
        found &= border
    return found
