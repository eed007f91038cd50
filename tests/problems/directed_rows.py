"""The table's rows for directed and labeled problems, against networkx's matchers."""

from dataclasses import replace
from functools import partial
from itertools import product

import networkx as nx

from tests.problems.table import LABELS, Instance, of_fixed_size, random_graph
from witenum import problems
from witenum.problems.problem import FixedProblem, definition_of


def random_digraph(rng, n):
    """With loops, and with arcs both ways."""
    graph = nx.empty_graph(rng.sample(LABELS, n), nx.DiGraph)
    chance = rng.choice([0.2, 0.3, 0.4, 0.5, 0.7, 1])
    graph.add_edges_from([arc for arc in product(graph, graph) if rng.random() < chance])
    return graph


def without_loops(graph):
    graph = graph.copy()
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def carries(graph, shape, induced, vertices):
    def agree(have, wanted):
        return "kind" not in wanted or have.get("kind") == wanted["kind"]

    if len(vertices) != len(shape):
        return False
    kind = nx.isomorphism.DiGraphMatcher if graph.is_directed() else nx.isomorphism.GraphMatcher
    matcher = kind(without_loops(graph.subgraph(vertices)), shape, agree)
    return matcher.subgraph_is_isomorphic() if induced else matcher.subgraph_is_monomorphic()


def tour(rng, n, closed, induced):
    graph = random_digraph(rng, n)
    constructor, shape = (
        (problems.cycle, nx.cycle_graph) if closed else (problems.path, nx.path_graph)
    )

    def make(**selection):
        made = definition_of(constructor(graph, directed=True, induced=induced, **selection))
        # The sieve is there only to say why it can't serve.
        backends = tuple(backend for backend in made.backends if backend.name != "sieve")
        return FixedProblem(replace(made, backends=backends))

    def holds(vertices):
        size = len(vertices)
        return size > closed and carries(graph, shape(size, nx.DiGraph), induced, vertices)

    return Instance(list(graph), make, holds)


def pattern(rng, n, induced, directed, labeled):
    draw = random_digraph if directed else random_graph
    graph, shape = draw(rng, n), without_loops(draw(rng, rng.choice([1, 2, 3, 3, 4, 4])))
    for each, share in [(graph, 0.9), (shape, rng.choice([0.4, 1]))] if labeled else []:
        having = [vertex for at, vertex in enumerate(each) if not at or rng.random() < share]
        nx.set_node_attributes(each, {vertex: rng.choice("aaab") for vertex in having}, "kind")
    keywords = {"directed": directed, "labels": "kind" if labeled else None}
    make = of_fixed_size(len(shape), partial(problems.pattern, graph, shape, induced, **keywords))
    return Instance(list(graph), make, partial(carries, graph, shape, induced), len(shape))


ROWS = {
    "induced " * induced + name: partial(row, induced=induced)
    for induced in (False, True)
    for name, row in {
        "directed path": partial(tour, closed=False),
        "directed cycle": partial(tour, closed=True),
        "directed pattern": partial(pattern, directed=True, labeled=False),
        "labeled pattern": partial(pattern, directed=False, labeled=True),
        "directed labeled pattern": partial(pattern, directed=True, labeled=True),
    }.items()
}
