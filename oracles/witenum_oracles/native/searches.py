"""Which kernel searches for each kind of witness.

Each public name sets `Searches` up, from a problem's arguments, a scope and a checkpoint.
"""

from collections.abc import Sequence

import numpy as np

from witenum_oracles.graph import Digraph, Graph, Terminals
from witenum_oracles.native import families, layouts
from witenum_oracles.native.arcs import flags_of
from witenum_oracles.native.clauses import ClauseSearches
from witenum_oracles.native.cliques import CliqueSearches
from witenum_oracles.native.connected import ConnectedSearches
from witenum_oracles.native.cuts import CutSearches
from witenum_oracles.native.cycles import CycleSearches
from witenum_oracles.native.hitting import HittingSearches
from witenum_oracles.native.kernel import Flags
from witenum_oracles.native.maximal_cliques import MaximalCliqueSearches
from witenum_oracles.native.oracle import Searches
from witenum_oracles.native.patterns import EdgePatternSearches, PatternSearches
from witenum_oracles.native.routes import RouteSearches
from witenum_oracles.protocols import Checkpoint, Scope

# The clique kernel is much the faster for independent sets, but it needs the complement. That is
# built if it has no more than this many edges, or than so many times the graph's own.
_SMALL_COMPLEMENT = 500_000
_COMPLEMENT_TO_GRAPH = 10

chordless_cycles = CycleSearches
clauses = ClauseSearches
cliques = CliqueSearches
maximal_cliques = MaximalCliqueSearches
minimal_cuts = CutSearches
routes = RouteSearches


def independent_sets(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    if graph.non_edge_count <= max(_SMALL_COMPLEMENT, _COMPLEMENT_TO_GRAPH * graph.edge_count):
        return CliqueSearches(graph.complement, scope, checkpoint)
    return PatternSearches(graph, layouts.edgeless_layout(scope.size), True, scope.size)


def paths(graph: Graph, induced: bool, scope: Scope, checkpoint: Checkpoint) -> Searches:
    """A single vertex is a path."""
    layout = layouts.path_layout(scope.size, _kind_of_step(graph))
    return PatternSearches(graph, layout, induced, scope.size)


def cycles(graph: Graph, induced: bool, scope: Scope, checkpoint: Checkpoint) -> Searches:
    """A cycle has three vertices or more, and a directed one two or more."""
    if scope.size == 3 and not isinstance(graph, Digraph):
        return CliqueSearches(graph, scope, checkpoint)
    layout = layouts.cycle_layout(scope.size, _kind_of_step(graph))
    return PatternSearches(graph, layout, induced, scope.size)


def _kind_of_step(graph: Graph) -> int:
    return layouts.FORWARD if isinstance(graph, Digraph) else layouts.BOTH_WAYS


def paths_between(
    graph: Graph, induced: bool, terminals: Terminals, scope: Scope, checkpoint: Checkpoint
) -> Searches:
    """A place takes only the vertices that walks of the right lengths join to the terminals."""
    size = scope.size
    plays = np.ones((size, graph.order), np.bool_)
    for rows, arcs, ends in zip(
        (plays, plays[::-1]), (graph, graph.reverse), terminals, strict=True
    ):
        reached = flags_of(ends, graph.order)
        for row in rows:
            checkpoint()
            row &= reached
            reached = np.bincount(arcs.targets[row.repeat(arcs.degrees)], minlength=len(row)) > 0
    layout = layouts.path_layout(size, _kind_of_step(graph))
    layout = layout._replace(above=np.full(size, layouts.NOWHERE), label=np.arange(size))
    return PatternSearches(graph, layout, induced, size, plays)


def patterns(
    graph: Graph,
    pattern: Graph,
    induced: bool,
    plays: Flags | None,
    layers: Sequence[tuple[Graph, Graph]],
    scope: Scope,
    checkpoint: Checkpoint,
) -> Searches:
    """The pattern need not be connected.

    `plays` has a row for each of its vertices: which of the graph's may stand for it. Each layer
    has the graph's edges with some label, and the pattern's edges that need that label.
    """
    layout = layouts.pattern_layout(pattern, checkpoint, _labels(plays), [p for _, p in layers])
    return PatternSearches(graph, layout, induced, scope.size, plays, [g for g, _ in layers])


def edge_patterns(
    graph: Graph, pattern: Graph, plays: Flags, scope: Scope, checkpoint: Checkpoint
) -> Searches:
    """Both are subdivided, so every copy is induced. The size must be the pattern's edges."""
    layout = layouts.pattern_layout(pattern, checkpoint, _labels(plays))
    return EdgePatternSearches(graph, layout, True, pattern.order, plays)


def _labels(plays: Flags | None) -> list[int]:
    """For each row, the first that equals it."""
    rows = [] if plays is None else [row.tobytes() for row in plays]
    return [rows.index(row) for row in rows]


def connected(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    return ConnectedSearches(graph, [0] * graph.order, [0] * scope.size, scope.size)


def motifs(
    graph: Graph, colors: Sequence[int], motif: Sequence[int], scope: Scope, checkpoint: Checkpoint
) -> Searches:
    """`colors` has a number for each vertex, and `motif` one for each vertex of a witness."""
    return ConnectedSearches(graph, colors, motif, scope.size)


def minimal_hitting_sets(
    elements: int,
    rows: Sequence[Sequence[int]],
    kept: list[families.Sets],
    scope: Scope,
    checkpoint: Checkpoint,
) -> Searches:
    """The rows hold numbers below `elements`. They may repeat, and lie inside one another.

    Indexing them can take longer than a search. So the first search leaves its index in `kept`.
    """
    if not kept:
        kept.append(families.prepared(elements, families.as_lists(rows, checkpoint), checkpoint))
    return HittingSearches(kept[0], scope, checkpoint)


def minimal_dominating_sets(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    sets = families.prepared(graph.order, families.closed_neighborhoods(graph), checkpoint)
    return HittingSearches(sets, scope, checkpoint)


def minimal_vertex_covers(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    sets = families.prepared(graph.order, families.edges(graph), checkpoint)
    return HittingSearches(sets, scope, checkpoint)


def maximal_independent_sets(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    """They are the independent dominating sets, and the maximal cliques of the complement."""
    if graph.non_edge_count <= _COMPLEMENT_TO_GRAPH * graph.edge_count:
        return MaximalCliqueSearches(graph.complement, scope, checkpoint)
    sets = families.prepared(graph.order, families.closed_neighborhoods(graph), checkpoint)
    return HittingSearches(sets, scope, checkpoint, rivals=graph)
