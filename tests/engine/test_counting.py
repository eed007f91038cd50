"""Theorems 6.1 and 6.2, and `estimate`."""

import math
import random
from itertools import combinations

import networkx as nx
import pytest

import witenum
from tests.workloads.families import flaky, hidden, random_family
from witenum import Count, problems
from witenum.api import Counting, count_of, start
from witenum.strategies.meeks import bounded

FAMILY = random_family(16, 3, 10)
TEN = hidden(range(16), 3, FAMILY)


def test_an_exact_count_is_its_integer():
    ten, none = witenum.count(TEN), witenum.count(hidden(range(5), 3, []))
    assert ten == 10 == ten.low == ten.high
    assert ten != 11
    assert {10: "found"}[ten] == "found"
    assert (bool(ten), bool(none)) == (True, False)


@pytest.mark.parametrize("kind", ["more-than", "at-least", "estimate", "rough"])
def test_no_other_count_is_an_integer(kind):
    assert Count(0, kind) != 0
    assert Count(0, kind)
    wide = Count(3, kind, low=1, high=9)
    assert (wide, hash(wide)) == (Count(3, kind), hash(Count(3, kind)))
    assert repr(wide) == f"Count(value=3, kind='{kind}', epsilon=0.0)"


def test_a_count_of_any_length_is_printed():
    assert str(Count(10**5000, "estimate")) == "about 1" + "0" * 5000
    assert "0" * 5000 in repr(Count(10**5000, "exact"))


@pytest.mark.parametrize("seed", range(5))
def test_theorem_6_1_counts_up_to_the_bound(seed):
    def count(at_most):
        return witenum.count(TEN, at_most=at_most, strategy="meeks", seed=seed)

    assert count(10) == count(1000) == Count(10, "exact", 0)
    assert count(9) == Count(9, "more-than", 0)
    assert count(0) == Count(0, "more-than", 0)
    assert (count(9).low, count(9).high) == (10, None)


def test_an_attempt_over_budget_is_restarted_and_counts_nothing_twice(monkeypatch):
    attempts, real = [], bounded.node_budget

    def tight_at_first(goal, enumeration, at_most):
        if enumeration not in attempts:
            attempts.append(enumeration)
        return 60 if len(attempts) < 3 else real(goal, enumeration, at_most)

    monkeypatch.setattr(bounded, "node_budget", tight_at_first)
    assert witenum.count(TEN, at_most=10, strategy="meeks").value == 10
    assert [attempt.abandoned for attempt in attempts] == [True, True, False]


def test_a_spent_budget_gives_a_likely_more_than():
    # To the tree this looks like a great many witnesses, none of which is ever colorful.
    calls = []
    problem = problems.from_oracle(range(200), 2, lambda x: calls.append(x) or len(x) > 2)
    counted = witenum.count(problem, at_most=1, strategy="meeks", epsilon=0.1)
    assert counted == Count(1, "more-than", 0.1)
    attempts, colorings, levels = 1 + math.ceil(math.log2(2 / 0.1)), 8, 9
    assert len(calls) <= attempts * 2**2 * (2 * colorings * levels * 2 + levels)


def test_witnesses_that_are_not_counted_do_not_spend_the_budget():
    paths = problems.path(nx.complete_graph(9), k=3, minimal=True)
    assert witenum.count(paths, at_most=0, strategy="meeks") == Count(0, "exact", 0)


@pytest.mark.parametrize("rates", [(0.5, 0), (0.2, 0.2)])
def test_theorem_6_2_misses_no_more_than_its_share(rates):
    family = random_family(8, 2, 12)
    options = {"strategy": "meeks", "epsilon": 0.2}
    counts = [
        witenum.count(flaky(8, 2, family, *rates, seed), at_most=15, error=0.25, **options)
        for seed in range(40)
    ]
    assert {(count.kind, count.epsilon) for count in counts} == {("estimate", 0.2)}
    assert sum(not 9 <= count.value <= 12 for count in counts) <= 0.2 * len(counts)
    over = witenum.count(flaky(8, 2, family, *rates, 0), at_most=5, error=0.25, **options)
    assert over == Count(5, "more-than", 0.2 if rates[1] else 0)


def test_theorem_6_2_saves_calls():
    def calls(error):
        run = start(flaky(16, 3, FAMILY, 0.5, 0, 0), Counting(20, error), {"strategy": "meeks"})
        assert count_of(run).value >= 8
        return run.oracle_calls

    assert calls(0.2) < 0.8 * calls(None)


