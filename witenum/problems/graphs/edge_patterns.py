"""Copies of a pattern as sets of edges: the copies of its subdivision, in the graph's."""

from functools import partial
from typing import Any

from witenum.core.edges import EdgeUniverse
from witenum.errors import InputError
from witenum.problems.graphs.copies import Copies
from witenum.problems.graphs.edge_input import EdgeInput
from witenum.problems.graphs.labels import Labels
from witenum.problems.graphs.subdivision import SubdividedEncoding
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.graph import Multigraph
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset


def edge_pattern(
    given: EdgeInput, pattern: EdgeUniverse, of_vertices: Labels | None, labels: str | None
) -> Problem:
    import numpy as np

    graph, whole = given.universe.graph, pattern.graph
    of_edges = None if labels is None else Labels.of_edges(given.universe, pattern, labels)
    links = np.flatnonzero(whole.tails != whole.heads)
    shape = Multigraph(whole.order, whole.tails[links], whole.heads[links], whole.directed)
    if not (degrees := shape.simple.undirected.degrees).all():
        alone = pattern.vertices.elements[degrees.argmin()]
        raise InputError(f"with edges=True, the pattern's vertex {alone!r} must have an edge")
    edges = (of_edges or Labels.none(graph.edge_count, whole.edge_count)).matches()[links]
    vertices = (of_vertices or Labels.none(graph.order, shape.order)).matches()
    plays = np.zeros((shape.subdivided.order, graph.subdivided.order), np.bool_)
    plays[: len(links), : graph.edge_count] = edges
    plays[len(links) :, graph.edge_count :] = vertices
    copies = Copies(graph.subdivided, shape.subdivided, False, plays)
    native = native_backend("edge_patterns", graph.edge_count, copies.graph, copies.shape, plays)
    backends = native, *solver_backends(SubdividedEncoding(graph, copies.encode))
    check = partial(_is_copy, graph, copies)
    explain = partial(_mapping, given.universe, pattern, copies)
    return given.problem("pattern", backends, check, whole, of_vertices, of_edges, explain=explain)


def _is_copy(graph: Multigraph, copies: Copies, edges: Subset, checkpoint: Checkpoint) -> bool:
    return copies.check(graph.with_ends(edges), checkpoint)


def _mapping(graph: EdgeUniverse, pattern: EdgeUniverse, copies: Copies, edges: Subset) -> Any:
    return copies.mapping(pattern.vertices, graph.vertices, graph.graph.with_ends(edges))
