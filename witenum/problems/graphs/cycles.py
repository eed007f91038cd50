"""Cycles."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from witenum.core.universe import Element
from witenum.problems.catalog import Flag, listed
from witenum.problems.graphs import tours
from witenum.problems.graphs.edge_input import EdgeInput, refuse_induced
from witenum.problems.graphs.graph_input import DIRECTION_FLAGS, AnyGraph, GraphInput
from witenum.problems.graphs.limits import limited
from witenum.problems.graphs.locality import ConnectedEncoding, Subgraph
from witenum.problems.graphs.routes import ROUTE_FLAGS, check_increasing, route_problem
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model
from witenum_oracles.graph import Graph
from witenum_oracles.native import kernel_methods, native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.randomized.color_coding import color_coding_backend, largest_colored
from witenum_oracles.subsets import EMPTY, Subset, singles


@listed(
    "cycle",
    "vertices that one cycle runs through",
    example="-k 4",
    flags=(
        Flag("--induced", "induced", "only cycles with no chord"),
        *DIRECTION_FLAGS,
        *ROUTE_FLAGS,
    ),
)
def cycle(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    induced: bool = False,
    directed: bool | None = None,
    edges: bool = False,
    increasing: str | None = None,
) -> Problem:
    """Sets of three or more vertices that one cycle runs through; if `induced`, with no chord.

    A set is one witness, however many cycles it has. `explain` gives one of them, in order.
    The minimal sets are the induced ones. If `directed`, a cycle follows the arcs and may have
    just two vertices, and any other arc among them is a chord, even one that goes back a step.

    With `edges`, a witness is the edges of one cycle, which may be two parallel ones. If also
    `directed`, `increasing` names an edge attribute that rises strictly from one edge all the way.

    >>> import networkx as nx, witenum
    >>> list(witenum.witnesses(cycle(nx.complete_graph(4), k=4)))
    [(0, 1, 2, 3)]
    """
    check_increasing(increasing, edges, directed)
    if edges:
        refuse_induced(induced)
        # No cycle's edges hold another's, so `minimal` only makes the size optional.
        up_to = math.inf if minimal and k is None and up_to is None else up_to
        chosen = EdgeInput.of(g, directed, k, up_to, at_least, False, containing, excluding)
        return route_problem(chosen, None, increasing)
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding, directed)
    # A chord cuts off a shorter cycle, and an induced cycle holds no other. So the search goes
    # straight to the minimal sets, and the run has nothing to filter.
    graph, induced = given.graph, bool(induced or minimal)
    given = replace(given, selection=replace(given.selection, minimal=False))
    encode, least = partial(_encode, graph, induced), tours.shortest_cycle(graph) - 1
    encoding = ConnectedEncoding(graph.undirected, encode, least_degree=least, is_cycle=True)
    native = native_backend("cycles", graph.order, graph, induced)
    backends = [native, *solver_backends(encoding, "minicard")]
    if not induced:
        colored = color_coding_backend(graph, None)
        backends.append(limited(colored, largest_colored(graph), given.selection, graph.order))
    explain = partial(tours.in_order, given.universe, graph, None)
    methods = tours.size_bounds(graph, backends, closed=True)
    # Triangles alone are found sooner as cliques.
    if induced and given.selection.sizes[-1] > 3:
        methods += kernel_methods("chordless_cycles", graph.order, graph)
    check = partial(tours.is_tour, None)
    spare = None if induced else 0
    return given.problem(
        "cycle", backends, check, induced, explain=explain, methods=methods, spare_edges=spare
    )


def _encode(
    graph: Graph, induced: bool, subgraph: Subgraph, size: int, checkpoint: Checkpoint
) -> Model:
    ways = subgraph.ways(graph)
    options = _options(ways, subgraph.anchor, size) if size >= tours.shortest_cycle(graph) else []
    model = tours.encode_tour(ways, options, checkpoint, closed=True, induced=induced)
    if size <= tours.LARGEST_COMPLETED:
        model.completions = partial(_completions, ways, induced)
    return model


def _options(ways: tours.Ways, anchor: int | None, size: int) -> Sequence[Sequence[int]]:
    """The anchor stands first, so position p is p steps from it one way, and size - p the other."""
    forward, backward = ways
    if anchor is None:
        return [range(forward.order)] * size
    walked = {way: [{anchor}] for way in ways}
    for way, steps in walked.items():
        for _ in range(size - 1):
            steps.append({u for v in steps[-1] for u in way.neighbors[v]} - steps[0])
    return [sorted(walked[forward][p] & walked[backward][-p]) for p in range(size)]


def _completions(ways: tours.Ways, induced: bool, others: Subset) -> Subset:
    """The vertices that join the two ends of a path through `others`."""
    forward, backward = ways
    found = EMPTY
    for start in singles(others):
        if outside := backward.around(start) & ~others & ~found:
            found |= outside & tours.next_steps(forward, others, start).get(others, EMPTY)
    return tours.with_edges(ways, others, found, others.bit_count() + 1) if induced else found
