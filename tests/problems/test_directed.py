"""Directions and labels beyond the table's small graphs, and other libraries' graphs."""

import random
from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest
import scipy.sparse

import witenum
from witenum import InputError, problems
from witenum.problems.problem import definition_of

ACYCLIC = nx.DiGraph(["ab", "bc", "ac"])
SPARSE = nx.gnp_random_graph(24, 0.13, seed=3, directed=True)
exact_backends = pytest.mark.parametrize("backend", ["native", "sat"])


def sets(witnesses):
    return Counter(map(frozenset, witnesses))


def count(problem):
    return witenum.count(problem).value


def test_the_choice_of_directions():
    with pytest.warns(UserWarning, match="directed=True to follow them") as caught:
        assert count(problems.cycle(ACYCLIC, k=3)) == 1
    assert caught[0].filename == __file__
    assert count(problems.cycle(ACYCLIC, k=3, directed=False)) == 1
    assert count(problems.cycle(ACYCLIC, k=3, directed=True)) == 0
    assert count(problems.pattern(ACYCLIC, nx.cycle_graph(3), directed=False)) == 1
    with pytest.raises(InputError, match="the graph is undirected"):
        problems.path(nx.path_graph(3), k=2, directed=True)
    with pytest.raises(InputError, match="the pattern is undirected"):
        problems.pattern(ACYCLIC, nx.path_graph(2), directed=True)
    with pytest.raises(InputError, match="sieve back end can't follow directions"):
        witenum.find(problems.path(ACYCLIC, k=2, directed=True), backend="sieve")


@exact_backends
def test_cycles_agree_with_networkx(backend):
    short = problems.cycle(SPARSE, up_to=6, directed=True)
    assert sets(witenum.witnesses(short, backend=backend)) == sets(
        {*sets(nx.simple_cycles(SPARSE, 6))}
    )
    minimal = problems.cycle(SPARSE, up_to=8, minimal=True, directed=True)
    assert sets(witenum.witnesses(minimal, backend=backend)) == sets(nx.chordless_cycles(SPARSE, 8))


@pytest.mark.parametrize("closed", [False, True])
def test_explain_follows_the_arcs(closed):
    problem = (problems.cycle if closed else problems.path)(SPARSE, k=5, directed=True)
    orders = list(map(problem.explain, witenum.witnesses(problem, limit=50)))
    assert orders
    assert all(SPARSE.has_edge(*arc) for each in orders for arc in pairwise(each + each[:closed]))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_larger_patterns_agree_with_networkx(seed):
    rng = random.Random(seed)
    directed, induced = seed % 4 > 0, seed % 5 == 0
    graph = nx.gnp_random_graph(10, rng.choice([0.3, 0.5, 0.7]), rng, directed)
    nx.set_node_attributes(graph, {vertex: rng.choice("aab") for vertex in graph}, "kind")
    shape = graph.subgraph(rng.sample(list(graph), rng.choice([4, 5]))).copy()
    shape.remove_edges_from([edge for edge in shape.edges if not induced and rng.random() < 0.3])
    for vertex in list(shape)[rng.randint(1, 5) :]:
        del shape.nodes[vertex]["kind"]
    labels = "kind" if seed % 2 == 0 else None
    kind = nx.isomorphism.DiGraphMatcher if directed else nx.isomorphism.GraphMatcher
    matcher = kind(graph, shape, lambda have, want: not labels or want.items() <= have.items())
    copies = matcher.subgraph_isomorphisms_iter if induced else matcher.subgraph_monomorphisms_iter
    expected = sets({*sets(copies())})
    problem = problems.pattern(graph, shape, induced, directed=directed, labels=labels)
    for backend in "native", "sat":
        assert sets(witenum.witnesses(problem, backend=backend)) == expected
    place = problem.explain(next(iter(expected)))
    assert all(graph.has_edge(place[u], place[v]) for u, v in shape.edges)


