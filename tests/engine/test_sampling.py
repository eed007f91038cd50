"""Samples are uniform on every route, and intervals hold the truth at their rate."""

import math
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import combinations
from random import Random
from statistics import NormalDist

import networkx as nx
import numpy as np
import pytest

import witenum
from tests.engine.test_counters import random_cases, subsets
from tests.engine.test_counting import meeting
from tests.workloads.families import hidden, random_family
from witenum import Count, problems
from witenum.api import Estimating, count_of, start
from witenum.engine.switch import switched
from witenum.engine.totals import draws
from witenum.problems.problem import definition_of
from witenum.strategies.sampling import candidates
from witenum.strategies.sampling.targets import HitRate
from witenum_oracles.counting import pivoting
from witenum_oracles.protocols import Step


def looks_uniform(draws, population):
    """Pearson's chi-squared test at the level 0.001, by Wilson and Hilferty's approximation."""
    seen, expected, freedom = Counter(draws), len(draws) / len(population), len(population) - 1
    assert seen.keys() <= set(population)
    assert expected >= 5
    statistic = sum((seen[each] - expected) ** 2 / expected for each in population)
    spread = math.sqrt(2 / (9 * freedom))
    return (statistic / freedom) ** (1 / 3) < NormalDist(1 - spread**2, spread).inv_cdf(0.999)


@pytest.fixture
def only(monkeypatch):
    """Lets one method answer."""
    monkeypatch.setattr(pivoting, "_LEAST_SIZE", 0)
    monkeypatch.setattr(draws, "_WORK_PER_BATCH", 50)
    with ExitStack() as switches:
        yield lambda method: switches.enter_context(switched(alone=method))


