"""Cuts: sets of edges whose loss parts some vertices."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from witenum.core.universe import Element, abridged
from witenum.errors import InputError
from witenum.problems.catalog import listed
from witenum.problems.formulas.hitting_sets import work_to_load
from witenum.problems.graphs.edge_input import TERMINAL_FLAGS, EdgeInput, terminals_of
from witenum.problems.graphs.graph_input import DIRECTION_FLAGS, AnyGraph
from witenum.problems.problem import Problem
from witenum.problems.solver_rankings import rankings_in_turns
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.methods import solver_methods
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Multigraph, Terminals
from witenum_oracles.native import kernel_methods, native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members


@listed(
    "cut",
    "edges whose loss splits the graph, with none to spare",
    noun="cut",
    example="--up-to 2",
    flags=(*TERMINAL_FLAGS, *DIRECTION_FLAGS),
)
def cut(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    sources: Iterable[Element] | None = None,
    targets: Iterable[Element] | None = None,
    directed: bool | None = None,
) -> Problem:
    """Minimal sets of edges whose loss splits a component. The size may be left out.

    With `sources` and `targets`, their loss leaves no path from a source to a target. If
    `directed`, which needs both, those paths follow the arcs.

    >>> import networkx as nx, witenum
    >>> list(witenum.witnesses(cut(nx.lollipop_graph(4, 1), up_to=2)))
    [((3, 4),)]
    """
    if (sources is None) != (targets is None) or (directed and sources is None):
        wish = "directed=True" if directed else "a cut between vertices"
        raise InputError(f"{wish} needs both sources= and targets=")
    given = EdgeInput.of(g, directed, k, up_to, at_least, True, containing, excluding)
    vertices, graph, edges = given.universe.vertices, given.universe.graph, len(given.universe)
    terminals = None if sources is None else terminals_of(vertices, sources, targets)
    if both := terminals and sorted({*terminals.sources} & {*terminals.targets}):
        shown = abridged([vertices.elements[vertex] for vertex in both])
        raise InputError(f"sources= and targets= both name {shown}, so no cut can part them")
    cuts = _Cuts(graph, terminals)
    native = native_backend("minimal_cuts", edges, graph, terminals)
    backends = native, *solver_backends(cuts, any_size=True)
    methods = (
        *kernel_methods("minimal_cuts", edges, graph, terminals),
        *solver_methods(backends, work_to_load(10 * edges)),
        *rankings_in_turns(backends, edges, minimal=True),
    )
    return given.problem("cut", backends, cuts.parts, terminals, methods=methods)


@dataclass(frozen=True)
class _Cuts:
    """Those with edges to spare too."""

    graph: Multigraph
    terminals: Terminals | None

    def parts(self, edges: Subset, checkpoint: Checkpoint) -> bool:
        lost = members(edges)
        pairs = [([tail], [head]) for tail, head in self.graph.ends(lost)]
        for sources, targets in [self.terminals] if self.terminals else pairs:
            checkpoint()
            if not self._is_joined(sources, set(targets), set(lost)):
                return True
        return False

    def _is_joined(self, sources: Iterable[int], targets: set[int], lost: set[int]) -> bool:
        reached = list(sources)
        seen = set(reached)
        for vertex in reached:
            if vertex in targets:
                return True
            fresh = {head for edge, head in self._leaving[vertex] if edge not in lost} - seen
            seen |= fresh
            reached += fresh
        return False

    @cached_property
    def _leaving(self) -> list[list[tuple[int, int]]]:
        """For each vertex: the edges by which a path can leave it, and where they lead."""
        leaving: list[list[tuple[int, int]]] = [[] for _ in range(self.graph.order)]
        for edge, (tail, head) in enumerate(self.graph.ends(slice(None))):
            leaving[tail].append((edge, head))
            if not self.graph.directed:
                leaving[head].append((edge, tail))
        return leaving

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        """Some vertices are near, and each edge from one of those to any other is chosen."""
        model = Model(self.graph.edge_count)
        near = [model.new_bool() for _ in range(self.graph.order)]
        crossings = []
        for edge, pair in enumerate(self.graph.ends(slice(None))):
            checkpoint()
            tail, head = (near[end] for end in pair)
            model.clauses.append((-tail, head, selector(edge)))
            if not self.graph.directed:
                model.clauses.append((tail, -head, selector(edge)))
            if not self.terminals:
                crossings.append(crosses := model.new_bool())
                model.clauses += [(-crosses, tail), (-crosses, -head)]
        if self.terminals:
            model.clauses += [(near[vertex],) for vertex in self.terminals.sources]
            model.clauses += [(-near[vertex],) for vertex in self.terminals.targets]
        else:
            model.clauses.append(crossings)
        return model
