"""The subgraph shapes, on graphs too large for the table, against networkx and closed forms."""

import math
from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest

import witenum
from witenum import problems
from witenum.problems.graphs import homogeneous_sets

exact_backends = pytest.mark.parametrize("backend", ["native", "sat"])
SPARSE = nx.gnp_random_graph(30, 0.12, seed=2)


def sets(witnesses):
    return Counter(map(frozenset, witnesses))


@exact_backends
@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.grid_2d_graph(4, 4), SPARSE])
@pytest.mark.slow
def test_minimal_cycles_are_the_chordless_ones(graph, backend):
    run = witenum.witnesses(problems.cycle(graph, minimal=True), backend=backend)
    assert sets(run) == sets(nx.chordless_cycles(graph))
    assert run.complete


@exact_backends
def test_cycles_and_paths_agree_with_networkx(backend):
    cycles = set(map(frozenset, nx.simple_cycles(SPARSE, length_bound=7)))
    assert sets(witenum.witnesses(problems.cycle(SPARSE, up_to=7), backend=backend)) == sets(cycles)
    walks = (path for v in SPARSE for path in nx.all_simple_paths(SPARSE, v, set(SPARSE), cutoff=4))
    paths = {frozenset(path) for path in walks if len(path) == 5}
    assert sets(witenum.witnesses(problems.path(SPARSE, k=5), backend=backend)) == sets(paths)


@exact_backends
@pytest.mark.parametrize("shape", [problems.path, problems.connected])
def test_long_arcs_of_a_ring(shape, backend):
    assert witenum.count(shape(nx.cycle_graph(20), k=12), backend=backend).value == 20


@pytest.mark.parametrize("shape", [problems.path, problems.connected, problems.regular])
def test_minimal_sets_need_no_search_beyond_single_vertices(shape):
    run = witenum.witnesses(shape(nx.complete_graph(40), minimal=True), max_calls=200)
    assert sorted(run) == [(vertex,) for vertex in range(40)]
    assert run.complete


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.slow
def test_explain_gives_the_vertices_in_order(closed):
    problem = (problems.cycle if closed else problems.path)(SPARSE, k=7)
    found = list(witenum.witnesses(problem, limit=100))
    assert found
    for witness in found:
        order = problem.explain(witness)
        assert sorted(order) == list(witness)
        assert all(SPARSE.has_edge(*pair) for pair in pairwise(order + order[:closed]))


def test_a_very_long_path_is_explained():
    assert problems.path(nx.path_graph(1500), k=1500).explain(range(1500)) == tuple(range(1500))


def test_homogeneous_sets_without_a_clause_for_each_non_edge(monkeypatch):
    monkeypatch.setattr(homogeneous_sets, "_MOST_PAIRS", 0)
    problem = problems.clique_or_independent_set(nx.turan_graph(9, 3), k=3)
    assert witenum.count(problem, backend="sat").value == 3**3 + 3


def star_with_kinds():
    graph = nx.star_graph(7)
    nx.set_node_attributes(graph, dict(enumerate([1, 2, 2, 2, 2, 3, 3])), "kind")
    return graph


@pytest.mark.parametrize("motif", [[1, 2, 2, 3], ["1", "2", "2", "3"], {1: 1, 2: 2, 3: 1}])
def test_a_motif_takes_an_attribute_and_colors_as_text(motif):
    counted = witenum.count(problems.motif(star_with_kinds(), "kind", motif))
    assert counted.value == math.comb(4, 2) * 2


@pytest.mark.parametrize(
    ("colors", "motif", "message"),
    [
        ("color", [1], "attributes are: 'kind'"),
        ({"x": 1}, [1], "no vertex of the graph"),
        ([1, 2], [1], "must map each vertex"),
        ({0: []}, [1], "hashable"),
        ("kind", "1,2", "list of colors"),
        ("kind", [[1]], "hashable"),
    ],
)
def test_a_bad_motif_is_refused(colors, motif, message):
    with pytest.raises(witenum.InputError, match=message):
        problems.motif(star_with_kinds(), colors, motif)
