"""The k-perfect families of Theorem 4.1."""

import math
import random
from itertools import combinations

import pytest

from tests.strategies.driving import drive
from witenum.strategies.meeks import colorings
from witenum.strategies.meeks.colorings import has_perfect_family, perfect_family, random_family


def uncovered(family, sets):
    functions = list(family.colorings())
    assert len(functions) == family.size
    return [s for s in sets if not any(len({f(e) for e in s}) == len(s) for f in functions)]


@pytest.mark.parametrize("n", range(1, 14))
def test_every_set_is_colorful_on_a_small_universe(n):
    for k in range(1, n + 1):
        assert has_perfect_family(n, k)
        family = drive(perfect_family(n, k))
        assert not uncovered(family, combinations(range(n), k))
        assert {f(e) for f in family.colorings() for e in range(n)} == set(range(k))


@pytest.mark.parametrize(("n", "k", "most"), [(130, 2, 1), (30, 3, 10), (51, 3, 10), (23, 4, 35)])
def test_every_set_is_colorful_behind_splitters(monkeypatch, n, k, most):
    monkeypatch.setattr(colorings, "_MOST_SETS", most)
    assert not uncovered(drive(perfect_family(n, k)), combinations(range(n), k))


@pytest.mark.parametrize(("n", "k"), [(10**6, 2), (10**6, 3), (200, 4), (10**4, 5), (250, 6)])
def test_sampled_sets_are_colorful_on_a_large_universe(n, k):
    rng = random.Random(1)
    scattered = [rng.sample(range(n), k) for _ in range(300)]
    # Progressions are what collides under arithmetic.
    evenly_spaced = [range(0, k * step, step) for step in range(1, min(n // k, 300))]
    assert not uncovered(drive(perfect_family(n, k)), scattered + evenly_spaced)


@pytest.mark.parametrize(("n", "k"), [(1000, 2), (60, 3), (200, 4), (20, 5)])
def test_the_family_is_within_the_usual_bound(n, k):
    bound = math.log(math.comb(n, k)) * k**k / math.factorial(k)
    assert drive(perfect_family(n, k)).size <= bound


@pytest.mark.parametrize("risk", [0.3, 0.1])
def test_random_colorings_miss_a_set_no_more_often_than_they_may(risk):
    sets = [[0, 1, 2, 3], [0, 4, 8, 12]]
    families = [random_family(14, 4, math.log(risk), seed) for seed in range(400)]
    missed = sum(len(uncovered(family, sets)) for family in families)
    assert 0 < missed <= risk * len(sets) * len(families)
