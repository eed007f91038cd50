"""Tests that aren't quite monotone: noticing it, naming the cause, and listing them rightly."""

import random
import shlex
import sys
from collections import Counter
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import witenum
import witenum.testing
from tests.strategies.test_minimal import (
    HELD,
    SEEDS,
    UP_TO,
    minimal_sets,
    random_formula,
    recording,
    subsets,
)
from tests.workloads.monotone_tests import masked_pair
from tests.workloads.real_models import fault_tree, power_grid
from tests.workloads.rounds import Immediate
from witenum import problems
from witenum.cli import main


def partly_monotone(rng, n):
    """Some masking elements, and a test with a monotone formula of its own for each set of them."""
    masking = frozenset(rng.sample(range(n), min(n, rng.randint(0, 3))))
    formulas = {frozenset(each): random_formula(rng, n) for each in subsets(masking, n)}
    return masking, lambda x: formulas[x & masking](x - masking)


@pytest.mark.parametrize("strategy", ["split", "brute"])
@settings(max_examples=120)
@given(
    seed=SEEDS,
    n=st.integers(0, 8),
    up_to=UP_TO,
    held=HELD,
    small=st.none() | st.integers(0, 3),
    jobs=st.sampled_from([1, 4]),
    blind=st.sampled_from([0, 0, 0.1]),
)
def test_any_formula_for_each_set_of_masking_elements(
    strategy, seed, n, up_to, held, small, jobs, blind
):
    rng = random.Random(seed)
    (masking, truth), holding = partly_monotone(rng, n), rng.sample(range(n), min(n, held))
    unknown = {frozenset(each) for each in subsets(range(n), n) if rng.random() < blind}

    def hinted(x):
        """These hints are false for any other masking elements."""
        if x in unknown:
            return witenum.Unknown()
        return witenum.Yes(x - masking) if truth(x) else witenum.No(x | masking)

    test = recording(hinted)
    problem = problems.minimal(
        range(n), test, up_to, containing=holding, masking=masking, exhaustive_up_to=small
    )
    run = witenum.witnesses(problem, strategy=strategy, seed=seed, jobs=jobs, executor=Immediate())
    found, expected = list(run), minimal_sets(n, truth, up_to, holding)
    assert len(set(found + run.undecided)) == len(found + run.undecided)
    assert set(found) <= set(expected) <= set(found + run.undecided)
    assert run.complete or unknown
    assert found == sorted(found, key=len)
    assert set(map(frozenset, found)) <= set(test.asked)


@given(seed=SEEDS, n=st.integers(3, 8), k=st.integers(1, 3), held=HELD)
def test_masking_for_witnesses_of_one_size(seed, n, k, held):
    rng = random.Random(seed)
    family = [set(each) for each in subsets(range(n), k) if len(each) == k and rng.random() < 0.3]
    holding = set(rng.sample(range(n), held))

    def test(x):
        return any(each <= x and (0 in each or 0 not in x) for each in family)

    problem = problems.from_oracle(range(n), k, test, containing=holding, masking=[0], audit=9)
    run = witenum.witnesses(problem, seed=seed)
    assert sorted(run) == [tuple(sorted(each)) for each in family if holding <= each]


@given(seed=SEEDS, up_to=st.integers(0, 3), held=HELD)
def test_any_test_at_all_is_right_up_to_the_exhaustive_size(seed, up_to, held):
    rng = random.Random(seed)
    true = {frozenset(each) for each in subsets(range(7), 7) if rng.random() < 0.1}.__contains__
    problem = problems.minimal(range(7), true, up_to, containing=range(held), exhaustive_up_to=3)
    assert Counter(witenum.witnesses(problem)) == Counter(minimal_sets(7, true, up_to, range(held)))


def test_small_sets_are_asked_and_larger_ones_inferred():
    test = recording(lambda x: x == {1} or {2, 3, 4} <= x)
    problem = problems.minimal(range(30), test, 3, exhaustive_up_to=1, audit=0)
    assert list(witenum.witnesses(problem)) == [(1,), (2, 3, 4)]
    assert test.asked[:31] == [frozenset(each) for each in subsets(range(30), 1)]
    assert len(set(test.asked)) == len(test.asked) < 100


