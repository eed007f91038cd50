"""Theorem 1.2: with a randomized oracle, results are wrong no more often than epsilon allows."""

from collections import Counter
from contextlib import suppress

import pytest

import witenum
from tests.workloads.families import flaky, random_family

N, K = 8, 2
FAMILY = random_family(N, K, 3)
TRUTH = Counter(tuple(sorted(witness)) for witness in FAMILY)
NOISE = {"misses": (0.7, 0), "both": (0.2, 0.2), "false yeses": (0, 0.3)}
each_noise = pytest.mark.parametrize("noise", NOISE)
each_strategy = pytest.mark.parametrize("strategy", ["meeks", "split", "extend", "brute"])


def runs(noise, times, **options):
    for seed in range(times):
        problem = flaky(N, K, FAMILY, *NOISE[noise], seed)
        run = witenum.witnesses(problem, seed=seed, max_calls=100_000, **options)
        found = Counter()
        # Wrong answers may also contradict each other. The list is then short, so it is wrong.
        with suppress(witenum.OracleError):
            found.update(run)
            assert run.complete, "it would have gone on for ever"
        yield found, run.oracle_calls


@each_noise
@each_strategy
@pytest.mark.slow
def test_the_whole_list_is_right_but_for_epsilon(strategy, noise):
    wrong = [found != TRUTH for found, _ in runs(noise, 100, strategy=strategy, epsilon=0.1)]
    assert sum(wrong) <= 0.1 * len(wrong)


@each_strategy
def test_verify_lets_no_false_witness_through(strategy):
    """The test is steady in its false yeses, so no repeat would catch them."""
    believed = FAMILY | random_family(N, K, 4, seed=2)
    problem = flaky(N, K, believed, *NOISE["both"], 0, verify=FAMILY.__contains__)
    assert believed > FAMILY
    assert Counter(witenum.witnesses(problem, strategy=strategy)) == TRUTH


@each_noise
def test_each_witness_is_listed_but_for_epsilon(noise):
    options = {"strategy": "meeks", "epsilon": 0.2}
    each = list(runs(noise, 100, guarantee="each", **options))
    assert all(max(found.values(), default=1) == 1 for found, _ in each)
    times = sum((found for found, _ in each), Counter())
    assert all(times[witness] >= 0.8 * len(each) for witness in TRUTH)
    assert sum(not found <= TRUTH for found, _ in each) <= 0.2 * len(each)


def test_the_promise_for_each_witness_is_cheaper_and_weaker():
    options = {"strategy": "meeks", "epsilon": 0.2}
    each = list(runs("misses", 30, guarantee="each", **options))
    whole = list(runs("misses", 30, **options))
    assert sum(calls for _, calls in each) < 0.6 * sum(calls for _, calls in whole)
    assert any(found != TRUTH for found, _ in each)


@pytest.mark.parametrize(
    "rates", [{"false_negative": -0.1}, {"false_negative": 0.5, "false_positive": 0.5}]
)
def test_senseless_rates_are_refused(rates):
    with pytest.raises(witenum.InputError, match="false_negative"):
        witenum.problems.from_oracle(range(3), 1, bool, **rates)


@pytest.mark.parametrize("epsilon", [0, 1, -0.5, float("nan")])
def test_a_senseless_epsilon_is_refused(epsilon):
    with pytest.raises(witenum.InputError, match="epsilon"):
        witenum.count(flaky(N, K, FAMILY, 0.1, 0, 0), epsilon=epsilon)
