import math
import random
from functools import cache, partial
from itertools import combinations, pairwise, permutations

import networkx as nx
import pytest

import witenum
from tests.oracles.kernels import (
    WAYS,
    as_problem,
    assert_agrees,
    batches,
    each_way,
    listed,
    run_kernels,
)
from witenum.problems.graphs.graph_input import indexed
from witenum_oracles.native import cliques, growth, native_backend, searches
from witenum_oracles.protocols import Scope


def native(search, *arguments):
    return lambda graph: native_backend(search, graph.order, graph, *arguments)


def arrays(graph):
    return indexed(graph)[1]


def carries(graph, pattern, induced, vertices):
    inside = sum(graph.has_edge(*pair) for pair in combinations(vertices, 2))
    edges = list(pattern.edges)
    if len(vertices) != len(pattern) or inside < len(edges) or (induced and inside > len(edges)):
        return False
    adjacent = {vertex: set(graph[vertex]) for vertex in vertices}
    return any(all(p[u] in adjacent[p[v]] for u, v in edges) for p in permutations(vertices))


def like(family, least=1, induced=False):
    return lambda g, s: len(s) >= least and carries(g, family(len(s)), induced, s)


SHAPES = {
    "clique": (native("cliques"), like(nx.complete_graph)),
    "independent": (native("independent_sets"), like(nx.empty_graph, induced=True)),
    "path": (native("paths", False), like(nx.path_graph)),
    "induced path": (native("paths", True), like(nx.path_graph, 1, True)),
    "cycle": (native("cycles", False), like(nx.cycle_graph, 3)),
    "induced cycle": (native("cycles", True), like(nx.cycle_graph, 3, True)),
    "connected": (native("connected"), lambda g, s: s and nx.is_connected(g.subgraph(s))),
}
each_shape = pytest.mark.parametrize("shape", SHAPES)


@cache
def sample(seed):
    return nx.gnp_random_graph(8, (0.25, 0.4, 0.6, 0.85)[seed % 4], seed=seed)


@each_way
@each_shape
@pytest.mark.slow
def test_equals_brute_force(monkeypatch, way, shape):
    run_kernels(monkeypatch, WAYS[way])
    make, check = SHAPES[shape]
    for seed in range(4):
        graph = sample(seed + 4 * (way == "plain"))
        for size in range(8):
            assert_agrees(make(arrays(graph)), 8, size, partial(check, graph), random.Random(seed))


@each_way
def test_independent_sets_without_the_complement(monkeypatch, way):
    run_kernels(monkeypatch, WAYS[way])
    monkeypatch.setattr(searches, "_SMALL_COMPLEMENT", -1)
    monkeypatch.setattr(searches, "_COMPLEMENT_TO_GRAPH", -1)
    make, check = SHAPES["independent"]
    for size in range(6):
        assert_agrees(make(arrays(sample(0))), 8, size, partial(check, sample(0)), random.Random(1))


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    ("way", "patterns"), [("plain", 19), pytest.param("compiled", 53, marks=pytest.mark.slow)]
)
def test_every_small_pattern(monkeypatch, induced, way, patterns):
    run_kernels(monkeypatch, WAYS[way])
    for number in range(1, patterns):
        pattern, graph = nx.graph_atlas(number), sample(1 + number % 2)
        backend = native("patterns", arrays(pattern), induced, None, ())(arrays(graph))
        check = partial(carries, graph, pattern, induced)
        assert_agrees(backend, 8, len(pattern), check, random.Random(number))
        assert listed(backend, Scope(len(pattern) + 1)) == []


@pytest.mark.parametrize("seed", range(8))
def test_larger_patterns_equal_networkx(seed):
    graph, pattern = nx.gnp_random_graph(10, 0.4, seed=seed), nx.gnm_random_graph(6, 7, seed=seed)
    copies = nx.isomorphism.GraphMatcher(graph, pattern).subgraph_monomorphisms_iter()
    backend = native("patterns", arrays(pattern), False, None, ())(arrays(graph))
    assert sorted(listed(backend, Scope(6))) == sorted({tuple(sorted(copy)) for copy in copies})


