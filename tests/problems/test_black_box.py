import os
import random
import threading
import time
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import witenum
from tests.problems.table import LABELS
from tests.workloads.families import hidden
from witenum import problems
from witenum.strategies import STRATEGIES
from witenum_oracles.protocols import Ability

ASKING = [each.name for each in STRATEGIES if each.needs == Ability.INCLUSION]


@pytest.mark.parametrize("strategy", ASKING)
@settings(max_examples=150)
@given(
    seed=st.integers(0, 2**32),
    n=st.integers(0, 10),
    k=st.integers(0, 5),
    share=st.sampled_from([0, 0.02, 0.1, 0.5, 1]),
    held=st.sampled_from([0, 0, 1, 2]),
)
@example(seed=0, n=0, k=0, share=1, held=0)
@example(seed=0, n=4, k=0, share=0, held=0)
@example(seed=0, n=4, k=4, share=1, held=0)
@example(seed=0, n=4, k=5, share=1, held=0)
@example(seed=0, n=10, k=1, share=0.5, held=0)
@example(seed=0, n=10, k=3, share=1, held=0)
def test_lists_the_hidden_family(strategy, seed, n, k, share, held):
    rng = random.Random(seed)
    universe = rng.sample(LABELS, n)
    family = [chosen for chosen in combinations(universe, k) if rng.random() < share]
    containing = set(rng.sample(universe, min(held, n)))
    problem = problems.from_oracle(
        universe, k, lambda x: any(x.issuperset(w) for w in family), containing=containing
    )
    run = witenum.witnesses(problem, strategy=strategy, seed=seed)
    assert Counter(run) == Counter(w for w in family if containing <= set(w))
    assert run.complete


def test_gets_frozensets_and_may_return_numpy():
    def test(x):
        assert type(x) is frozenset
        return np.bool_("b" in x)

    run = witenum.witnesses(problems.from_oracle("abc", 1, test))
    assert (list(run), run.strategy) == ([("b",)], "split")


def test_none_is_no_answer():
    with pytest.raises(witenum.OracleError, match="returned None"):
        witenum.find(problems.from_oracle("abc", 1, lambda x: None))


@pytest.mark.parametrize("error", [ZeroDivisionError("no"), StopIteration()])
def test_an_error_carries_the_set_and_the_cause(error):
    def test(x):
        raise error

    run = witenum.witnesses(problems.from_oracle("abc", 1, test))
    with pytest.raises(witenum.OracleError, match=type(error).__name__) as caught:
        next(run)
    assert (caught.value.sets, caught.value.__cause__) == ((frozenset("abc"),), error)
    assert (list(run), run.complete) == ([], False)


def test_oracle_by_hand_has_no_extension():
    oracle = hidden(range(5), 2, [{1, 2}]).oracle()
    assert (oracle.contains({1, 2, 3}), oracle.contains({1, 3})) == (True, False)
    with pytest.raises(witenum.InputError, match="only inclusion"):
        oracle.extends({1}, {1, 2})


def test_the_oracle_of_a_test_with_no_size_is_the_test_itself():
    oracle = problems.minimal(range(5), lambda x: len(x) >= 3, up_to=1).oracle()
    assert (oracle.contains(range(5)), oracle.contains(range(2))) == (True, False)
    assert "it is the test itself, which knows no sizes" in " ".join(oracle.__doc__.split())


def test_a_verify_that_cannot_be_pickled_still_runs():
    lock = threading.Lock()
    with pytest.warns(UserWarning, match="call_timeout can't end it"):
        problem = problems.minimal("a", bool, verify=lambda x: not lock.locked(), call_timeout=60)
    assert list(witenum.witnesses(problem)) == [("a",)]


def pair(x):
    return {1, 2} <= x


