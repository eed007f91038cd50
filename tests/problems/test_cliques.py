import math
import pickle
from collections import Counter

import networkx as nx
import pytest

import witenum
from witenum import problems
from witenum.problems.problem import definition_of

each_backend = pytest.mark.parametrize("backend", ["native", "sat"])


def by_networkx(graph, k):
    return Counter(tuple(sorted(c)) for c in nx.enumerate_all_cliques(graph) if len(c) == k)


def test_auto_is_the_kernel():
    run = witenum.witnesses(problems.clique(nx.karate_club_graph(), k=3))
    assert (len(list(run)), run.backend, run.strategy) == (45, "native", "direct")


@each_backend
@pytest.mark.parametrize("k", range(1, 8))
def test_equals_networkx(backend, k):
    graph = nx.gnp_random_graph(40, 0.55, seed=k)
    listed = witenum.witnesses(problems.clique(graph, k), backend=backend)
    assert Counter(listed) == by_networkx(graph, k)


@pytest.mark.parametrize("n", [63, 64, 65, 66, 128, 129, 130, 200])
@pytest.mark.parametrize("k", [2, 3, 4, 5])
@pytest.mark.slow
def test_counts_across_word_boundaries(n, k):
    assert int(witenum.count(problems.clique(nx.complete_graph(n), k))) == math.comb(n, k)


@pytest.mark.slow
def test_many_batches_and_parts():
    graph = nx.gnp_random_graph(400, 0.45, seed=1)
    run = witenum.witnesses(problems.clique(graph, 3))
    listed = set(run)
    assert len(listed) == run.found == sum(nx.triangles(graph).values()) // 3
    assert all(
        a < b < c and b in graph[a] and c in graph[a] and c in graph[b] for a, b, c in listed
    )
    assert run.oracle_calls > 100


@each_backend
@pytest.mark.parametrize("k", [1, 2, 4, 6])
def test_every_set_and_no_set(backend, k):
    assert int(
        witenum.count(problems.clique(nx.complete_graph(6), k), backend=backend)
    ) == math.comb(6, k)
    assert witenum.find(problems.clique(nx.empty_graph(6), k + 1), backend=backend) is None


def test_large_cliques_are_pruned_by_coloring():
    # Without the bound there are 3^30 smaller cliques to try.
    assert witenum.find(problems.clique(nx.turan_graph(90, 30), 31), max_calls=300) is None


@pytest.mark.slow
def test_vertices_past_sixteen_bits():
    graph = nx.path_graph(70_000)
    graph.add_edges_from([(69_997, 69_999), (0, 2)])
    assert sorted(witenum.witnesses(problems.clique(graph, 3))) == [
        (0, 1, 2),
        (69_997, 69_998, 69_999),
    ]


def test_inclusion_on_a_large_sparse_graph():
    graph = nx.cycle_graph(1500)
    graph.add_edges_from([(0, 2), (700, 702)])
    run = witenum.witnesses(problems.clique(graph, 3), backend="sat", strategy="split")
    assert sorted(run) == [(0, 1, 2), (700, 701, 702)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_graphs_are_read_as_simple_and_undirected(kind):
    graph = kind([(1, 1), (1, 2), (2, 2), (2, 3), (3, 4), (4, 2), (2, 4), (2, 4)])
    assert list(witenum.witnesses(problems.clique(graph, 3))) == [(2, 3, 4)]
    assert int(witenum.count(problems.clique(graph, 2))) == 4


def test_views_and_later_changes():
    graph = nx.complete_graph(9)
    problem = problems.clique(graph.subgraph([7, 1, 4]), 3)
    graph.clear()
    assert [set(each) for each in witenum.witnesses(problem)] == [{1, 4, 7}]


def test_recipes_can_be_pickled():
    problem = problems.clique(nx.karate_club_graph(), 3)
    for backend in definition_of(problem).backends:
        assert int(witenum.count(pickle.loads(pickle.dumps(problem)), backend=backend.name)) == 45


def test_refuses_what_is_no_graph():
    with pytest.raises(witenum.InputError, match="expected a networkx graph, not a list"):
        problems.clique([(1, 2)], 2)