def labeled(*kinds):
    graph = nx.path_graph(len(kinds))
    nx.set_node_attributes(graph, dict(enumerate(kinds)), "kind")
    return graph


def test_doubtful_labels():
    with pytest.warns(UserWarning, match=r"the label '1' \(did you mean 1\?\)"):
        assert count(problems.pattern(labeled(1, 2), labeled("1"), labels="kind")) == 0
    for graph, shape, message in [
        (labeled(1), nx.path_graph(1), "the pattern's attributes are: none"),
        (nx.path_graph(1), labeled(1), "the graph's attributes are: none"),
        (labeled([]), labeled(1), "hashable"),
    ]:
        with pytest.raises(InputError, match=message):
            problems.pattern(graph, shape, labels="kind")


def test_a_journal_tells_directions_and_labels_apart(tmp_path):
    turned = nx.DiGraph(["ab", "bc", "ca"])
    both_ways = ACYCLIC.to_undirected().to_directed()
    pairs = [
        [problems.cycle(graph, k=3, directed=True) for graph in (ACYCLIC, turned)],
        [problems.cycle(both_ways, k=2, directed=directed) for directed in (False, True)],
        [problems.pattern(labeled(1, 2), labeled(n), labels="kind") for n in (1, 2)],
        [problems.pattern(labeled(1, 2), labeled(1), labels=key) for key in ("kind", None)],
    ]
    for number, (first, second) in enumerate(pairs):
        journal = tmp_path / str(number)
        list(witenum.witnesses(first, journal=journal))
        with pytest.raises(InputError, match="journal"):
            list(witenum.witnesses(second, journal=journal))


def test_igraph_graphs_go_straight_in():
    import igraph

    graph = igraph.Graph([(0, 1), (1, 2), (2, 0), (2, 2), (3, 2)], directed=True)
    assert list(witenum.witnesses(problems.clique(graph, k=3))) == [(0, 1, 2)]
    graph.vs["name"], graph.vs["kind"] = list("abcd"), list("xxyz")
    assert problems.path(graph, k=4, directed=True).explain({*"abcd"}) == tuple("dcab")
    assert list(witenum.witnesses(problems.motif(graph, "kind", ["y", "z"]))) == [("c", "d")]
    with pytest.warns(UserWarning, match="has directions"):
        problems.cycle(graph, k=3)
    with pytest.raises(InputError, match="is undirected"):
        problems.cycle(graph.as_undirected(), k=3, directed=True)
    graph.vs["name"] = list("abca")
    with pytest.raises(InputError, match="2 of the graph's vertices are called 'a'"):
        problems.clique(graph, k=3)


@pytest.mark.parametrize(
    "layout", ["csr_array", "coo_matrix", "dok_array", "bsr_array", "dia_array"]
)
def test_sparse_matrices_go_straight_in(layout):
    make = getattr(scipy.sparse, layout)
    matrix = make(nx.to_numpy_array(SPARSE))
    ours, theirs = (definition_of(problems.path(g, k=3, directed=True)) for g in (matrix, SPARSE))
    assert ours.identity[-1].edges() == theirs.identity[-1].edges() == sorted(SPARSE.edges)
    with pytest.warns(UserWarning, match="has directions"):
        problems.path(matrix, k=3)
    assert count(problems.path(matrix + matrix.T, k=2)) == SPARSE.to_undirected().size()
    with pytest.raises(InputError, match="square, but this is 2 by 3"):
        problems.clique(make((2, 3)), k=2)


def test_the_corpus(jobs):
    jobs = [job for job in jobs.values() if "feed_forward_loops" in job]
    assert jobs
    for job in jobs:
        graph = witenum.read_graph(job["file"], directed=True)
        for size, cycles in job["directed_cycle_vertex_sets"].items():
            assert count(problems.cycle(graph, k=int(size), directed=True)) == cycles
        for induced in False, True:
            loops = problems.pattern(graph, ACYCLIC, induced, directed=True)
            assert count(loops) == job["induced_" * induced + "feed_forward_loops"]
