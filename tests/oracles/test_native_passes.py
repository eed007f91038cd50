"""The kernels that find witnesses of all sizes in one search, against brute force and networkx."""

import os
import random
from functools import partial
from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import pytest

from tests.oracles.kernels import WAYS, batches, each_way, listed, run_kernels
from witenum.problems.graphs.graph_input import indexed
from witenum_oracles.native import build_kernel, cycle_kernel, hitting, maximal_cliques, searches
from witenum_oracles.protocols import Scope
from witenum_oracles.subsets import subset_of

SEEDS = int(os.environ.get("WITENUM_SEEDS", "12"))


def minimal_transversals(sets):
    """Berge's method."""
    found = {frozenset()}
    for each in sets:
        grown = {one if one & set(each) else one | {e} for one in found for e in each}
        found = {one for one in grown if not any(other < one for other in grown)}
    return found


def random_graph(rng, most, *, directed=False):
    order, density = rng.randint(0, most), rng.choice([0.1, 0.2, 0.3, 0.5, 0.8])
    return nx.gnp_random_graph(order, density, rng.randrange(10**6), directed)


def native_pass(search, elements, *arguments):
    return SimpleNamespace(build=partial(build_kernel, search, elements, arguments))


def on_graph(search, graph, witnesses):
    arrays = indexed(graph, graph.is_directed())[1]
    return native_pass(search, len(graph), arrays), len(graph), witnesses


def hitting_sets(rng):
    order = rng.randint(1, 11)
    count = rng.choice([0, 1, 3, 8, 20, 150])
    sets = [rng.choices(range(order), k=rng.randint(1 + count // 40, 7)) for _ in range(count)]
    return (
        native_pass("minimal_hitting_sets", order, order, sets, []),
        order,
        minimal_transversals(sets),
    )


def dominating_sets(rng):
    graph = random_graph(rng, 12)
    expected = minimal_transversals([vertex, *graph[vertex]] for vertex in graph)
    return on_graph("minimal_dominating_sets", graph, expected)


def vertex_covers(rng):
    graph = random_graph(rng, 14)
    return on_graph("minimal_vertex_covers", graph, minimal_transversals(graph.edges))


def cliques(rng):
    graph = random_graph(rng, 20)
    return on_graph("maximal_cliques", graph, nx.find_cliques(graph))


def independent_sets(rng):
    graph = random_graph(rng, 16)
    return on_graph("maximal_independent_sets", graph, nx.find_cliques(nx.complement(graph)))


def cycles(rng):
    graph = random_graph(rng, 16)
    return on_graph("chordless_cycles", graph, nx.chordless_cycles(graph))


def directed_cycles(rng):
    graph = random_graph(rng, 16, directed=True)
    return on_graph("chordless_cycles", graph, nx.chordless_cycles(graph))


KINDS = [hitting_sets, dominating_sets, vertex_covers, cliques, independent_sets]
KINDS += [cycles, directed_cycles]


def take_the_paths_of_large_inputs(monkeypatch):
    monkeypatch.setattr(hitting, "_DEPTH_TO_GUIDE", 0)
    monkeypatch.setattr(hitting, "_CANDIDATES_TO_CUT", 0)
    monkeypatch.setattr(hitting, "_BRANCHES_WANTED", 4)
    monkeypatch.setattr(maximal_cliques, "_WORK_PER_PART", 100)
    monkeypatch.setattr(searches, "_COMPLEMENT_TO_GRAPH", 0)
    monkeypatch.setattr("witenum_oracles.native.cycles.part_count", lambda *_, **__: 3)


def assert_pass_agrees(one_pass, elements, witnesses, rng):
    every = sorted(tuple(sorted(each)) for each in witnesses)
    assert sorted(listed(one_pass, Scope(elements))) == every
    for _ in range(4):
        pool = rng.choice(every) if every and rng.random() < 0.8 else range(elements)
        held = set(rng.sample(pool, min(rng.choice([0, 0, 1, 2, 9]), len(pool))))
        excluded = {each for each in range(elements) if rng.random() < 0.1} - held
        smallest, size = sorted(max(0, len(pool) + rng.randint(-2, 2)) for _ in range(2))
        scope = Scope(size, subset_of(held), excluded=subset_of(excluded), smallest=smallest)
        expected = [
            each
            for each in every
            if smallest <= len(each) <= size and held <= set(each) and excluded.isdisjoint(each)
        ]
        assert sorted(listed(one_pass, scope)) == expected
        counted = batches(one_pass, scope, counting=True)
        assert sum(batch.count for batch in counted) == len(expected)
        assert not any(len(batch.rows) for batch in counted)


@each_way
@pytest.mark.parametrize("kind", KINDS)
def test_random_inputs_and_scopes(monkeypatch, way, kind):
    for seed in range(SEEDS * (1 if way == "plain" else 8)):
        with monkeypatch.context() as patch:
            run_kernels(patch, WAYS[way], work_a_call=seed % 3 * 40)
            if seed % 2:
                take_the_paths_of_large_inputs(patch)
            if way == "plain":  # Compiled code would keep the constants.
                patch.setattr(cycle_kernel, "_LEAST_PATIENCE", 0)
            rng = random.Random(seed)
            assert_pass_agrees(*kind(rng), rng)


@pytest.mark.slow
def test_cliques_among_more_than_a_word_of_candidates():
    rng = random.Random(1)
    graph = nx.complete_graph(150)
    graph.remove_edges_from(rng.sample(list(combinations(range(0, 150, 7), 2)), 25))
    graph.add_edges_from((150 + v, u) for v in range(20) for u in rng.sample(range(150), 90))
    assert_pass_agrees(*on_graph("maximal_cliques", graph, nx.find_cliques(graph)), rng)
