"""Connected sets of vertices."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from witenum.definition import Definition, Selection
from witenum.inputs import Kind
from witenum.problem import FixedProblem, Problem
from witenum.problems.catalog import listed
from witenum.problems.graph_input import AnyGraph, indexed
from witenum.problems.locality import ConnectedEncoding, Patch
from witenum.universe import Element
from witenum_oracles.avoidance import ending_with_the_elements
from witenum_oracles.model import Model, selector
from witenum_oracles.native import native_connected
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.solvers import solver_backends
from witenum_oracles.subsets import EMPTY, Subset, highest, members, single

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph


@listed("connected", reads=Kind.GRAPH, noun="vertex set", summary="vertices that are connected")
def connected(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
) -> Problem:
    """Sets of one or more vertices that induce a connected graph.

    >>> import networkx as nx, witenum
    >>> witenum.count(connected(nx.star_graph(5), k=3)).value
    10
    """
    universe, graph = indexed(g)
    encoding = ConnectedEncoding(graph, encode_connected)
    backends = [native_connected(graph), *solver_backends(encoding, "minicard")]
    return FixedProblem(
        Definition(
            universe,
            Selection.of(universe, k, up_to, minimal, containing),
            ending_with_the_elements(graph.order, backends),
            partial(is_connected, graph),
            identity=("connected", graph),
        )
    )


def is_connected(graph: Graph, subset: Subset) -> bool:
    unreached = set(members(subset))
    reached = [unreached.pop()] if unreached else []
    for vertex in reached:
        fresh = unreached.intersection(graph.neighbors(vertex).tolist())
        unreached -= fresh
        reached += fresh
    return bool(reached) and not unreached


def encode_connected(patch: Patch, size: int, checkpoint: Checkpoint) -> Model:
    """Every chosen vertex is within size - 1 steps of one root, along chosen vertices."""
    model = Model(patch.order)
    # For each vertex: a literal that is true only if it is chosen, and near enough so far.
    near: dict[int, int] = {}
    for steps in range(size):
        before, near = near, {}
        for vertex, depth in enumerate(patch.depths):
            if depth > steps:
                continue
            checkpoint()
            near[vertex] = selector(vertex) if steps == size - 1 else model.new_bool()
            model.clauses.append((-near[vertex], selector(vertex)))
            if steps:
                sources = [before[u] for u in (vertex, *patch.neighbors[vertex]) if u in before]
                model.clauses.append([-near[vertex], *sources])
        if not steps:
            model.add_sum(near.values(), low=1, high=1)
    model.clauses += [(-selector(v),) for v in range(patch.order) if v not in near]
    if not size:
        model.clauses.append(())
    if size > 1:
        model.completions = partial(joining, patch)
    return model


def joining(patch: Patch, others: Subset) -> Subset:
    """The vertices that are adjacent to every component of `others`."""
    found, left = ~others, others
    while left:
        fresh, border = single(highest(left)), EMPTY
        while fresh:
            left &= ~fresh
            border |= patch.around(fresh)
            fresh = border & left
        found &= border
    return found
