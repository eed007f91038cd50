"""Cycles."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from witenum.definition import Definition, Selection
from witenum.inputs import Kind
from witenum.problem import FixedProblem, Problem
from witenum.problems.catalog import Flag, listed
from witenum.problems.graph_input import AnyGraph, indexed
from witenum.problems.locality import ConnectedEncoding, Patch
from witenum.problems.shapes.limits import limited
from witenum.problems.shapes.tours import (
    LARGEST_COMPLETED,
    encode_tour,
    in_order,
    is_tour,
    next_steps,
    with_edges,
)
from witenum.universe import Element
from witenum_oracles.color_coding import color_coding_backend, largest_colored
from witenum_oracles.model import Model
from witenum_oracles.native import native_cycles
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.solvers import solver_backends
from witenum_oracles.subsets import EMPTY, Subset, singles

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph


@listed(
    "cycle",
    reads=Kind.GRAPH,
    noun="vertex set",
    summary="vertices that one cycle runs through",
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
    universe, graph = indexed(g)
    # A chord cuts off a shorter cycle, and an induced cycle holds no other. So the search goes
    # straight to the minimal sets, and the run has nothing to sift.
    induced = bool(induced or minimal)
    selection = replace(Selection.of(universe, k, up_to, minimal, containing), minimal=False)
    if k is None and up_to is None:
        selection = replace(selection, sizes=range(_largest_block(graph) + 1))
    encoding = ConnectedEncoding(graph, partial(_encode, induced), _half, least_degree=2)
    backends = [native_cycles(graph, induced), *solver_backends(encoding, "minicard")]
    if not induced:
        colored = color_coding_backend(graph, closed=True)
        backends.append(limited(colored, largest_colored(graph), selection, graph.order))
    return FixedProblem(
        Definition(
            universe,
            selection,
            tuple(backends),
            partial(is_tour, graph, closed=True, induced=induced),
            partial(in_order, universe, graph, closed=True),
            identity=("cycle", graph, induced),
        )
    )


def _largest_block(graph: Graph) -> int:
    """A cycle lies in one biconnected component, so no larger size needs a search."""
    import networkx as nx

    return max(map(len, nx.biconnected_components(nx.Graph(graph.edges()))), default=0)


def _half(size: int) -> int:
    return size // 2


def _encode(induced: bool, patch: Patch, size: int, checkpoint: Checkpoint) -> Model:
    options = _options(patch, size) if size >= 3 else []
    model = encode_tour(patch, options, checkpoint, closed=True, induced=induced)
    if size <= LARGEST_COMPLETED:
        model.completions = partial(_completions, patch, induced)
    return model


def _options(patch: Patch, size: int) -> Sequence[Sequence[int]]:
    """The anchor stands first, so position p is p steps from it one way, and size - p the other."""
    if patch.anchor is None:
        return [range(patch.order)] * size
    walked = [{patch.anchor}]
    for _ in range(size - 1):
        walked.append({u for v in walked[-1] for u in patch.neighbors[v]} - walked[0])
    return [sorted(walked[position] & walked[-position]) for position in range(size)]


def _completions(patch: Patch, induced: bool, others: Subset) -> Subset:
    """The vertices that join the two ends of a path through `others`."""
    found = EMPTY
    for start in singles(others):
        if outside := patch.around(start) & ~others & ~found:
            found |= outside & next_steps(patch, others, start).get(others, EMPTY)
    return with_edges(patch, others, found, others.bit_count() + 1) if induced else found
