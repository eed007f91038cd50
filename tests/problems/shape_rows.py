"""The table's rows for paths, cycles and the other subgraph shapes."""

from functools import partial
from itertools import combinations, pairwise, permutations

import networkx as nx

from tests.problems.table import Instance, of_fixed_size, on_graphs, random_graph
from witenum import problems


def is_connected(graph, vertices):
    return bool(vertices) and nx.is_connected(graph.subgraph(vertices))


def is_path(graph, vertices):
    return is_connected(graph, vertices) and any(
        all(graph.has_edge(*pair) for pair in pairwise(order)) for order in permutations(vertices)
    )


def is_cycle(graph, vertices):
    if len(vertices) < 3:
        return False
    first, *others = vertices
    return any(
        all(graph.has_edge(*pair) for pair in pairwise([first, *order, first]))
        for order in permutations(others)
    )


def degrees(graph, vertices):
    return [sum(u in vertices for u in graph[v]) for v in vertices]


def is_induced_path(graph, vertices):
    found = degrees(graph, vertices)
    return is_connected(graph, vertices) and max(found) <= 2 and min(found) < 2


def is_induced_cycle(graph, vertices):
    return set(degrees(graph, vertices)) == {2} and is_connected(graph, vertices)


def is_regular(graph, vertices):
    return len(set(degrees(graph, vertices))) == 1


def is_homogeneous(graph, vertices):
    return bool(vertices) and len({graph.has_edge(*pair) for pair in combinations(vertices, 2)}) < 2


def motif(rng, n):
    graph = random_graph(rng, n)
    colors = {vertex: rng.choice("aabbc") for vertex in graph}
    wanted = sorted(rng.choices("ab", k=rng.randint(1, 4)))
    make = of_fixed_size(len(wanted), partial(problems.motif, graph, colors, wanted))

    def holds(vertices):
        return sorted(map(colors.get, vertices)) == wanted and is_connected(graph, vertices)

    return Instance(list(graph), make, holds, len(wanted))


ROWS = {
    "path": on_graphs(problems.path, is_path),
    "induced path": on_graphs(problems.path, is_induced_path, induced=True),
    "cycle": on_graphs(problems.cycle, is_cycle),
    "induced cycle": on_graphs(problems.cycle, is_induced_cycle, induced=True),
    "connected": on_graphs(problems.connected, is_connected),
    "motif": motif,
    "regular": on_graphs(problems.regular, is_regular),
    "clique_or_independent_set": on_graphs(problems.clique_or_independent_set, is_homogeneous),
}
