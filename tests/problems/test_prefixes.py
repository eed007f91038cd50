"""Problems whose model covers the whole graph, on graphs that are too large for that."""

import random
from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

import witenum
from witenum import problems
from witenum.problems.graphs import prefixes
from witenum_oracles.graph import Graph

DEFINITIONS = {
    problems.even: lambda induced: induced.size() % 2 == 0,
    problems.regular: lambda induced: nx.is_regular(induced),
    problems.clique_or_independent_set: lambda induced: nx.density(induced) in (0, 1),
}
each_problem = pytest.mark.parametrize("make", DEFINITIONS)


@each_problem
@pytest.mark.parametrize("seed", range(6))
def test_every_witness_comes_once_from_the_growing_prefixes(make, seed, monkeypatch):
    monkeypatch.setattr(prefixes, "_LARGEST_WHOLE", 0)
    monkeypatch.setattr(prefixes, "_GROWTH", 2)
    rng = random.Random(seed)
    graph, k = nx.gnp_random_graph(18 - seed, 0.5, seed), 3 + seed % 2
    held, left_out = rng.sample(list(graph), 2)
    containing, excluding = [held] * (seed % 3 == 1), [left_out] * (seed % 3 > 0)
    expected = Counter(
        chosen
        for chosen in combinations(graph, k)
        if set(containing) <= set(chosen) and not set(excluding) & set(chosen)
        if DEFINITIONS[make](graph.subgraph(chosen))
    )
    problem = make(graph, k, containing=containing, excluding=excluding)
    assert Counter(witenum.witnesses(problem)) == expected
    assert witenum.find(problem, strategy="extend") in expected
    if make is not problems.even:
        assert witenum.find(problem, backend="ramsey") in expected


@each_problem
def test_find_encodes_a_small_part_of_a_large_graph(make, monkeypatch):
    graph, orders, induced = nx.cycle_graph(20_000), [], Graph.induced
    monkeypatch.setattr(
        Graph, "induced", lambda g, kept: orders.append(len(kept)) or induced(g, kept)
    )
    found = witenum.find(make(graph, 5, containing=[19_000]))
    assert 19_000 in found
    assert DEFINITIONS[make](graph.subgraph(found))
    assert 5 <= max(orders) <= 100


def test_requirements_still_join_the_whole_model():
    spec = witenum.Spec.of(problems.even(nx.path_graph(600), k=3))
    spec.require(spec[598], spec[599], spec.count(range(590)) == 0)
    assert list(witenum.witnesses(spec, max_calls=200)) == [(597, 598, 599)]