def test_extends_narrows_the_search():
    family, asked = [{0, 1}, {1, 2}, {3, 4}], []

    def extends(inner, outer):
        asked.append(inner)
        return any(inner <= each <= outer for each in family)

    def make(**keywords):
        return problems.from_oracle(range(9), 2, lambda x: extends(set(), x), extends, **keywords)

    assert sorted(witenum.witnesses(make(containing=[1]))) == [(0, 1), (1, 2)]
    assert all(1 in inner for inner in asked)
    oracle = make().oracle()
    assert (oracle.extends({3}, range(9)), oracle.extends({3}, range(4))) == (True, False)


def test_verify():
    def make(verify):
        return problems.minimal(range(5), lambda x: pair(x) or 4 in x, verify=verify)

    assert list(witenum.witnesses(make(pair))) == [(1, 2)]
    for verify in (lambda x: 1 / 0, lambda x: witenum.Unknown()):
        with pytest.raises(witenum.OracleError, match="verify"):
            witenum.find(make(verify))


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (float("nan"), "returned nan"),
        (witenum.Unknown, "returned <class"),
        (iter([]), "returned <list_iter"),
        (witenum.Yes([1]), "wasn't in the question"),
        (witenum.No([]), "which was in the question"),
        (witenum.No([7]), "not in the universe"),
        (witenum.Yes(0), "collection"),
    ],
)
def test_a_result_that_makes_no_sense_is_never_an_unknown(result, message):
    oracle = problems.minimal([0, 1], lambda x: result, on_error="unknown").oracle()
    with pytest.raises((TypeError, ValueError, witenum.OracleError), match=message):
        oracle.contains([0])


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"test": 3}, "test must be a function"),
        ({"verify": 3}, "verify must be a function"),
        ({"false_negative": -0.1}, "false_negative must"),
        ({"false_positive": float("nan")}, "false_positive must"),
        ({"false_negative": 0.5, "false_positive": 0.5}, "less than 1"),
        ({"on_error": "ignore"}, "on_error must"),
        ({"call_timeout": 0}, "call_timeout must"),
        ({"batch": 0}, "batch must"),
        ({"exhaustive_up_to": 1.5}, "exhaustive_up_to must"),
        ({"masking": [9]}, "9"),
        ({"audit": -1}, "audit must"),
        ({"monotone": "no"}, "monotone must"),
        ({"max_question": 1}, "max_question is 1"),
    ],
)
@pytest.mark.parametrize("make", [problems.from_oracle, problems.minimal])
def test_bad_keywords(make, keywords, message):
    with pytest.raises(witenum.InputError, match=message):
        make(**{"universe": range(5), "k": 2, "test": pair, **keywords})


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.slow
def test_call_timeout_ends_a_hang_in_compiled_code_and_survives_a_crash(jobs):
    def test(x):
        if x == {"hang"}:
            sum(range(10**15))
        if x == {"crash"}:
            os._exit(3)
        return x == {"yes"}

    problem = problems.minimal(
        ["hang", "crash", "yes", "no"], test, 1, call_timeout=0.5, on_error="unknown"
    )
    run = witenum.witnesses(problem, strategy="brute", jobs=jobs)
    assert (list(run), sorted(run.undecided)) == ([("yes",)], [("crash",), ("hang",)])


@pytest.mark.parametrize(
    ("make_test", "cause"),
    [
        (lambda: lambda x: time.sleep(600), TimeoutError),
        (lambda: lambda x: 1 / 0, ZeroDivisionError),
        (lambda: lambda x: os._exit(3), ChildProcessError),
        (lambda: lambda x, lock=threading.Lock(): False, TypeError),  # noqa: B008
    ],
)
def test_failures_under_call_timeout(make_test, cause):
    with pytest.raises(witenum.OracleError) as caught:
        witenum.find(problems.minimal("ab", make_test(), call_timeout=0.5))
    assert type(caught.value.__cause__) is cause


@pytest.mark.parametrize("call_timeout", [None, 600])
def test_the_timeout_of_the_run_ends_a_call(call_timeout):
    problem = problems.minimal(
        "ab", lambda x: time.sleep(600), call_timeout=call_timeout, on_error="unknown"
    )
    run = witenum.witnesses(problem, timeout=0.3)
    assert (list(run), run.complete, run.undecided) == ([], False, [])
