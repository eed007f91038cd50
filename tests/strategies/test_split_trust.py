"""`split` with tests as they really are, and with several questions in flight."""

import random
from collections import Counter
from contextlib import suppress
from itertools import combinations
from statistics import geometric_mean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import witenum
from tests.workloads.families import RANDOM_FAMILIES, hidden, random_family
from tests.workloads.rounds import Immediate, in_rounds
from witenum import problems


@settings(max_examples=400)
@given(
    seed=st.integers(0, 2**32),
    n=st.integers(1, 12),
    k=st.integers(1, 4),
    share=st.sampled_from([0, 0.02, 0.1, 0.6]),
    jobs=st.sampled_from([1, 1, 2, 8]),
    hints=st.booleans(),
    unknown=st.sampled_from(["never", "large", "poison", "at random"]),
    room=st.sampled_from([0, 2, 99]),
    misses=st.sampled_from([0, 0, 0.3]),
    false_alarms=st.sampled_from([0, 0, 0.2]),
)
@pytest.mark.filterwarnings("ignore:the test's first 50 answers")
@pytest.mark.slow
def test_any_mix_of_habits(seed, n, k, share, jobs, hints, unknown, room, misses, false_alarms):
    rng = random.Random(seed)
    family = [w for w in map(frozenset, combinations(range(n), k)) if rng.random() < share]
    unanswered, confirmed = set(), set()

    def truth(x):
        return any(witness <= x for witness in family)

    def test(x):
        assert len(x) <= k + room
        silent = {"large": len(x) > k + 1, "poison": 0 in x, "at random": rng.random() < 0.1}
        if silent.get(unknown):
            unanswered.add(x)
            return witenum.Unknown()
        if not (rng.random() >= misses if truth(x) else rng.random() < false_alarms):
            larger = x | {rng.randrange(n)}
            return witenum.No(larger) if hints and not truth(larger) else False
        confirmed.add(x)
        inside = [witness for witness in family if witness <= x]
        return witenum.Yes(rng.choice(inside) | {min(x)}) if hints and inside else True

    problem = problems.from_oracle(
        range(n), k, test, max_question=k + room, false_negative=misses, false_positive=false_alarms
    )
    run = witenum.witnesses(problem, seed=seed, jobs=jobs, executor=Immediate(), epsilon=1e-6)
    listed, undecided = list(map(frozenset, run)), set(map(frozenset, run.undecided))
    assert Counter(listed) == Counter(set(family) - undecided)
    assert undecided <= unanswered
    assert confirmed.issuperset(listed)
    assert run.complete == (not undecided)


def test_a_hint_saves_the_search():
    family = random_family(1000, 3, 20)

    def test(x):
        return next((witenum.Yes(witness) for witness in family if witness <= x), False)

    run = witenum.witnesses(problems.from_oracle(range(1000), 3, test))
    assert set(map(frozenset, run)) == family
    assert run.oracle_calls < 250  # 600 without hints


def test_a_hinted_no_around_a_witness_is_an_error():
    problem = problems.from_oracle(range(9), 2, lambda x: {1, 2} <= x or witenum.No(range(9)))
    with pytest.raises(witenum.OracleError):
        list(witenum.witnesses(problem))


def test_not_monotone_asks_every_candidate():
    problem = problems.from_oracle(range(9), 2, lambda x: x == {1, 2}, monotone=False)
    run = witenum.witnesses(problem)
    assert (list(run), run.oracle_calls) == ([(1, 2)], 36)


@pytest.mark.slow
def test_misses_cost_about_three_times_the_calls():
    ratios = []
    for n, k, count in RANDOM_FAMILIES:
        family, rng = random_family(n, k, count), random.Random(1)

        def flaky(x, family=family, rng=rng):
            return any(witness <= x for witness in family) and rng.random() >= 0.2

        exact = witenum.witnesses(hidden(range(n), k, family))
        noisy = witenum.witnesses(problems.from_oracle(range(n), k, flaky, false_negative=0.2))
        assert sorted(noisy) == sorted(exact)
        ratios.append(noisy.oracle_calls / exact.oracle_calls)
    assert geometric_mean(ratios) <= 3.2


@pytest.mark.slow
def test_eight_in_flight():
    problem = hidden(range(200), 3, random_family(200, 3, 30))
    alone, together = (
        [in_rounds(problem, jobs, seed=seed) for seed in range(10)] for jobs in (1, 8)
    )
    assert {frozenset(found) for found, _, _ in together} == {frozenset(alone[0][0])}
    assert sum(calls for _, calls, _ in together) <= 1.5 * sum(calls for _, calls, _ in alone)
    assert 5 * sum(rounds for _, _, rounds in together) <= sum(rounds for _, _, rounds in alone)


def test_an_audit_notices_a_masked_witness():
    def masked(x):
        return {1, 2} <= x or ({5, 6} <= x and 7 not in x)

    problem, wrong_lists = problems.from_oracle(range(60), 2, masked, audit=60), 0
    for seed in range(20):
        with suppress(witenum.OracleError):
            wrong_lists += sorted(witenum.witnesses(problem, seed=seed)) != [(1, 2), (5, 6)]
    assert wrong_lists <= 2


@pytest.mark.parametrize("strategy", ["split", "meeks"])
def test_an_audit_of_an_honest_test_only_adds_its_calls(strategy):
    calls = []
    for audit in (0, 25):
        problem = problems.from_oracle(range(60), 2, lambda x: {1, 2} <= x, audit=audit)
        run = witenum.witnesses(problem, strategy=strategy)
        assert list(run) == [(1, 2)]
        calls.append(run.oracle_calls)
    assert calls[1] == calls[0] + 25
