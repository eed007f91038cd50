import math
import random
from statistics import geometric_mean

import pytest

import witenum
from tests.workloads.families import (
    RANDOM_FAMILIES,
    hidden,
    information_bound,
    les_miserables_cliques,
    random_family,
)
from witenum import problems


def calls(universe, k, family, seed=0):
    run = witenum.witnesses(hidden(universe, k, family), seed=seed)
    assert sorted(map(sorted, run)) == sorted(map(sorted, family))
    return run.oracle_calls


@pytest.mark.slow
def test_random_families_are_near_the_bound():
    spent = [calls(range(n), k, random_family(n, k, count)) for n, k, count in RANDOM_FAMILIES]
    ratios = [c / information_bound(*row) for c, row in zip(spent, RANDOM_FAMILIES, strict=True)]
    assert geometric_mean(ratios) <= 1.27
    assert max(ratios) <= 1.6


@pytest.mark.parametrize(("k", "most_calls"), [(3, 2000), (4, 2300)])
@pytest.mark.slow
def test_les_miserables(k, most_calls):
    universe, family = les_miserables_cliques(k)
    assert calls(universe, k, family) <= most_calls


@pytest.mark.parametrize("share", [1, 0.5, 0.25, 0.1])
def test_dense_families_cost_about_brute_force(share):
    candidates = math.comb(20, 3)
    assert calls(range(20), 3, random_family(20, 3, int(candidates * share))) <= 1.1 * candidates


@pytest.mark.parametrize(("n", "k", "count"), [(64, 26, 1), (40, 15, 3), (60, 9, 4), (500, 1, 30)])
def test_extreme_sizes(n, k, count):
    assert calls(range(n), k, random_family(n, k, count)) <= 4 * information_bound(n, k, count)


def test_no_witness_costs_one_call():
    assert calls(range(1000), 4, []) == 1


@pytest.mark.parametrize("seed", range(10))
def test_confirms_each_witness_and_asks_nothing_known(seed):
    family = random_family(30, 3, 25, seed)
    nos, yeses, listed = [], [], []

    def test(x):
        assert not any(witness <= x for witness in listed)
        assert x not in yeses
        assert len(x) < 3 or x not in nos
        answer = any(witness <= x for witness in family)
        (yeses if answer else nos).append(x)
        return answer

    for witness in witenum.witnesses(problems.from_oracle(range(30), 3, test), seed=seed):
        assert frozenset(witness) in yeses
        listed.append(frozenset(witness))
    assert set(listed) == family


@pytest.mark.parametrize("seed", range(20))
def test_a_witness_smaller_than_k_is_an_error(seed):
    problem = problems.from_oracle(range(40), 3, lambda x: {5, 9} <= x)
    with pytest.raises(witenum.OracleError, match="fewer than k") as caught:
        witenum.find(problem, seed=seed)
    assert caught.value.sets == ({5, 9},)


def test_a_witness_larger_than_k_is_an_error():
    with pytest.raises(witenum.OracleError, match="leave no witness"):
        witenum.find(problems.from_oracle(range(40), 2, lambda x: {5, 9, 30} <= x))


@pytest.mark.parametrize("seed", range(20))
def test_random_answers_end_and_list_only_yeses(seed):
    rng, yeses, listed = random.Random(seed), set(), []

    def test(x):
        return rng.random() < 0.6 and not yeses.add(x)

    try:
        listed += witenum.witnesses(problems.from_oracle(range(12), 3, test), seed=seed)
    except witenum.OracleError:
        assert yeses
    assert len(set(listed)) == len(listed)
    assert yeses.issuperset(map(frozenset, listed))
