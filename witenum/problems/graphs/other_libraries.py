"""Graphs of igraph, SciPy and pandas, which are told by their classes so that none is imported."""

import sys
from collections import Counter
from typing import Any

from witenum.core.edges import EdgeList
from witenum.core.inputs import NamedGraph
from witenum.core.universe import missing_values
from witenum.errors import InputError
from witenum_oracles.graph import Digraph, Graph


def converted(graph: Any) -> Any:
    """A `NamedGraph` for one of theirs. Anything else stays as it is."""
    classes = {(kind.__module__.split("._")[0], kind.__name__) for kind in type(graph).__mro__}
    if ("igraph", "Graph") in classes:
        return _from_igraph(graph)
    if any(module == "scipy.sparse" for module, _ in classes):
        return _from_sparse(graph)
    return unframed(graph)


def unframed(graph: Any) -> Any:
    """A DataFrame as a `NamedGraph`. That is slow, so a problem does it first, and keeps that."""
    if not isinstance(graph, getattr(sys.modules.get("pandas"), "DataFrame", ())):
        return graph
    from witenum.formats.tables.frames import from_frame  # It loads the readers of tables.

    return from_frame(graph)


def edge_list(graph: Any, directed: bool) -> EdgeList:
    """Of one of theirs, or of a `NamedGraph`. A matrix's entries are its "weight"."""
    if hasattr(type(graph), "es"):
        values = {key: graph.es[key] for key in graph.es.attributes()}
        has_twins = graph.has_multiple() or (graph.is_directed() and not directed)
        return EdgeList(graph.get_edgelist(), values, range(graph.ecount()) if has_twins else None)
    if isinstance(graph, NamedGraph):
        # A format that can't repeat an edge, such as graph6, keeps no list.
        return graph.edge_list or EdgeList(graph.graph.edges(), {}, is_from_a_file=True)
    entries = graph.tocsr().tocoo()
    ends = zip(entries.row.tolist(), entries.col.tolist(), strict=True)
    weights = {pair: each for pair, each in zip(ends, entries.data.tolist(), strict=True) if each}
    if not directed and all(weights.get(pair[::-1]) == each for pair, each in weights.items()):
        weights = {pair: each for pair, each in weights.items() if pair[0] <= pair[1]}
    return EdgeList(list(weights), {"weight": list(weights.values())})


def _from_igraph(graph: Any) -> NamedGraph:
    import numpy as np

    order = graph.vcount()
    attributes = {key: graph.vs[key] for key in graph.vs.attributes()}
    names = attributes.get("name", range(order))
    if "name" in attributes and order:
        [(name, uses)] = Counter(names).most_common(1)
        advice = "give each a name of its own, or number them all with del g.vs['name']"
        if None in names or missing_values(names):
            raise InputError(f"some of the graph's vertices have no name; {advice}")
        if uses > 1:
            raise InputError(f"{uses} of the graph's vertices are called {name!r}; {advice}")
    tails, heads = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2).T
    rest: dict[str, Any] = {"edge_keys": graph.es.attributes(), "has_loops": (tails == heads).any()}
    if not graph.is_directed():
        return NamedGraph(names, Graph.from_edges(order, tails, heads), attributes, **rest)
    arcs = Digraph.from_arcs(order, tails, heads)
    return NamedGraph(names, arcs.undirected, attributes, directed=True, arcs=arcs, **rest)


def _from_sparse(matrix: Any) -> NamedGraph:
    """Each entry that isn't zero is an arc from its row to its column."""
    order = matrix.shape[0]
    if matrix.shape != (order, order):
        shape = " by ".join(map(str, matrix.shape))
        raise InputError(f"a graph's matrix is square, but this is {shape}")
    tails, heads = (ends.astype("int32") for ends in matrix.tocsr().nonzero())
    arcs = Digraph.from_arcs(order, tails, heads)
    one_way = arcs.edge_count < 2 * arcs.undirected.edge_count
    loops = bool((tails == heads).any())
    return NamedGraph(range(order), arcs.undirected, {}, one_way, one_way, arcs, has_loops=loops)
