"""Every problem, on every back end and strategy, against its definition."""

import random
from collections import Counter
from itertools import combinations

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import witenum
from tests.problems import shape_rows, table
from witenum.problem import definition_of
from witenum.strategies import STRATEGIES
from witenum_oracles.protocols import Ability

TABLE = table.ROWS | shape_rows.ROWS
SEEDS = st.integers(0, 2**32)
each_problem = pytest.mark.parametrize("name", TABLE)


def subsets(universe, sizes):
    return [chosen for size in sizes for chosen in combinations(universe, size)]


def assert_every_route_gives(problem, expected, seed):
    for backend in definition_of(problem).backends:
        for strategy in STRATEGIES:
            if not strategy.fits(backend):
                continue
            route = {"backend": backend.name, "strategy": strategy.name, "seed": seed}
            run = witenum.witnesses(problem, **route)
            assert Counter(run) == Counter(expected), route
            assert run.complete
            assert int(witenum.count(problem, **route)) == len(expected), route
            assert witenum.find(problem, **route) in (expected or [None]), route


@each_problem
@settings(max_examples=40)
@given(seed=SEEDS, n=st.integers(3, 8), k=st.integers(2, 5))
@example(seed=1, n=0, k=0)
@example(seed=1, n=0, k=1)
@example(seed=2, n=5, k=0)
@example(seed=3, n=5, k=1)
@example(seed=4, n=5, k=5)
@example(seed=5, n=5, k=6)
@example(seed=6, n=1, k=1)
def test_exact_size(name, seed, n, k):
    universe, make, holds = TABLE[name](random.Random(seed), n)
    expected = [chosen for chosen in subsets(universe, [k]) if holds(frozenset(chosen))]
    assert_every_route_gives(make(k=k), expected, seed)


@each_problem
@settings(max_examples=25)
@given(
    seed=SEEDS,
    n=st.integers(0, 6),
    top=st.integers(0, 7),
    held=st.integers(0, 2),
    exact=st.booleans(),
    minimal=st.booleans(),
)
def test_up_to_minimal_and_containing(name, seed, n, top, held, exact, minimal):
    rng = random.Random(seed)
    universe, make, holds = TABLE[name](rng, n)
    containing = set(rng.sample(universe, min(held, n)))
    expected = [
        chosen
        for chosen in subsets(universe, [top] if exact else range(top + 1))
        if holds(frozenset(chosen)) and containing <= set(chosen)
        if not (minimal and any(map(holds, map(frozenset, subsets(chosen, range(len(chosen)))))))
    ]
    size = {"k" if exact else "up_to": top}
    assert_every_route_gives(make(**size, minimal=minimal, containing=containing), expected, seed)


@each_problem
@settings(max_examples=25)
@given(seed=SEEDS, n=st.integers(0, 7))
def test_plain_check(name, seed, n):
    universe, make, holds = TABLE[name](random.Random(seed), n)
    definition = definition_of(make(up_to=n))
    for chosen in subsets(universe, range(n + 1)):
        assert definition.check(definition.universe.subset(chosen)) == holds(frozenset(chosen))


@each_problem
@settings(max_examples=25)
@given(seed=SEEDS, n=st.integers(0, 8), k=st.integers(0, 4))
def test_oracle_by_hand(name, seed, n, k):
    rng = random.Random(seed)
    universe, make, holds = TABLE[name](rng, n)
    expected = [set(chosen) for chosen in subsets(universe, [k]) if holds(frozenset(chosen))]
    problem = make(k=k)
    for backend in definition_of(problem).backends:
        oracle = problem.oracle(backend=backend.name)
        for _ in range(10):
            outer = set(rng.sample(universe, rng.randint(n // 2, n)))
            inner = set(rng.sample(universe, rng.randint(0, n // 3)))
            assert oracle.contains(outer) == any(each <= outer for each in expected)
            if Ability.EXTENSION in backend.abilities:
                assert oracle.extends(inner, outer) == any(inner <= w <= outer for w in expected)
