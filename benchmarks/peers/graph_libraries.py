"""igraph and networkx. They list paths and cycles, so a set must remove the repeats."""

from itertools import takewhile

import igraph
import networkx as nx


def with_igraph(work):
    # The quickest way in that we found; `Graph.from_networkx` is slower.
    graph, k = igraph.Graph(len(work.data), list(work.data.edges)), work.k
    if work.problem == "clique":
        return graph.cliques(k, k)
    if work.problem == "cycle":
        return set(map(frozenset, graph.simple_cycles(min=k, max=k)))
    found = set()
    for start in range(len(work.data) - 1):
        ends = range(start + 1, len(work.data))
        # Naming the ends halves the paths, but costs a pass over the vertices for each start.
        ends = ends if len(work.data) <= 1000 else None
        found.update(map(frozenset, graph.get_all_simple_paths(start, ends, k - 1, k - 1)))
    return found


def with_networkx(work):
    graph, k = work.data, work.k
    if work.problem == "clique":
        small = takewhile(lambda clique: len(clique) <= k, nx.enumerate_all_cliques(graph))
        return [clique for clique in small if len(clique) == k]
    if work.problem == "cycle":
        return {frozenset(cycle) for cycle in nx.simple_cycles(graph, k) if len(cycle) == k}
    return {
        frozenset(path)
        for start in graph
        for path in nx.all_simple_paths(graph, start, range(start + 1, len(graph)), k - 1)
        if len(path) == k
    }
