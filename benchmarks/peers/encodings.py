"""Each work as a user of a solver would write it: clauses, and groups with an exact count."""

from dataclasses import dataclass, field

import networkx as nx

# A clause for each non-edge is the best encoding of cliques, until there are millions of them.
_MOST_VERTICES_FOR_NON_EDGES = 1000


@dataclass
class Encoding:
    """The variables from 1 to the number of elements are the selectors."""

    variables: int
    clauses: list
    exactly: list  # pairs of some literals and how many of them are true
    at_most_one: list = field(default_factory=list)


def encode(work):
    if work.problem == "path":
        return _by_position(work.data, nx.path_graph(work.k))
    if work.problem == "cycle":
        return _by_position(work.data, nx.cycle_graph(work.k))
    if work.problem == "clique" and work.elements > _MOST_VERTICES_FOR_NON_EDGES:
        return _by_position(work.data, nx.complete_graph(work.k))
    if work.problem == "clique":
        clauses = ([-u - 1, -v - 1] for u, v in nx.non_edges(work.data))
    elif work.problem == "dominating_set":
        clauses = [[u + 1 for u in (v, *work.data[v])] for v in work.data]
    else:
        clauses = work.data
    return Encoding(work.elements, clauses, [(list(range(1, work.elements + 1)), work.k)])


def _by_position(graph, shape):
    n, k = len(graph), len(shape)
    at = [[n * (position + 1) + vertex + 1 for vertex in graph] for position in range(k)]
    clauses = [[-vertex - 1, *(here[vertex] for here in at)] for vertex in graph]
    for position, here in enumerate(at):
        beside = [at[other] for other in shape[position]]
        for vertex in graph:
            clauses.append([-here[vertex], vertex + 1])
            clauses += [[-here[vertex], *(there[u] for u in graph[vertex])] for there in beside]
    once = [[here[vertex] for here in at] for vertex in graph]
    return Encoding(n * (k + 1), clauses, [(here, 1) for here in at], once)