@each_way
def test_motifs(monkeypatch, way):
    run_kernels(monkeypatch, WAYS[way])
    for seed in range(40):
        rng, graph = random.Random(seed), sample(seed % 8)
        colors = rng.choices([-1, 0, 0, 2, 2, 7], k=8)
        motif = sorted(rng.sample([*colors, 5], seed % 7 + 1))

        def check(s, graph=graph, colors=colors, motif=motif):
            return sorted(colors[v] for v in s) == motif and nx.is_connected(graph.subgraph(s))

        backend = native("motifs", colors, motif)(arrays(graph))
        assert_agrees(backend, 8, len(motif), check, rng)
        assert listed(backend, Scope(len(motif) + 1)) == []


def test_cycles_equal_networkx():
    graph = nx.powerlaw_cluster_graph(40, 3, 0.5, seed=1)
    for induced, peer in [(False, nx.simple_cycles), (True, nx.chordless_cycles)]:
        expected = {tuple(sorted(cycle)) for cycle in peer(graph, 6) if len(cycle) == 6}
        backend = native("cycles", induced)(arrays(graph))
        assert sorted(listed(backend, Scope(6))) == sorted(expected)


@each_shape
@pytest.mark.slow
def test_the_switch_to_compiled_code_changes_no_batch(monkeypatch, shape):
    backend = SHAPES[shape][0](arrays(nx.gnp_random_graph(13, 0.5, seed=2)))
    outputs = []
    for plain_work in (0, 1, 137, 1001, 10**12):
        run_kernels(monkeypatch, plain_work, work_a_call=50)
        outputs.append([batch.rows.tolist() for batch in batches(backend, Scope(4))])
    assert len(outputs[0]) > 2
    assert all(one == other for one, other in pairwise(outputs))
    monkeypatch.undo()
    assert [tuple(row) for rows in outputs[0] for row in rows] == listed(backend, Scope(4))


@each_shape
@pytest.mark.parametrize("holding", [0, 0b100, 0b10010])
@pytest.mark.slow
def test_parts_share_out_the_witnesses(monkeypatch, shape, holding):
    backend = SHAPES[shape][0](arrays(nx.gnp_random_graph(24, 0.5, seed=1)))
    scope = Scope(5, holding)
    whole = sorted(listed(backend, scope))
    monkeypatch.setattr(cliques, "_WORK_PER_PART", 1)
    monkeypatch.setattr(growth, "_WORK_PER_PART", 1)
    assert len(backend.build(scope, lambda: None).parts()) > 3
    assert sorted(listed(backend, scope)) == whole


@pytest.mark.parametrize("shape", ["path", "cycle", "connected"])
def test_a_dense_set_is_not_reached_in_every_order(shape):
    problem = as_problem(SHAPES[shape][0](arrays(nx.complete_graph(14))), 14, 12)
    assert int(witenum.count(problem, max_calls=200)) == math.comb(14, 12)


@pytest.mark.parametrize(("shape", "count"), [("path", 1), ("cycle", 1), ("connected", 1)])
@pytest.mark.slow
def test_sizes_beyond_a_word(shape, count):
    backend = SHAPES[shape][0](arrays(nx.cycle_graph(100)))
    assert int(witenum.count(as_problem(backend, 100, 100))) == count
    assert int(witenum.count(as_problem(backend, 100, 70))) == (0 if shape == "cycle" else 100)


@pytest.mark.parametrize("shape", ["path", "cycle", "connected"])
def test_holding_narrows_the_search(shape):
    graph = nx.disjoint_union(nx.complete_graph(200), nx.cycle_graph(8))
    problem = as_problem(SHAPES[shape][0](arrays(graph)), 208, 8, containing=[203])
    assert int(witenum.count(problem, max_calls=100)) == 1


@pytest.mark.parametrize("shape", ["clique", "independent", "path", "connected"])
def test_minimal_shapes_end_with_single_vertices(shape):
    problem = as_problem(SHAPES[shape][0](arrays(nx.gnp_random_graph(60, 0.5))), 60, minimal=True)
    assert int(witenum.count(problem, max_calls=5)) == 60


@each_shape
def test_a_graph_without_vertices(shape):
    assert listed(SHAPES[shape][0](arrays(nx.Graph())), Scope(0)) == []