def test_epsilon_tells_a_certain_count_from_a_likely_one():
    assert witenum.count(TEN, at_most=20, error=0.1, strategy="meeks") == Count(10, "exact", 0)
    noisy = flaky(16, 3, FAMILY, 0.1, 0, 0)
    assert witenum.count(noisy) == Count(10, "exact", 0.001)
    assert witenum.count(noisy, strategy="meeks", guarantee="each").kind == "estimate"


@pytest.mark.parametrize(
    ("verb", "keywords", "message"),
    [
        (witenum.count, {"error": 0.1}, "needs at_most"),
        (witenum.count, {"error": 1, "at_most": 5}, "error must be"),
        (witenum.estimate, {"error": 0}, "error must be"),
        (witenum.estimate, {"strategy": "meeks", "guarantee": "each"}, "whole count"),
    ],
)
def test_a_senseless_error_is_refused(verb, keywords, message):
    with pytest.raises(witenum.InputError, match=message):
        verb(TEN, **keywords)


def meeting(n, k, marked, **keywords):
    """The k-sets with an element below `marked`."""
    return problems.from_oracle(range(n), k, lambda x: len(x) >= k and min(x) < marked, **keywords)


@pytest.mark.parametrize(
    ("problem", "truth"),
    [
        (meeting(60, 4, 6), math.comb(60, 4) - math.comb(54, 4)),
        (meeting(60, 4, 9, containing=[50]), math.comb(59, 3) - math.comb(50, 3)),
        (problems.clique(nx.turan_graph(120, 6), k=4), math.comb(6, 4) * 20**4),
        (problems.clique(nx.turan_graph(90, 9), up_to=4), 90 + 3600 + 84_000 + 1_260_000),
    ],
)
def test_estimates_land_within_their_error_at_the_promised_rate(problem, truth):
    options = {"error": 0.25, "epsilon": 0.2, "strategy": "brute"}
    counts = [witenum.estimate(problem, seed=seed, **options) for seed in range(15)]
    assert {(count.kind, count.epsilon) for count in counts} == {("estimate", 0.2)}
    assert len({count.value for count in counts}) > 5
    assert sum(abs(count.value - truth) > 0.25 * truth for count in counts) <= 0.2 * len(counts)
    assert sum(count.value for count in counts) / len(counts) == pytest.approx(truth, rel=0.06)


def test_an_estimate_is_quick_when_witnesses_are_rare_and_when_they_are_common():
    rare = hidden(range(1000), 4, random_family(1000, 4, 5))
    assert witenum.estimate(rare, max_calls=2000) == Count(5, "exact", 0)
    common = witenum.estimate(meeting(1000, 4, 500), error=0.3, max_calls=5000)
    assert common.kind == "estimate"
    assert common.value == pytest.approx(math.comb(1000, 4) - math.comb(500, 4), rel=0.3)


def test_an_estimate_sees_through_a_flaky_test():
    rng = random.Random(1)
    problem = problems.from_oracle(
        range(300), 3, lambda x: len(x) >= 3 and rng.random() < 0.5, false_negative=0.5
    )
    counted = witenum.estimate(problem, error=0.3, epsilon=0.1, strategy="brute")
    assert counted == Count(math.comb(300, 3), "estimate", 0.1)


def test_an_estimate_counts_only_minimal_sets():
    # Three elements are enough, and so is one of the first ten.
    problem = problems.minimal(range(50), lambda x: len(x) > 2 or min(x, default=10) < 10, up_to=3)
    counted = witenum.estimate(problem, error=0.2, epsilon=0.1, strategy="brute")
    assert counted.kind == "estimate"
    assert counted.value == pytest.approx(10 + math.comb(40, 3), rel=0.2)


def test_sets_without_an_answer_leave_only_a_lower_bound():
    doubted = set(map(frozenset, combinations(range(15), 3)))
    problem = problems.from_oracle(range(20), 3, lambda x: witenum.Unknown() if x in doubted else 1)
    counted = witenum.estimate(problem, error=0.5, epsilon=0.5, strategy="brute")
    assert counted == Count(math.comb(20, 3) - len(doubted), "at-least", 0)


@pytest.mark.parametrize("calls", [100, 101])
def test_a_limit_stops_an_estimate(calls):
    asked = []
    problem = problems.from_oracle(range(100), 3, lambda x: asked.append(x) or True)
    assert witenum.estimate(problem, max_calls=calls, strategy="brute").kind == "at-least"
    assert len(asked) == calls
