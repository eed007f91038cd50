"""`best` on a black box, where the weights steer the search."""

import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import witenum
from tests.strategies.test_large_minimal_sets import SEEDS, as_if_large, random_case
from tests.strategies.test_minimal import hinting, minimal_sets, random_formula, recording, subsets
from tests.workloads.structured_tests import grid_outages
from witenum import problems


def random_weights(rng, n):
    draw = rng.choice([lambda: rng.randrange(3), lambda: rng.randrange(-2, 40), rng.random])
    return {element: draw() for element in range(n)}


def costs_of(witnesses, weights):
    return pytest.approx(sorted(sum(map(weights.get, each)) for each in witnesses))


@settings(max_examples=150)
@given(seed=SEEDS, n=st.integers(0, 8), limit=st.sampled_from([None, 1, 3]))
@example(seed=103455, n=5, limit=None)  # A shrinking ends while the ranking begins.
@pytest.mark.filterwarnings("ignore:the test's first 50 answers")
def test_the_list_starts_with_the_lightest(seed, n, limit):
    rng = random.Random(seed)
    truth, weights = random_formula(rng, n), random_weights(rng, n)
    keywords, options, expected = random_case(rng, n, truth)
    del options["order"]
    share, answer = rng.choice([0, 0, 0.1]), rng.choice([truth, hinting(truth, n, rng)])
    blind = {frozenset(each) for each in subsets(range(n), n) if rng.random() < share}
    problem = problems.minimal(
        range(n), lambda x: witenum.Unknown() if x in blind else answer(x), **keywords
    )
    with as_if_large(rng):
        found = dict(pairs := list(witenum.best(problem, minimize=weights, limit=limit, **options)))
    expected.sort(key=lambda each: sum(map(weights.get, each)))
    assert len(pairs) == len(found)
    assert set(found) <= set(expected)
    assert list(found.values()) == costs_of(expected[: len(found) if blind else limit], weights)


@pytest.mark.slow
@settings(max_examples=25)
@given(seed=SEEDS)
def test_a_journal_serves_other_weights_and_a_list(tmp_path_factory, seed):
    rng, journal = random.Random(seed), tmp_path_factory.mktemp("run") / "journal"
    truth = random_formula(rng, 8)
    test, expected = recording(truth), minimal_sets(8, truth, None)
    problem = problems.minimal(range(8), test, audit=0)
    list(witenum.witnesses(problem, journal=journal, max_calls=rng.randrange(20)))
    for calls in rng.randrange(20), rng.randrange(20), rng.choice([20, None]):
        weights = random_weights(rng, 8)
        run = witenum.best(problem, minimize=weights, journal=journal, max_calls=calls)
        costs = [cost for _, cost in run]
        expected.sort(key=lambda each: sum(map(weights.get, each)))
        assert costs == costs_of(expected[: len(costs) if calls is not None else None], weights)
    found = list(witenum.witnesses(problem, journal=journal))
    assert (Counter(found), found) == (Counter(expected), sorted(found, key=len))
    assert len(set(test.asked)) == len(test.asked)


def test_a_set_that_verify_refutes_hides_all_that_is_heavier():
    problem = problems.minimal(
        range(9), lambda x: bool(x & {0, 1, 8}), verify=lambda x: bool(x & {0, 8}) or {1, 2} <= x
    )
    run = witenum.best(problem, minimize={each: each for each in range(9)})
    assert (list(run), run.complete) == ([((0,), 0)], False)


@pytest.mark.parametrize("seed", range(3))
def test_the_likeliest_outage_needs_no_list_of_all(seed):
    rng = random.Random(seed)
    lines, fails = grid_outages(rng, 8)
    weights = {line: rng.randint(20, 100) for line in lines}
    run = witenum.best(problems.minimal(lines, fails, audit=0), minimize=weights, max_calls=600)
    graph = nx.Graph((*line, {"weight": weight}) for line, weight in weights.items())
    assert next(run)[1] == nx.stoer_wagner(graph)[0]
