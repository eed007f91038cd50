"""Induced regular subgraphs."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

from witenum.definition import Definition, Selection
from witenum.inputs import Kind
from witenum.problem import FixedProblem, Problem
from witenum.problems.catalog import listed
from witenum.problems.graph_input import AnyGraph, indexed
from witenum.problems.shapes.single_vertices import minimal_at_one
from witenum.universe import Element
from witenum_oracles.model import Model, selector
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.ramsey import ramsey_backend
from witenum_oracles.solvers import solver_backends
from witenum_oracles.subsets import (
    Subset,
    members,
)

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph


@listed(
    "regular",
    reads=Kind.GRAPH,
    noun="vertex set",
    summary="vertices that induce equal degrees",
)
def regular(
    g: AnyGraph,
    k: int | None = None,
    *,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
) -> Problem:
    """Sets of one or more vertices that each have the same number of neighbors in the set.

    >>> import networkx as nx, witenum
    >>> witenum.count(regular(nx.cycle_graph(6), k=4)).value
    3
    """
    universe, graph = indexed(g)
    exact = solver_backends(_RegularEncoding(graph))
    return FixedProblem(
        Definition(
            universe,
            Selection.of(universe, k, up_to, minimal, containing),
            minimal_at_one(*exact, ramsey_backend(exact[0])),
            partial(_is_regular, graph),
            identity=("regular", graph),
        )
    )


def _is_regular(graph: Graph, subset: Subset) -> bool:
    return len(set(graph.induced(members(subset)).degrees.tolist())) == 1


@dataclass(frozen=True)
class _RegularEncoding:
    """A chosen vertex's chosen neighbors, and one shortfall that all share, add up to size - 1."""

    graph: Graph

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = Model(self.graph.order)
        if not size:
            model.clauses.append(())
            return model
        shortfall = [model.new_bool() for _ in range(size - 1)]
        model.clauses += [(earlier, -later) for earlier, later in pairwise(shortfall)]
        for vertex in range(self.graph.order):
            checkpoint()
            terms = [*map(selector, self.graph.neighbors(vertex).tolist()), *shortfall]
            model.add_sum(terms, low=size - 1, high=size - 1, when=selector(vertex))
        return model