# Its degrees are uneven, so a method that picked an anchor or a branch first would be biased.
KITE = nx.krackhardt_kite_graph()
CLAUSES = [[1, 2, 7], [-1, 3], [-7, 4, 5], [-2, -6]]
PROBLEMS = {
    "cliques": lambda: problems.clique(KITE, up_to=4),
    "held cliques": lambda: problems.clique(KITE, up_to=4, containing=[3]),
    "independent sets": lambda: problems.independent_set(KITE, k=3),
    "projected models": lambda: problems.from_cnf(CLAUSES, range(1, 7), up_to=4),
    "black box": lambda: meeting(9, 3, 2),
    "minimal sets": lambda: problems.minimal(range(7), lambda x: sum(x) > 8, k=3),
    "minimal covers": lambda: problems.dominating_set(KITE, k=3, minimal=True),
}
ROUTES = [
    ("pivoting", "cliques"),
    ("pivoting", "held cliques"),
    ("components", "independent sets"),
    ("components", "projected models"),
    ("sampling", "cliques"),
    ("sampling", "held cliques"),
    ("sampling", "projected models"),
    ("sampling", "black box"),
    ("sampling", "minimal sets"),
    ("sampling", "minimal covers"),
    ("listing", "held cliques"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("method", "name"), ROUTES)
def test_a_sample_is_uniform_and_in_random_order(method, name, only):
    problem = PROBLEMS[name]()
    population = list(witenum.witnesses(problem, strategy="brute"))
    only(method)
    samples = [witenum.sample(problem, 4, seed=seed) for seed in range(8 * len(population))]
    assert {len(set(sample)) for sample in samples} == {4}
    assert looks_uniform([each for sample in samples for each in sample], population)
    assert looks_uniform([sample[0] for sample in samples], population)
    assert witenum.sample(problem, 4, seed=3) == samples[3]


@pytest.mark.slow
def test_the_same_test_fails_biased_samplers(only, monkeypatch):
    problem = PROBLEMS["cliques"]()
    population, seeds = list(witenum.witnesses(problem)), range(8 * 41)
    firsts = [
        w for s in seeds for w in witenum.witnesses(problem, limit=4, seed=s, strategy="split")
    ]
    assert not looks_uniform(firsts, population)

    def any_stratum(self, count):
        return self._generator.integers(len(self._ends), size=count)

    only("sampling")
    monkeypatch.setattr(candidates.Candidates, "_choose_strata", any_stratum)
    assert not looks_uniform(
        [w for s in seeds for w in witenum.sample(problem, 4, seed=s)], population
    )


@pytest.mark.parametrize("at_once", [0, 100])
def test_candidates_are_uniform(at_once, monkeypatch):
    monkeypatch.setattr(candidates, "_MOST_PICKS_AT_ONCE", at_once)
    definition = definition_of(witenum.Spec(range(7), up_to=4, containing=[2]))
    drawn = candidates.Candidates(definition, 0).draw(2000)
    population = [each for each in subsets(range(7)) if 2 in each and len(each) <= 4]
    assert looks_uniform([tuple(row) for rows in drawn for row in rows.tolist()], population)


def test_sizes_are_drawn_in_proportion_beyond_64_bits():
    drawn = candidates.Candidates(definition_of(witenum.Spec(range(100), up_to=50)), 0).draw(2000)
    share = math.comb(100, 50) / sum(math.comb(100, size) for size in range(51))
    assert len(list(drawn)[-1]) == pytest.approx(2000 * share, rel=0.2)


@pytest.mark.parametrize("kind", ["Spec", "clique", "independent set"])
def test_the_check_of_many_rows_agrees_with_the_plain_check(kind):
    definitions = [definition_of(problem) for problem, _ in random_cases(kind, range(5))]
    assert any(each.check_rows for each in definitions)
    for definition in (each for each in definitions if each.check_rows):
        for size in range(6):
            sets = list(combinations(range(8), size))
            verdicts = definition.check_rows(np.array(sets, np.int32), bool).tolist()
            assert verdicts == [definition.check(sum(1 << e for e in s), bool) for s in sets]


def test_a_sample_from_a_list_does_not_depend_on_its_order():
    problem = PROBLEMS["cliques"]()
    with ThreadPoolExecutor(3) as threads:
        ways = [
            {"backend": "native"},
            {"backend": "sat"},
            {"strategy": "split", "executor": threads},
        ]
        samples = {tuple(witenum.sample(problem, 5, seed=-7, **way)) for way in ways}
    assert len(samples) == 1


def test_samples_of_nothing_and_of_too_few():
    assert witenum.sample(PROBLEMS["cliques"](), 0) == []
    assert witenum.sample(problems.clique(KITE, k=99), 3) == []
    assert witenum.sample(witenum.Spec("ab", k=0), 3) == [()]
    assert sorted(witenum.sample(witenum.Spec("abc", k=2), 10**30)) == [*combinations("abc", 2)]


def test_undecided_sets_leave_no_sample_and_no_counts():
    problem = problems.from_oracle(
        range(5), 2, lambda x: witenum.Unknown() if x == {0, 1} else len(x) > 1
    )
    with pytest.raises(witenum.Incomplete, match="no answer"):
        witenum.sample(problem, 10)
    with pytest.raises(witenum.Incomplete, match="no answer"):
        witenum.count_by(problem, "size")


def test_a_dense_black_box_is_sampled_in_few_calls():
    sample = witenum.sample(meeting(1000, 4, 200), 50, max_calls=400)
    assert len(set(sample)) == 50
    assert all(len(each) == 4 and min(each) < 200 for each in sample)


@pytest.mark.parametrize("rate", [0.02, 0.5, 0.97])
def test_an_interval_holds_however_often_one_looks(rate):
    rng, wrong, widths = Random(1), 0, []
    for _ in range(60):
        target, missed = HitRate(0.1, risk=0.1), False
        for _ in range(8):
            target.add(100, Step(counted=sum(rng.random() < rate for _ in range(100))))
            low, high = target.interval()
            missed |= not low <= rate <= high
        wrong += missed
        widths.append(high - low)
    assert wrong <= 0.1 * 60
    assert max(widths) < 12 * math.sqrt(rate * (1 - rate) / 800)


@pytest.mark.parametrize(("calls", "kind"), [(None, "estimate"), (120, "at-least")])
def test_an_estimate_s_interval_holds_at_its_rate(calls, kind):
    problem, truth = meeting(60, 4, 12), math.comb(60, 4) - math.comb(48, 4)
    options = {"error": 0.2, "epsilon": 0.2, "strategy": "brute", "max_calls": calls}
    counts = [witenum.estimate(problem, seed=seed, **options) for seed in range(20)]
    assert {count.kind for count in counts} == {kind}
    assert sum(not count.low <= truth <= count.high for count in counts) <= 0.2 * len(counts)
    assert all(count.high < 3 * count.low for count in counts)


@pytest.mark.slow
def test_an_estimate_of_any_length():
    huge = witenum.estimate(
        problems.from_oracle(range(16_000), 8000, bool), error=0.9, strategy="brute"
    )
    assert huge == Count(math.comb(16_000, 8000), "estimate", 0.001)
    assert len(str(huge)) > 4300


def with_three_integers(n, k):
    """The sum takes every value but 1, 2, 4 and 7, so just the sets with 0 or 3 marked ones fit."""
    spec = witenum.Spec(range(n), k=k)
    a, b, c = (spec.new_int(0, 10**4) for _ in range(3))
    spec.require(3 * a + 5 * b + 10**5 == 10**5 + spec.count(range(n // 2)), c + a + b == 7001 + a)
    return spec, math.comb(n // 2, k) + math.comb(n // 2, 3) * math.comb(n // 2, k - 3)


@pytest.mark.slow
def test_an_exponential_plain_check_does_not_hold_up_an_estimate():
    few, truth = with_three_integers(14, 4)
    assert witenum.estimate(few, error=0.3, epsilon=0.1).value == pytest.approx(truth, rel=0.3)
    many, truth = with_three_integers(200, 4)
    count = witenum.estimate(many, error=0.5, epsilon=0.1)
    assert (count.kind, count.low <= truth <= count.high) == ("estimate", True)


def test_a_yes_that_verify_refutes_does_not_bias_an_estimate():
    """Every pair is a witness, though the test wrongly says yes to each even number."""
    problem = problems.minimal(
        range(60),
        lambda x: len(x) > 1 or any(e % 2 == 0 for e in x),
        k=2,
        verify=lambda x: len(x) > 1,
    )
    count = witenum.estimate(problem, error=0.5, epsilon=0.1)
    assert count.low <= math.comb(60, 2) <= (count.high or math.inf)


def has_a_match(x):
    """Pairs are witnesses if they are alike modulo 100: too many to list, and only one in 100."""
    return len({element % 100 for element in x}) < len(x)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keywords", "runs"), [({}, 5), ({"verify": lambda x: min(x) % 2}, 1), ({"max_question": 5}, 1)]
)
def test_rough_counts_hold_the_truth(keywords, runs):
    problem = problems.from_oracle(range(3000), 2, has_a_match, **keywords)
    truth = 100 * math.comb(30, 2) // (2 if "verify" in keywords else 1)
    options = {"error": 0.2, "epsilon": 0.1, "rough": True}
    counts = [witenum.estimate(problem, seed=seed, **options) for seed in range(runs)]
    assert {count.kind for count in counts} == {"rough"}
    assert sum(not count.low <= truth <= count.high for count in counts) <= runs // 4
    assert all(count.value == pytest.approx(truth, rel=0.2) for count in counts)


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["split", "meeks"])
def test_a_rough_count_of_the_witnesses_that_hold_an_element(strategy):
    def test(x):
        return 0 in x and has_a_match(x - {0})

    problem = problems.from_oracle(range(3000), 3, test, containing=[0])
    run = start(problem, Estimating(0.3, rough=True), {"strategy": strategy, "seed": 1})
    count = count_of(run)
    assert str(count).startswith("roughly ")
    assert count.low <= 99 * math.comb(30, 2) + math.comb(29, 2) <= count.high < 2 * count.low


def test_a_rough_count_with_a_vectorized_test_and_brute_force():
    def test(matrix):
        return (matrix.reshape(len(matrix), -1, 20).sum(axis=2) > 1).any(axis=1)

    problem = problems.from_oracle(range(4000), 2, test, batch=64)
    count = witenum.estimate(problem, error=0.3, rough=True, strategy="brute", seed=1)
    assert count.kind == "rough"
    assert count.low <= 200 * math.comb(20, 2) <= count.high


def test_a_rough_count_is_exact_where_witnesses_are_few():
    assert witenum.estimate(hidden(range(200), 3, random_family(200, 3, 5)), rough=True) == 5
