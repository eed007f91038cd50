"""Cycles."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from witenum.core.universe import Element
from witenum.problems.catalog import Flag, listed
from witenum.problems.graphs import tours
from witenum.problems.graphs.graph_input import AnyGraph, GraphInput
from witenum.problems.graphs.limits import limited
from witenum.problems.graphs.locality import ConnectedEncoding, Subgraph
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model
from witenum_oracles.graph import Graph
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.randomized.color_coding import color_coding_backend, largest_colored
from witenum_oracles.subsets import EMPTY, Subset, singles


@listed(
    "cycle",
    "vertices that one cycle runs through",
    example="-k 4",
    flags=(Flag("--induced", "induced", "only cycles with no chord"),),
)
def cycle(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    induced: bool = False,
) -> Problem:
    """Sets of three or more vertices that one cycle runs through; if `induced`, with no chord.

    A set is one witness, however many cycles it has. `explain` gives one of them, in order.
    The minimal sets are the induced ones.

    >>> import networkx as nx, witenum
    >>> list(witenum.witnesses(cycle(nx.complete_graph(4), k=4)))
    [(0, 1, 2, 3)]
    """
    given = GraphInput.of(g, k, up_to, minimal, containing)
    # A chord cuts off a shorter cycle, and an induced cycle holds no other. So the search goes
    # straight to the minimal sets, and the run has nothing to filter.
    graph, induced = given.graph, bool(induced or minimal)
    sizes = range(_largest_block(graph) + 1) if k is up_to is None else given.selection.sizes
    given = replace(given, selection=replace(given.selection, sizes=sizes, minimal=False))
    encoding = ConnectedEncoding(graph, partial(_encode, induced), least_degree=2, is_cycle=True)
    backends = [native_backend("cycles", graph.order, graph, induced)]
    backends += solver_backends(encoding, "minicard")
    if not induced:
        colored = color_coding_backend(graph, closed=True)
        backends.append(limited(colored, largest_colored(graph), given.selection, graph.order))
    explain = partial(tours.in_order, given.universe, graph, closed=True)
    return given.problem(
        "cycle", backends, partial(tours.is_tour, closed=True), induced, explain=explain
    )


def _largest_block(graph: Graph) -> int:
    """A cycle lies in one biconnected component, so no larger size needs a search."""
    import networkx as nx

    return max(map(len, nx.biconnected_components(nx.Graph(graph.edges()))), default=0)


def _encode(induced: bool, subgraph: Subgraph, size: int, checkpoint: Checkpoint) -> Model:
    options = _options(subgraph, size) if size >= 3 else []
    model = tours.encode_tour(subgraph, options, checkpoint, closed=True, induced=induced)
    if size <= tours.LARGEST_COMPLETED:
        model.completions = partial(_completions, subgraph, induced)
    return model


def _options(subgraph: Subgraph, size: int) -> Sequence[Sequence[int]]:
    """The anchor stands first, so position p is p steps from it one way, and size - p the other."""
    if subgraph.anchor is None:
        return [range(subgraph.order)] * size
    walked = [{subgraph.anchor}]
    for _ in range(size - 1):
        walked.append({u for v in walked[-1] for u in subgraph.neighbors[v]} - walked[0])
    return [sorted(walked[position] & walked[-position]) for position in range(size)]


def _completions(subgraph: Subgraph, induced: bool, others: Subset) -> Subset:
    """The vertices that join the two ends of a path through `others`."""
    found = EMPTY
    for start in singles(others):
        if outside := subgraph.around(start) & ~others & ~found:
            found |= outside & tours.next_steps(subgraph, others, start).get(others, EMPTY)
    return tours.with_edges(subgraph, others, found, others.bit_count() + 1) if induced else found