def polluted(tests):
    return "test_077" in tests and "test_180" not in tests


TESTS = [f"test_{number:03}" for number in range(300)]


def test_the_error_names_the_masking_element():
    with pytest.raises(witenum.OracleError) as caught:
        list(witenum.witnesses(problems.minimal(TESTS, polluted, 2)))
    assert str(caught.value).startswith(
        "test_180 masks test_077; run again with --masking test_180"
    )
    assert caught.value.masking == ("test_180",)
    assert caught.value.sets == ({"test_077"}, {"test_077", "test_180"})


def test_the_command_takes_several_masking_elements(tmp_path, capsys):
    (tmp_path / "elements.txt").write_text("a\nb\nc\nd\n")
    code = "import sys; sys.exit('a' in sys.argv and not {'b', 'c'} & set(sys.argv))"
    run = shlex.join([sys.executable, "-S", "-c", code, "{}"])
    flags = ["--run", run, "--masking", "b", "--masking", "c"]
    assert main(["list", "command", str(tmp_path / "elements.txt"), *flags]) == 0
    assert capsys.readouterr().out == "a\n"


def test_check_leaves_out_the_strategies_that_cannot_take_masking():
    problem = problems.from_oracle(range(6), 2, lambda x: {0, 1} <= x and 5 not in x, masking=[5])
    witenum.testing.check(problem, against=lambda x: x == {0, 1})
    with pytest.raises(AssertionError, match=r"misses \(0, 2\)"):
        witenum.testing.check(problem, against=lambda x: x in ({0, 1}, {0, 2}))


def test_the_advice_keeps_the_elements_that_were_declared():
    problem = problems.minimal(range(40), lambda x: 1 in x and not x & {2, 3}, 2, masking=[2])
    with pytest.raises(witenum.OracleError, match=r"3 masks 1; .* masking=\[2, 3\]"):
        list(witenum.witnesses(problem))


def test_a_limit_during_the_tracing_still_gives_the_error():
    problem = problems.minimal(TESTS, polluted, 2)
    whole = witenum.witnesses(problem)
    with pytest.raises(witenum.OracleError):
        list(whole)
    with pytest.raises(witenum.OracleError, match="isn't monotone") as caught:
        list(witenum.witnesses(problem, max_calls=whole.oracle_calls - 3))
    assert caught.value.masking == ()


@pytest.mark.parametrize("seed", range(3))
def test_masking_costs_at_most_three_monotone_runs(seed):
    universe, test = masked_pair(seed)
    *pair, mask = random.Random(seed).sample(universe, 3)
    with pytest.raises(witenum.OracleError) as caught:
        list(witenum.witnesses(problems.minimal(universe, test, 2), seed=seed))
    assert caught.value.masking == (mask,)
    masked = witenum.witnesses(problems.minimal(universe, test, 2, masking=[mask]), seed=seed)
    plain = witenum.witnesses(problems.minimal(universe, set(pair).issubset, 2), seed=seed)
    assert list(masked) == list(plain) == [tuple(sorted(pair))]
    assert masked.oracle_calls <= 3 * plain.oracle_calls


def test_a_strategy_that_cannot_obey_is_refused():
    problem = problems.from_oracle(range(5), 2, bool, masking=[0])
    with pytest.raises(witenum.InputError, match="use split or brute"):
        list(witenum.witnesses(problem, strategy="meeks"))
    with pytest.raises(witenum.InputError, match='brute, without guarantee="each"'):
        list(witenum.witnesses(problem, guarantee="each"))


def test_a_fault_tree_with_negations_is_noticed(corpus):
    problem = problems.minimal(*fault_tree("das9601"), 4)
    for seed in range(20):
        with pytest.raises(witenum.OracleError) as caught:
            list(witenum.witnesses(problem, seed=seed))
        assert caught.value.masking


def test_a_power_grid_gives_an_error_or_the_right_list(corpus):
    universe, test = power_grid("case30")
    truth = set(witenum.witnesses(problems.minimal(universe, test, 3, monotone=False)))
    assert Counter(map(len, truth)) == {1: 5, 2: 29, 3: 51}
    for seed in range(3):
        with suppress(witenum.OracleError):
            assert set(witenum.witnesses(problems.minimal(universe, test, 3), seed=seed)) == truth
