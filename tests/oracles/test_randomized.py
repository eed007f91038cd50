"""The back ends `color-coding` and `sieve`."""

import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest

import witenum
from witenum import problems
from witenum.problems.problem import FixedProblem, definition_of
from witenum_oracles.protocols import Rates
from witenum_oracles.randomized.color_coding import kernel as color_coding_kernel
from witenum_oracles.randomized.sieve import kernel as sieve_kernel
from witenum_oracles.randomized.sieve.field import FIELD_SIZE, field


def motif(graph, k):
    return problems.motif(graph, {v: v % 3 for v in graph}, [0, 1, 0, 2, 1, 0, 2][:k])


ROUTES = [
    (problems.path, "color-coding"),
    (problems.cycle, "color-coding"),
    (problems.path, "sieve"),
    (motif, "sieve"),
]


@pytest.mark.parametrize("sliced", [False, True])
@pytest.mark.parametrize(("shape", "backend"), ROUTES)
def test_never_a_false_yes_and_misses_as_declared(monkeypatch, shape, backend, sliced):
    if sliced:
        monkeypatch.setattr(sieve_kernel, "_STEPS_PER_SLICE", 1000)
        monkeypatch.setattr(color_coding_kernel, "_STEPS_PER_SLICE", 1000)
    rng, outcomes = random.Random(1), Counter()
    for seed in range(30):
        problem = shape(nx.gnp_random_graph(14, 0.3, seed=seed), 1 + seed % 7)
        exact, randomized = problem.oracle(), problem.oracle(backend=backend)
        for _ in range(10):
            within = rng.sample(range(14), rng.randint(5, 12))
            outcomes[exact.contains(within), randomized.contains(within)] += 1
    assert min(outcomes[True, True], outcomes[False, False]) > 40
    assert outcomes[False, True] == 0
    assert (
        outcomes[True, False] <= (0.25 if backend == "color-coding" else 0) * outcomes[True, True]
    )


@pytest.mark.parametrize(
    ("problem", "k"),
    [
        (problems.path(nx.path_graph(3), k=3), 3),
        (problems.path(nx.path_graph(6), k=6), 6),
        # Its one cycle lies past the first word of starts.
        (problems.cycle(nx.disjoint_union(nx.path_graph(400), nx.cycle_graph(4)), k=4), 4),
    ],
)
def test_color_coding_declares_its_true_miss_rate(problem, k):
    definition = definition_of(problem)
    [backend] = definition.backends_named("color-coding")
    oracle = problem.oracle(backend="color-coding")
    misses = sum(not oracle.contains(definition.universe.elements) for _ in range(2000))
    assert misses / 2000 == pytest.approx(backend.rates(k).false_negative, abs=0.03)


@pytest.mark.parametrize("strategy", ["meeks", "split"])
def test_color_coding_misses_witnesses_unless_it_is_amplified(strategy):
    problem = problems.path(nx.path_graph(7), k=3)
    truth = [(v, v + 1, v + 2) for v in range(5)]
    [backend] = definition_of(problem).backends_named("color-coding")
    trusting = replace(backend, rates=lambda size: Rates())
    trusted = FixedProblem(replace(definition_of(problem), backends=(trusting,)))

    def is_wrong(problem, seed):
        options = {"backend": "color-coding", "strategy": strategy, "epsilon": 0.1}
        try:
            return sorted(witenum.witnesses(problem, seed=seed, **options)) != truth
        except witenum.OracleError:
            return None

    # Trusted, it gives wrong lists that look complete, unless it is caught out.
    assert [is_wrong(trusted, seed) for seed in range(60)].count(True) > 5
    assert [is_wrong(problem, seed) for seed in range(60)].count(False) >= 0.9 * 60


@pytest.mark.slow
def test_the_sieve_finds_a_long_path_and_explain_orders_it():
    graph = nx.gnm_random_graph(500, 600, seed=1)
    problem = problems.path(graph, k=12)
    order = problem.explain(witenum.find(problem, backend="sieve"))
    assert len(set(order)) == 12
    assert all(graph.has_edge(*pair) for pair in pairwise(order))


def test_the_field_has_every_element():
    assert sorted(field().powers[: FIELD_SIZE - 1].tolist()) == list(range(1, FIELD_SIZE))


@pytest.mark.parametrize("backend", ["color-coding", "sieve"])
def test_auto_passes_over_them_and_a_hopeless_size_is_refused(backend):
    problem = problems.path(nx.path_graph(50), k=40)
    for strategy in ("auto", "split", "meeks"):
        assert witenum.witnesses(problem, strategy=strategy).backend == "native"
    with pytest.raises(witenum.InputError, match=r"k can be at most \d+, not 40"):
        witenum.find(problem, backend=backend)
