"""Paths."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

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
from witenum_oracles.avoidance import ending_with_the_elements
from witenum_oracles.color_coding import color_coding_backend, largest_colored
from witenum_oracles.model import Model
from witenum_oracles.native import native_paths
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.sieve import LARGEST_SIEVED, path_sieve
from witenum_oracles.solvers import solver_backends
from witenum_oracles.subsets import EMPTY, Subset


@listed(
    "path",
    reads=Kind.GRAPH,
    noun="vertex set",
    summary="vertices that one path runs through",
    example="-k 4",
    flags=(Flag("--induced", "induced", "only paths with no other edge among their vertices"),),
)
def path(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    induced: bool = False,
) -> Problem:
    """Sets of vertices that one path runs through; if `induced`, with no other edge among them.

    A set is one witness, however many paths it has. `explain` gives one of them, in order.

    >>> import networkx as nx, witenum
    >>> paths = path(nx.Graph(["ac", "cb", "bd"]), k=4)
    >>> paths.explain(["a", "b", "c", "d"])
    ('a', 'c', 'b', 'd')
    """
    universe, graph = indexed(g)
    induced = bool(induced)
    encoding = ConnectedEncoding(graph, partial(_encode, induced))
    selection = Selection.of(universe, k, up_to, minimal, containing)
    backends = [native_paths(graph, induced), *solver_backends(encoding, "minicard")]
    if not induced:
        colored = color_coding_backend(graph, closed=False)
        backends.append(limited(colored, largest_colored(graph), selection, graph.order))
        backends.append(limited(path_sieve(graph), LARGEST_SIEVED, selection, graph.order))
    return FixedProblem(
        Definition(
            universe,
            selection,
            ending_with_the_elements(graph.order, backends),
            partial(is_tour, graph, closed=False, induced=induced),
            partial(in_order, universe, graph, closed=False),
            identity=("path", graph, induced),
        )
    )


def _encode(induced: bool, patch: Patch, size: int, checkpoint: Checkpoint) -> Model:
    # A path can be read from either end, so let the anchor lie in its first half.
    middle = (size - 1) // 2
    options = [
        [
            vertex
            for vertex, depth in enumerate(patch.depths)
            if depth <= max(position, middle - position)
            if position <= middle or vertex != patch.anchor
        ]
        for position in range(size)
    ]
    model = encode_tour(patch, options, checkpoint, closed=False, induced=induced)
    if 1 < size <= LARGEST_COMPLETED:
        model.completions = partial(_completions, patch, induced)
    return model


def _completions(patch: Patch, induced: bool, others: Subset) -> Subset:
    """The vertices that lengthen a path through `others`, or join two that share them out."""
    onward = next_steps(patch, others, others)
    found = onward.get(others, EMPTY)
    for part, neighbors in onward.items():
        found |= neighbors & onward.get(others ^ part, EMPTY)
    found &= ~others
    return with_edges(patch, others, found, others.bit_count()) if induced else found
