"""Which kernel searches for each kind of witness."""

from collections.abc import Sequence

from witenum_oracles.graph import Digraph, Graph
from witenum_oracles.native import families, layouts
from witenum_oracles.native.clause_kernel import Clauses
from witenum_oracles.native.clauses import ClauseSearches
from witenum_oracles.native.cliques import CliqueSearches
from witenum_oracles.native.connected import ConnectedSearches
from witenum_oracles.native.cycles import CycleSearches
from witenum_oracles.native.hitting import HittingSearches
from witenum_oracles.native.maximal_cliques import MaximalCliqueSearches
from witenum_oracles.native.oracle import Searches
from witenum_oracles.native.patterns import PatternSearches
from witenum_oracles.protocols import Checkpoint, Scope

# The clique kernel is much the faster for independent sets, but it needs the complement. That is
# built if it has no more than this many edges, or than so many times the graph's own.
_SMALL_COMPLEMENT = 500_000
_COMPLEMENT_TO_GRAPH = 10


def cliques(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    return CliqueSearches(graph, scope)


def independent_sets(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    if graph.non_edge_count <= max(_SMALL_COMPLEMENT, _COMPLEMENT_TO_GRAPH * graph.edge_count):
        return CliqueSearches(graph.complement, scope)
    return PatternSearches(graph, layouts.edgeless_layout(scope.size), True, scope.size)


def paths(graph: Graph, induced: bool, scope: Scope, checkpoint: Checkpoint) -> Searches:
    """A single vertex is a path."""
    layout = layouts.path_layout(scope.size, _kind_of_step(graph))
    return PatternSearches(graph, layout, induced, scope.size)


def cycles(graph: Graph, induced: bool, scope: Scope, checkpoint: Checkpoint) -> Searches:
    """A cycle has three vertices or more, and a directed one two or more."""
    if scope.size == 3 and not isinstance(graph, Digraph):
        return CliqueSearches(graph, scope)
    layout = layouts.cycle_layout(scope.size, _kind_of_step(graph))
    return PatternSearches(graph, layout, induced, scope.size)


def _kind_of_step(graph: Graph) -> int:
    return layouts.FORWARD if isinstance(graph, Digraph) else layouts.BOTH_WAYS


def patterns(
    graph: Graph, pattern: Graph, induced: bool, scope: Scope, checkpoint: Checkpoint
) -> Searches:
    """The pattern need not be connected."""
    return PatternSearches(graph, layouts.pattern_layout(pattern, checkpoint), induced, scope.size)


def labeled_patterns(
    graph: Graph,
    pattern: Graph,
    induced: bool,
    labels: Sequence[int],
    wanted: Sequence[int],
    scope: Scope,
    checkpoint: Checkpoint,
) -> Searches:
    """The graph's vertices have `labels`, and the pattern's match `wanted`, or any if negative."""
    layout = layouts.pattern_layout(pattern, checkpoint, wanted)
    return PatternSearches(graph, layout, induced, scope.size, labels)


def connected(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    return ConnectedSearches(graph, [0] * graph.order, [0] * scope.size, scope.size)


def motifs(
    graph: Graph, colors: Sequence[int], motif: Sequence[int], scope: Scope, checkpoint: Checkpoint
) -> Searches:
    """`colors` has a number for each vertex, and `motif` one for each vertex of a witness."""
    return ConnectedSearches(graph, colors, motif, scope.size)


def clauses(formula: Clauses, scope: Scope, checkpoint: Checkpoint) -> Searches:
    """The sets of true variables that satisfy the clauses. Element i is the variable i + 1.

    Every variable is an element: none can be projected away. The search branches on a violated
    clause and bounds how many more variables must be true, which solvers do badly. So it wins on
    dominating sets, covers and hitting sets, and on formulas with few true variables. But it learns
    nothing from a conflict, and can be exponentially slower than `sat` on a formula with negative
    literals once the size is above about 20.
    """
    return ClauseSearches(formula, scope, checkpoint)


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


def maximal_cliques(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    return MaximalCliqueSearches(graph, scope)


def maximal_independent_sets(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    """They are the independent dominating sets, and the maximal cliques of the complement."""
    if graph.non_edge_count <= _COMPLEMENT_TO_GRAPH * graph.edge_count:
        return MaximalCliqueSearches(graph.complement, scope)
    sets = families.prepared(graph.order, families.closed_neighborhoods(graph), checkpoint)
    return HittingSearches(sets, scope, checkpoint, rivals=graph)


def chordless_cycles(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Searches:
    return CycleSearches(graph, scope)
