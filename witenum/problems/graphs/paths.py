"""Paths."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from witenum.core.universe import Element
from witenum.problems.catalog import Flag, listed
from witenum.problems.graphs import tours
from witenum.problems.graphs.edge_input import (
    TERMINAL_FLAGS,
    EdgeInput,
    refuse_induced,
    terminals_of,
)
from witenum.problems.graphs.graph_input import DIRECTION_FLAGS, AnyGraph, GraphInput
from witenum.problems.graphs.limits import limited, refused
from witenum.problems.graphs.locality import ConnectedEncoding, Subgraph
from witenum.problems.graphs.routes import ROUTE_FLAGS, check_increasing, route_problem
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model
from witenum_oracles.graph import Digraph, Graph, Terminals
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.randomized.color_coding import color_coding_backend, largest_colored
from witenum_oracles.randomized.sieve import LARGEST_SIEVED, sieve_backend
from witenum_oracles.subsets import EMPTY, Subset

_NO_ARCS = "the sieve back end can't follow directions; use color-coding, or an exact back end"


@listed(
    "path",
    "vertices that one path runs through",
    example="-k 4",
    flags=(
        Flag("--induced", "induced", "only paths with no other edge among their vertices"),
        *DIRECTION_FLAGS,
        *TERMINAL_FLAGS,
        *ROUTE_FLAGS,
    ),
)
def path(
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
    sources: Iterable[Element] | None = None,
    targets: Iterable[Element] | None = None,
    edges: bool = False,
    increasing: str | None = None,
) -> Problem:
    """Sets of vertices that one path runs through; if `induced`, with no other edge among them.

    A set is one witness, however many paths it has. `explain` gives one of them, in order.
    If `directed`, a path follows the arcs. It starts in `sources` and ends in `targets`, if given.

    With `edges`, a witness is the edges of one path. If also `directed`, `increasing` names an
    edge attribute, such as a time, that rises strictly along it.

    >>> import networkx as nx, witenum
    >>> paths = path(nx.Graph(["ac", "cb", "bd"]), k=4)
    >>> paths.explain(["a", "b", "c", "d"])
    ('a', 'c', 'b', 'd')
    """
    check_increasing(increasing, edges, directed)
    if edges:
        refuse_induced(induced)
        chosen = EdgeInput.of(g, directed, k, up_to, at_least, minimal, containing, excluding)
        terminals = terminals_of(chosen.universe.vertices, sources, targets)
        return route_problem(chosen, terminals, increasing)
    given = GraphInput.of(g, k, up_to, at_least, minimal, containing, excluding, directed)
    graph, selection, induced = given.graph, given.selection, bool(induced)
    terminals = terminals_of(given.universe, sources, targets)
    is_free = sources is None and targets is None
    native = native_backend("paths", graph.order, graph, induced)
    if not is_free:
        native = native_backend("paths_between", graph.order, graph, induced, terminals)
        given = replace(given, rules=terminals)
    encode = partial(_encode, graph, induced, None if is_free else terminals)
    backends = [native, *solver_backends(ConnectedEncoding(graph.undirected, encode), "minicard")]
    if not induced:
        colored = color_coding_backend(graph, terminals)
        backends.append(limited(colored, largest_colored(graph), selection, graph.order))
    if is_free and not induced:
        sieve = limited(sieve_backend(graph), LARGEST_SIEVED, selection, graph.order)
        backends.append(refused(sieve, _NO_ARCS) if directed else sieve)
    explain = partial(tours.in_order, given.universe, graph, terminals)
    check = partial(tours.is_tour, terminals)
    gapless, spare = given.two_ended if is_free else None, None if induced else -1
    return given.problem(
        "path", backends, check, induced, explain=explain, gapless_from=gapless, spare_edges=spare
    )


def _encode(
    graph: Graph,
    induced: bool,
    terminals: Terminals | None,
    subgraph: Subgraph,
    size: int,
    checkpoint: Checkpoint,
) -> Model:
    # An undirected path can be read from either end, so let the anchor lie in its first half.
    latest = size - 1 if terminals or isinstance(graph, Digraph) else (size - 1) // 2
    options = [
        [
            vertex
            for vertex, depth in enumerate(subgraph.depths)
            if depth <= max(position, latest - position)
            if position <= latest or vertex != subgraph.anchor
        ]
        for position in range(size)
    ]
    for position, ends in zip((0, -1), terminals, strict=True) if terminals and size else ():
        options[position] = [v for v in options[position] if subgraph.vertices[v] in ends]
    ways = subgraph.ways(graph)
    model = tours.encode_tour(ways, options, checkpoint, closed=False, induced=induced)
    if 1 < size <= tours.LARGEST_COMPLETED and not terminals:
        model.completions = partial(_completions, ways, induced)
    return model


def _completions(ways: tours.Ways, induced: bool, others: Subset) -> Subset:
    """The vertices that lengthen a path through `others`, or join two that share them out."""
    forward, backward = ways
    after = tours.next_steps(forward, others, others)
    before = after if backward is forward else tours.next_steps(backward, others, others)
    found = after.get(others, EMPTY) | before.get(others, EMPTY)
    for part, neighbors in after.items():
        found |= neighbors & before.get(others ^ part, EMPTY)
    found &= ~others
    return tours.with_edges(ways, others, found, others.bit_count()) if induced else found
