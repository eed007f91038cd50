import math
import random
from functools import partial
from itertools import combinations, pairwise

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
from witenum_oracles.native import clauses as set_up
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import Scope


def native_clauses(variables, clauses):
    return native_backend("clauses", variables, set_up.indexed(variables, clauses, lambda: None))


def random_clauses(rng, variables, count, negative):
    """With repeated literals, and clauses that are always true."""
    return [
        [
            rng.randint(1, variables) * (-1 if rng.random() < negative else 1)
            for _ in range(rng.choice((1, 2, 2, 3, 3, 3, 3, 4, 4, 6)))
        ]
        for _ in range(count)
    ]


def satisfies(clauses, chosen):
    return all(any((abs(v) - 1 in chosen) == (v > 0) for v in clause) for clause in clauses)


def dominating(graph):
    return [[u + 1 for u in (v, *graph[v])] for v in graph]


@pytest.mark.parametrize(
    ("way", "formulas"), [("plain", 15), pytest.param("compiled", 90, marks=pytest.mark.slow)]
)
def test_equals_brute_force(monkeypatch, way, formulas):
    run_kernels(monkeypatch, WAYS[way])
    for seed in range(formulas):
        rng = random.Random(seed)
        clauses = random_clauses(rng, 8, seed % 15, (0, 0.3, 0.5, 0.9)[seed % 4])
        for size in range(9):
            assert_agrees(native_clauses(8, clauses), 8, size, partial(satisfies, clauses), rng)


@each_way
def test_clauses_in_several_words(monkeypatch, way):
    run_kernels(monkeypatch, WAYS[way])
    rng = random.Random(1)
    clauses = [
        [v * rng.choice((1, 1, -1)) for v in rng.sample(range(1, 12), 7)] for _ in range(200)
    ]
    for size in (3, 5):
        assert_agrees(native_clauses(11, clauses), 11, size, partial(satisfies, clauses), rng)


def test_no_variables_and_the_empty_clause():
    assert listed(native_clauses(0, []), Scope(0)) == [()]
    assert listed(native_clauses(3, [[1], []]), Scope(2)) == []


@pytest.mark.parametrize("seed", range(6))
def test_minimal_covers_complement_maximal_independent_sets(seed):
    graph = nx.gnp_random_graph(22, 0.25, seed=seed)
    backend = native_clauses(22, [[u + 1, v + 1] for u, v in graph.edges])
    expected = [tuple(sorted(set(graph) - set(c))) for c in nx.find_cliques(nx.complement(graph))]
    covers = witenum.witnesses(as_problem(backend, 22, minimal=True), max_calls=50)
    assert sorted(covers) == sorted(expected)


@pytest.mark.parametrize("holding", [0, 0b100])
@pytest.mark.parametrize("size", [4, 5, 7])
@pytest.mark.parametrize(("negative", "top"), [(0, 2000), (0.6, 5000), (0.3, 10**6)])
def test_parts_share_out_the_models(monkeypatch, holding, size, negative, top):
    monkeypatch.setattr(set_up, "_CANDIDATES_TO_CUT", 1)
    monkeypatch.setattr(set_up, "_WORK_TO_CUT", 1)
    monkeypatch.setattr(set_up, "_WORK_IN_THE_TOP", top)
    rng = random.Random(size)
    clauses = [each for each in random_clauses(rng, 15, 12, negative) if len(set(each)) > 2]
    every = [each for each in combinations(range(15), size) if satisfies(clauses, each)]
    expected = [each for each in every if not holding or 2 in each]
    backend, scope = native_clauses(15, clauses), Scope(size, holding)
    assert len(backend.build(scope, lambda: None).parts()) > 1
    assert sorted(listed(backend, scope)) == expected != []


def test_many_batches():
    models = listed(native_clauses(40, [[1, 2]]), Scope(4))
    assert len(set(models)) == len(models) == math.comb(40, 4) - math.comb(38, 4)


@pytest.mark.slow
def test_the_switch_to_compiled_code_changes_no_batch(monkeypatch):
    backend = native_clauses(12, dominating(nx.gnp_random_graph(12, 0.3, seed=1)))
    outputs = []
    for plain_work in (0, 1, 137, 1001, 10**12):
        run_kernels(monkeypatch, plain_work, work_a_call=200)
        outputs.append([batch.rows.tolist() for batch in batches(backend, Scope(5))])
    assert len(outputs[0]) > 2
    assert all(one == other for one, other in pairwise(outputs))


def test_bounds_end_a_hopeless_search():
    # A cycle of 3k vertices has three dominating k-sets, among C(3k, k).
    backend = native_clauses(300, dominating(nx.cycle_graph(300)))
    assert int(witenum.count(as_problem(backend, 300, 100), max_calls=40)) == 3
