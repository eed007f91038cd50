"""Vectorized tests, and the reasons that a run gives for its unknowns."""

import random
import time
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import witenum
from tests.strategies.test_minimal import HELD, SEEDS, UP_TO, minimal_sets, random_formula, subsets
from tests.workloads.monotone_tests import vectorized
from tests.workloads.rounds import Immediate
from witenum import problems


@settings(max_examples=150)
@given(
    seed=SEEDS,
    n=st.integers(0, 8),
    up_to=UP_TO,
    held=HELD,
    batch=st.sampled_from([1, 3, 64]),
    jobs=st.sampled_from([1, 3]),
    trust=st.sampled_from([{}, {"monotone": False}, {"exhaustive_up_to": 1}, {"masking": [0]}]),
)
@pytest.mark.slow
def test_minimal_sets(seed, n, up_to, held, batch, jobs, trust):
    rng = random.Random(seed)
    truth, holding = random_formula(rng, n + 1), rng.sample(range(n), min(n, held))
    if "monotone" in trust:
        truth = {frozenset(x) for x in subsets(range(n + 1), 9) if rng.random() < 0.1}.__contains__
    test = vectorized(range(n + 1), truth)
    problem = problems.minimal(range(n + 1), test, up_to, containing=holding, batch=batch, **trust)
    run = witenum.witnesses(problem, seed=seed, jobs=jobs, executor=Immediate())
    assert Counter(run) == Counter(minimal_sets(n + 1, truth, up_to, holding))
    assert run.complete
    assert run.oracle_calls == sum(map(len, test.sizes))
    assert all(1 <= len(sizes) <= batch for sizes in test.sizes)
    assert "monotone" not in trust or all(len(set(sizes)) == 1 for sizes in test.sizes)


def two_pairs(matrix):
    return matrix[:, [1, 2]].all(1) | matrix[:, [7, 9]].all(1)


@pytest.mark.parametrize("keywords", [{}, {"monotone": False}, {"false_negative": 0.1}])
@pytest.mark.parametrize("strategy", ["split", "brute", "meeks"])
def test_one_size(strategy, keywords):
    problem = problems.from_oracle(range(12), 2, two_pairs, batch=8, **keywords)
    assert sorted(witenum.witnesses(problem, strategy=strategy)) == [(1, 2), (7, 9)]
    assert problem.oracle().contains([1, 2, 3])


def test_matrices_are_full_and_pass_over_supersets():
    test = vectorized(range(50), lambda x: {1, 2} <= x)
    run = witenum.witnesses(problems.minimal(range(50), test, 3, monotone=False, batch=4096))
    assert list(run) == [(1, 2)]
    assert list(map(len, test.sizes)) == [1, 50, 1225, *[4096] * 4, 19600 - 48 - 4 * 4096]


@pytest.mark.parametrize("journal", [False, True])
@pytest.mark.parametrize("monotone", [False, True])
def test_max_calls_counts_rows_and_a_journal_goes_on(tmp_path, monotone, journal):
    options = {"journal": tmp_path / "j"} if journal else {}
    problem = problems.minimal(range(12), two_pairs, 2, monotone=monotone, batch=16, audit=0)
    whole = witenum.witnesses(problem)
    assert sorted(whole) == [(1, 2), (7, 9)]
    cut = witenum.witnesses(problem, max_calls=whole.oracle_calls - 3, **options)
    assert set(cut) <= {(1, 2), (7, 9)}
    assert (cut.oracle_calls, cut.complete) == (whole.oracle_calls - 3, False)
    rest = witenum.witnesses(problem, **options)
    assert sorted(rest) == [(1, 2), (7, 9)]
    assert rest.oracle_calls == (3 if journal else whole.oracle_calls)


@pytest.mark.parametrize(
    "result", [True, None, np.zeros((1, 1), bool), [False, False], np.array([np.nan]), "n"]
)
def test_a_result_of_the_wrong_shape_is_an_error(result):
    with pytest.raises(witenum.OracleError, match="the test returned"):
        witenum.find(problems.minimal("ab", lambda matrix: result, batch=1))


def test_an_exception_befalls_the_whole_matrix():
    def make(**keywords):
        return problems.from_oracle("abc", 1, lambda m: 1 / 0, batch=9, monotone=False, **keywords)

    with pytest.raises(witenum.OracleError, match="2 other rows") as caught:
        witenum.find(make())
    assert caught.value.sets == ({"a"}, {"b"}, {"c"})
    run = witenum.witnesses(make(on_error="unknown"))
    assert list(run) == []
    assert run.reasons == {(each,): "ZeroDivisionError: division by zero" for each in "abc"}


@pytest.mark.slow
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_hang_befalls_the_whole_matrix(jobs):
    def test(matrix):
        return time.sleep(600) if matrix[:, 0].any() else matrix[:, 3]

    problem = problems.from_oracle(
        "abcd", 1, test, batch=2, monotone=False, call_timeout=1, on_error="unknown"
    )
    run = witenum.witnesses(problem, jobs=jobs)
    assert (list(run), run.undecided) == ([("d",)], [("a",), ("b",)])
    assert "call_timeout=1" in run.reasons["a",]


@pytest.mark.parametrize("batch", [None, 4])
@pytest.mark.parametrize("monotone", [False, True])
def test_reasons(monotone, batch):
    def test(x):
        return ("b" in x and len(x) > 1) or ("a" in x and witenum.Unknown("diverged"))

    test = vectorized("ab", test) if batch else test
    run = witenum.witnesses(problems.minimal("ab", test, monotone=monotone, batch=batch))
    assert list(run) == []
    assert run.reasons == {
        ("a",): "diverged",
        ("a", "b"): "it may not be minimal, since {'a'} is unknown: diverged",
    }


def test_fifty_unknowns_are_warned_of_once():
    problem = problems.minimal(range(30), lambda x: witenum.Unknown("no license"), 2)
    assert list(witenum.witnesses(problem, max_calls=49)) == []
    with pytest.warns(UserWarning, match="first 50 answers were all unknown: no license") as caught:
        list(witenum.witnesses(problem, max_calls=200))
    assert len(caught) == 1
