"""Covers, independent sets and shapes in graphs."""

import math
import random
from functools import partial

import igraph
import networkx as nx

import witenum
from benchmarks.floor_jobs import Job, same_sets
from benchmarks.peers.clause_scripts import cost_by_highs, costs_by_rc2, models
from benchmarks.peers.graph_libraries import with_igraph
from benchmarks.works import Work
from witenum import problems

CLAUSES = {
    problems.vertex_cover: lambda g: [[u + 1, v + 1] for u, v in g.edges],
    problems.dominating_set: lambda g: [[u + 1 for u in (v, *g[v])] for v in g],
    problems.independent_set: lambda g: [[-u - 1, -v - 1] for u, v in g.edges],
}
OPTIMIZERS = {"RC2": costs_by_rc2, "HiGHS": cost_by_highs}


def listed(problem, *given, **selection):
    return lambda: list(witenum.witnesses(problem(*given, **selection)))


def smallest(name, problem, graph, peer):
    def theirs():
        return OPTIMIZERS[peer](CLAUSES[problem](graph), {v + 1: 1 for v in range(len(graph))})

    def ours():
        return [len(witenum.find(problem(graph, up_to=math.inf)))]

    return Job(f"A smallest {name}", peer, ours, theirs)


def cheapest(name, problem, graph, weights, peer, limit=1):
    def theirs():
        more = {"limit": limit} if limit > 1 else {}
        numbered = {v + 1: weight for v, weight in enumerate(weights)}
        return OPTIMIZERS[peer](CLAUSES[problem](graph), numbered, **more)

    def ours():
        costs = dict(enumerate(weights))
        run = witenum.best(problem(graph, up_to=math.inf), minimize=costs, limit=limit)
        return [cost for _, cost in run]

    return Job(name, peer, ours, theirs)


def of_one_size(name, problem, graph, size):
    def theirs():
        found = models(CLAUSES[problem](graph), len(graph), at_most=size, exactly=True)
        return [[each - 1 for each in model] for model in found]

    return Job(name, "a blocking loop", listed(problem, graph, size), theirs, same_sets)


def power_grid(order, seed):
    """A tree with a few short cuts."""
    graph, rng = nx.random_labeled_tree(order, seed=seed), random.Random(seed)
    for v in rng.sample(range(order), order // 3):
        graph.add_edge(v, rng.choice(list(nx.single_source_shortest_path_length(graph, v, 4))[1:]))
    return graph


def in_igraph(graph):
    return igraph.Graph(len(graph), list(graph.edges))


def jobs(seed):
    rng, grid = random.Random(seed), power_grid(4000, seed)
    cover, dominating, independent = CLAUSES
    tree, sparse = nx.random_labeled_tree(3000, seed=seed), nx.gnm_random_graph(300, 450, seed)
    weights = [rng.randint(1, 100) for _ in range(4000)]
    yield smallest("vertex cover of a tree", cover, tree, "HiGHS")
    yield smallest("vertex cover of a power grid", cover, grid, "HiGHS")
    yield smallest("dominating set of a power grid", dominating, grid, "HiGHS")
    yield smallest("dominating set of a tree", dominating, tree, "RC2")
    yield smallest(
        "dominating set of G(80, 0.08)", dominating, nx.gnp_random_graph(80, 0.08, seed), "HiGHS"
    )
    yield smallest("vertex cover of G(60, 0.2)", cover, nx.gnp_random_graph(60, 0.2, seed), "RC2")
    yield cheapest("The lightest cover of a power grid", cover, grid, weights, "HiGHS")
    yield cheapest(
        "The 10 lightest dominating sets of a tree", dominating, tree, weights[:3000], "RC2", 10
    )
    gains = [-weight for weight in weights[:300]]
    yield cheapest("The heaviest independent set", independent, sparse, gains, "HiGHS")
    yield cheapest("The largest independent set", independent, grid, [-1] * len(grid), "HiGHS")
    for name, problem, graph in (
        ("vertex covers", cover, nx.gnm_random_graph(40, 100, seed)),
        ("dominating sets", dominating, nx.gnm_random_graph(32, 64, seed)),
    ):
        [size] = costs_by_rc2(CLAUSES[problem](graph), {v + 1: 1 for v in graph})
        yield of_one_size(f"All smallest {name}", problem, graph, size)

    dense, clustered = (
        nx.gnp_random_graph(150, 0.4, seed),
        nx.powerlaw_cluster_graph(400, 3, 0.5, seed),
    )
    for shape, size, graph in (("clique", 5, dense), ("cycle", 5, clustered), ("path", 5, grid)):
        theirs = partial(with_igraph, Work(shape, size, "", graph))
        ours = listed(getattr(problems, shape), graph, size)
        yield Job(f"All {size}-{shape}s", "igraph", ours, theirs, same_sets)
    ours = listed(problems.clique, dense, maximal=True)
    yield Job(
        "All maximal cliques", "igraph", ours, lambda: in_igraph(dense).maximal_cliques(), same_sets
    )
    house = nx.house_graph()
    yield Job(
        "All houses",
        "igraph",
        listed(problems.pattern, clustered, house),
        lambda: set(map(frozenset, in_igraph(clustered).get_subisomorphisms_vf2(in_igraph(house)))),
        same_sets,
    )
