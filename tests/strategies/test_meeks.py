"""Algorithm 1 and `extend` on exact oracles, and finding one witness."""

import math
import random
import tracemalloc
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice
from statistics import mean

import pytest

import witenum
from tests.strategies.driving import drive, goal
from tests.workloads.families import extensible, find_bound, random_family
from witenum import problems
from witenum.strategies.meeks import colorings
from witenum.strategies.meeks.enumeration import Enumeration, randpart
from witenum_oracles.subsets import is_inside, subset_of

both = pytest.mark.parametrize("strategy", ["meeks", "extend"])

FAMILIES = {
    "n = k": (4, 4, [range(4)]),
    "n = k, none": (4, 4, []),
    "k = 0": (3, 0, [()]),
    "k = 1": (9, 1, [[0], [4], [8]]),
    "all k-sets": (7, 3, list(combinations(range(7), 3))),
    "sunflower": (14, 4, [(0, 1, petal, petal + 1) for petal in range(2, 14, 2)]),
    "star": (12, 2, [(5, leaf) for leaf in range(12) if leaf != 5]),
    "none": (30, 3, []),
    "random": (20, 3, random_family(20, 3, 6)),
}


def listed(family):
    return Counter(tuple(sorted(witness)) for witness in family)


@both
@pytest.mark.parametrize("name", FAMILIES)
def test_each_witness_exactly_once(strategy, name):
    n, k, family = FAMILIES[name]
    problem = extensible(n, k, set(map(frozenset, family)))
    for seed in range(20 if strategy == "meeks" else 1):
        run = witenum.witnesses(problem, strategy=strategy, seed=seed)
        assert Counter(run) == listed(family)
        assert run.complete


@both
def test_with_questions_in_flight(strategy):
    family = random_family(16, 3, 8)
    with ThreadPoolExecutor(4) as threads:
        problem = extensible(16, 3, family)
        run = witenum.witnesses(problem, strategy=strategy, jobs=4, executor=threads)
        assert Counter(run) == listed(family)


def test_a_large_universe_goes_through_the_splitter():
    family = random_family(1500, 2, 5)
    assert Counter(witenum.witnesses(extensible(1500, 2, family), strategy="meeks")) == listed(
        family
    )


@pytest.mark.parametrize("guarantee", ["all", "each"])
def test_random_colorings_are_charged_to_epsilon(monkeypatch, guarantee):
    family = random_family(9, 7, 3)
    problem = extensible(9, 7, family)
    assert witenum.count(problem, strategy="meeks") == witenum.Count(3, "exact", 0)
    monkeypatch.setattr(colorings, "_MOST_LARGER_SETS", 0)
    options = {"strategy": "meeks", "guarantee": guarantee}
    assert Counter(witenum.witnesses(problem, **options)) == listed(family)
    assert witenum.count(problem, **options).epsilon == 0.001


def test_randpart_is_uniform():
    rng = random.Random(1)
    drawn = Counter(frozenset(randpart([*range(5)], rng)[0]) for _ in range(3000))
    assert set(drawn) == set(map(frozenset, combinations(range(5), 3)))
    assert all(240 < times < 360 for times in drawn.values())


@pytest.mark.parametrize(
    ("n", "k", "family"),
    [
        (64, 3, [(0, 1, 2)]),
        (64, 3, [(0, 3, 6)]),
        (64, 3, [(0, 3, 1), (9, 12, 2)]),
        (50, 3, random_family(50, 3, 8)),
        (32, 4, [(0, 4, 1, petal) for petal in range(5, 12)]),
    ],
)
def test_lemma_4_3_bounds_the_mean_nodes_for_one_coloring(n, k, family):
    family = [subset_of(witness) for witness in family]
    nodes = []
    for seed in range(150):
        enumeration = Enumeration(goal(n, k, seed))
        tree = enumeration.explore(lambda element: element % k)
        drive(tree, lambda within: any(is_inside(witness, within) for witness in family))
        nodes.append(enumeration.nodes)
    assert 1 < mean(nodes) <= len(family) * (1 + math.ceil(math.log2(n)))


@pytest.mark.slow
def test_memory_does_not_grow_with_the_witnesses():
    run = witenum.witnesses(problems.from_oracle(range(60), 3, lambda x: True), strategy="meeks")
    next(run)
    tracemalloc.start()
    assert sum(1 for _ in islice(run, 5000)) == 5000
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    # A set of 5,000 witnesses would take 300 kB or more.
    assert held < 60_000


@pytest.mark.parametrize(("n", "k", "count"), [(100, 3, 1), (100, 3, 20), (40, 6, 9), (9, 3, 84)])
def test_extend_makes_a_call_for_each_element_and_witness(n, k, count):
    family = random_family(n, k, count)
    run = witenum.witnesses(extensible(n, k, family), strategy="extend")
    assert Counter(run) == listed(family)
    assert run.oracle_calls <= (n + k) * count + 1


def test_extend_is_refused_without_an_extension_test():
    with pytest.raises(witenum.InputError, match="meeks"):
        witenum.witnesses(problems.from_oracle(range(5), 2, bool), strategy="extend")


@both
def test_an_unknown_is_never_a_no(strategy):
    family = random_family(12, 3, 5)
    doubted = min(family, key=sorted)

    def extends(holding, within):
        if within == doubted or len(within) in (4, 6, 12):
            return witenum.Unknown()
        return any(holding <= witness <= within for witness in family)

    problem = problems.from_oracle(range(12), 3, lambda x: extends(frozenset(), x), extends)
    run = witenum.witnesses(problem, strategy=strategy)
    assert Counter(run) == listed(family - {doubted})
    assert (run.complete, run.undecided) == (False, [tuple(sorted(doubted))])


@both
@pytest.mark.parametrize("most", [3, 7])
def test_no_question_is_larger_than_max_question(strategy, most):
    family = random_family(12, 3, 5)

    def extends(holding, within):
        assert len(within) <= most
        return any(holding <= witness <= within for witness in family)

    problem = problems.from_oracle(
        range(12), 3, lambda x: extends(frozenset(), x), extends, max_question=most
    )
    assert Counter(witenum.witnesses(problem, strategy=strategy)) == listed(family)


@both
def test_nothing_is_inferred_from_a_test_that_is_not_monotone(strategy):
    problem = problems.from_oracle(range(6), 2, {1, 4}.__eq__, lambda y, x: False, monotone=False)
    assert list(witenum.witnesses(problem, strategy=strategy)) == [(1, 4)]


def test_a_yes_with_no_witness_inside_is_an_error():
    problem = problems.from_oracle(range(12), 2, lambda x: len(x) > 4)
    with pytest.raises(witenum.OracleError, match="no witness there"):
        list(witenum.witnesses(problem, strategy="meeks"))


@pytest.mark.parametrize(
    ("n", "k"), [(1, 1), (9, 1), (4, 4), (6, 5), (12, 6), (20, 2), (64, 16), (1000, 2), (1000, 8)]
)
def test_find_is_within_the_bound_of_bjorklund_kaski_and_kowalik(n, k):
    for seed in range(20):
        family = random_family(n, k, min(math.comb(n, k), 1 + seed % 4 * 9), seed)
        run = witenum.witnesses(extensible(n, k, family), limit=1, seed=seed)
        assert frozenset(next(run)) in family
        assert run.oracle_calls <= find_bound(n, k)
