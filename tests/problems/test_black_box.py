import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import witenum
from benchmarks.families import hidden
from tests.problems.table import LABELS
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
