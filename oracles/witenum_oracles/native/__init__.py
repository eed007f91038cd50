"""The `native` back end: compiled searches, loaded only when an oracle is built.

A witness of a shape is a set of vertices, and never the empty one. `kernel.py` says what a kernel
is, and `oracle.py` makes an oracle of any of them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, Oracle, Scope

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph
    from witenum_oracles.native.oracle import Searches

_SetUp: TypeAlias = Callable[[Scope, Checkpoint], "Searches"]

# The clique kernel is much the faster for independent sets, but it needs the complement. That is
# built if it has no more than this many edges, or than so many times the graph's own.
_SMALL_COMPLEMENT = 500_000
_COMPLEMENT_TO_GRAPH = 10


def native_cliques(graph: Graph) -> Backend:
    return _backend(graph.order, partial(_cliques, graph))


def native_independent_sets(graph: Graph) -> Backend:
    return _backend(graph.order, partial(_independent_sets, graph))


def native_paths(graph: Graph, induced: bool = False) -> Backend:
    """A single vertex is a path."""
    return _backend(graph.order, partial(_paths, graph, induced))


def native_cycles(graph: Graph, induced: bool = False) -> Backend:
    """A cycle has three vertices or more."""
    return _backend(graph.order, partial(_cycles, graph, induced))


def native_patterns(graph: Graph, pattern: Graph, induced: bool = False) -> Backend:
    """The pattern need not be connected."""
    return _backend(graph.order, partial(_patterns, graph, pattern, induced))


def native_connected(graph: Graph) -> Backend:
    return _backend(graph.order, partial(_connected, graph))


def native_motifs(graph: Graph, colors: Sequence[int], motif: Sequence[int]) -> Backend:
    """`colors` has a number for each vertex, and `motif` one for each vertex of a witness."""
    return _backend(graph.order, partial(_motifs, graph, colors, motif))


def native_clauses(variables: int, clauses: Sequence[Sequence[int]]) -> Backend:
    """The sets of true variables that satisfy the clauses. Element i is the variable i + 1.

    Every variable is an element: none can be projected away. The search branches on a violated
    clause and bounds how many more variables must be true, which solvers do badly. So it wins on
    dominating sets, covers and hitting sets, and on formulas with few true variables. But it learns
    nothing from a conflict, and can be exponentially slower than `sat` on a formula with negative
    literals once the size is above about 20. Its `any_from` is weak: borrow that of `sat`.
    """
    return _backend(variables, partial(_clauses, variables, clauses))


def _backend(elements: int, set_up: _SetUp) -> Backend:
    build = partial(_build, elements, set_up)
    return Backend(
        "native", EVERY_ABILITY, build, any_from=partial(_any_from, elements), threaded=True
    )


def _build(elements: int, set_up: _SetUp, scope: Scope, checkpoint: Checkpoint) -> Oracle:
    from witenum_oracles.native.oracle import KernelOracle

    return KernelOracle(set_up(scope, checkpoint), elements, scope, checkpoint)


def _any_from(elements: int, scope: Scope, checkpoint: Checkpoint) -> bool:
    from witenum_oracles.native.oracle import avoided_elements

    avoided = avoided_elements(scope)
    return not scope.holding & avoided and elements - avoided.bit_count() >= scope.size


def _cliques(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    from witenum_oracles.native.cliques import CliqueSearches

    return CliqueSearches(graph, scope)


def _independent_sets(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    from witenum_oracles.native.layouts import edgeless_layout
    from witenum_oracles.native.patterns import PatternSearches

    non_edges = graph.order * (graph.order - 1) // 2 - graph.edge_count
    if non_edges <= max(_SMALL_COMPLEMENT, _COMPLEMENT_TO_GRAPH * graph.edge_count):
        return _cliques(graph.complement, scope, checkpoint)
    return PatternSearches(graph, edgeless_layout(scope.size), True, scope.size)


def _paths(graph: Graph, induced: bool, scope: Scope, checkpoint: Checkpoint) -> Searches:
    from witenum_oracles.native.layouts import path_layout
    from witenum_oracles.native.patterns import PatternSearches

    return PatternSearches(graph, path_layout(scope.size), induced, scope.size)


def _cycles(graph: Graph, induced: bool, scope: Scope, checkpoint: Checkpoint) -> Searches:
    from witenum_oracles.native.layouts import cycle_layout
    from witenum_oracles.native.patterns import PatternSearches

    if scope.size == 3:
        return _cliques(graph, scope, checkpoint)
    return PatternSearches(graph, cycle_layout(scope.size), induced, scope.size)


def _patterns(
    graph: Graph, pattern: Graph, induced: bool, scope: Scope, checkpoint: Checkpoint
) -> Searches:
    from witenum_oracles.native.layouts import pattern_layout
    from witenum_oracles.native.patterns import PatternSearches

    return PatternSearches(graph, pattern_layout(pattern, checkpoint), induced, scope.size)


def _connected(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    return _motifs(graph, [0] * graph.order, [0] * scope.size, scope, checkpoint)


def _motifs(
    graph: Graph, colors: Sequence[int], motif: Sequence[int], scope: Scope, checkpoint: Checkpoint
) -> Searches:
    from witenum_oracles.native.connected import ConnectedSearches

    return ConnectedSearches(graph, colors, motif, scope.size)


def _clauses(
    variables: int, clauses: Sequence[Sequence[int]], scope: Scope, checkpoint: Checkpoint
) -> Searches:
    from witenum_oracles.native.clauses import ClauseSearches

    return ClauseSearches(variables, clauses, scope, checkpoint)
