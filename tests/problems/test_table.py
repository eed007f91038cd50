"""Every problem, on every back end and strategy, against its definition.

Each instance is drawn from the problem's name and a number, so a failure names what to run again.
"""

import math
import pickle
import random
from collections import Counter
from itertools import combinations

import pytest

import witenum
from tests.problems import directed_rows, shape_rows, table
from witenum.problems.problem import definition_of
from witenum.strategies import STRATEGIES
from witenum_oracles.protocols import Ability

TABLE = table.ROWS | shape_rows.ROWS | directed_rows.ROWS
# To keep the quick suite quick, it has one row for each directed shape.
SLOW = directed_rows.ROWS.keys() - {"directed path", "directed cycle", "directed labeled pattern"}
each_problem = pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in TABLE]
)

# (n, k): nothing to choose from, nothing to choose, one element, all of them, too many.
EDGE_CASES = [(0, 0), (0, 1), (1, 1), (4, 0), (4, 1), (4, 4), (4, 5)]
# Every back end lists each instance with its default strategy. The other strategies ask many
# questions, so they take turns, and each meets each back end on several instances.
INSTANCES = 24
TURNS = 6


def subsets(universe, sizes):
    return [chosen for size in sizes for chosen in combinations(universe, size)]


def assert_routes_give(problem, expected, number):
    for place, backend in enumerate(definition_of(problem).backends):
        default, *others = [strategy.name for strategy in STRATEGIES if strategy.fits(backend)]
        due = [each for turn, each in enumerate(others) if (number + place + turn) % TURNS == 0]
        for strategy in [default, *due]:
            route = {"backend": backend.name, "strategy": strategy, "seed": number}
            run = witenum.witnesses(problem, **route)
            listed = list(run)
            assert Counter(listed) == Counter(expected), route
            assert listed == sorted(listed, key=len), route
            assert run.complete
            if strategy == default and (number + place) % 3 == 0:
                assert witenum.find(problem, **route) in (expected or [None]), route
                assert int(witenum.count(problem, **route)) == len(expected), route
    if len(definition_of(problem).possible_sizes) > 1:
        for backend in ["auto", *(each.name for each in definition_of(problem).backends)]:
            run = witenum.witnesses(problem, backend=backend, order="any", seed=number)
            assert Counter(run) == Counter(expected), backend
            assert run.complete


def draw(name, rng, n, size):
    """An instance, and mostly one that has a witness of the size, which shows far more."""
    for _ in range(5):
        instance = TABLE[name](rng, n)
        k = instance.size or size
        if found := [c for c in subsets(instance.universe, [k]) if instance.holds(frozenset(c))]:
            break
    return instance, k, found


@each_problem
@pytest.mark.parametrize(
    "numbers", [range(3), pytest.param(range(3, INSTANCES), marks=pytest.mark.slow)], ids=str
)
def test_exact_size(name, numbers):
    for number in numbers:
        rng = random.Random(f"{name} {number}")
        n = rng.randint(4, 7)
        instance, k, expected = draw(name, rng, n, rng.randint(2, min(n, 5)))
        assert_routes_give(instance.make(k=k), expected, number)


@each_problem
def test_edge_cases(name):
    for number, (n, k) in enumerate(EDGE_CASES):
        universe, make, holds, _ = TABLE[name](random.Random(f"{name} {number}"), n)
        expected = [chosen for chosen in subsets(universe, [k]) if holds(frozenset(chosen))]
        assert_routes_give(make(k=k), expected, number)


@each_problem
@pytest.mark.slow
def test_up_to_minimal_containing_and_excluding(name):
    for number in range(INSTANCES):
        rng = random.Random(f"{name} selection {number}")
        n, top = rng.randint(3, 6), rng.randint(2, 5)
        (universe, make, holds, _), _, _ = draw(name, rng, n, min(n, 3))
        containing = set(rng.sample(universe, rng.choice([0, 0, 1, 2])))
        size, sizes, minimal = rng.choice(
            [
                ({"k": top}, [top], rng.random() < 0.5),
                ({"up_to": top}, range(top + 1), False),
                ({"up_to": top}, range(top + 1), True),
                ({}, range(n + 1), True),
                ({"up_to": math.inf}, range(n + 1), False),
            ]
        )
        having = {frozenset(c) for c in subsets(universe, range(n + 1)) if holds(frozenset(c))}
        expected = [
            chosen
            for chosen in subsets(universe, sizes)
            if frozenset(chosen) in having and containing <= set(chosen)
            if not (minimal and any(each < set(chosen) for each in having))
        ]
        assert_routes_give(make(**size, minimal=minimal, containing=containing), expected, number)
        if number % 2:
            excluding = {rng.choice([each for each in universe if each not in containing])}
            problem = make(**size, minimal=minimal, containing=containing, excluding=excluding)
            assert_routes_give(problem, [c for c in expected if excluding.isdisjoint(c)], number)


@each_problem
def test_plain_check(name):
    for number in range(INSTANCES // 2):
        universe, make, holds, _ = TABLE[name](random.Random(f"{name} {number}"), number % 7)
        definition = definition_of(make(up_to=len(universe)))
        for chosen in subsets(universe, range(len(universe) + 1)):
            assert definition.check(definition.universe.subset(chosen), lambda: None) == holds(
                frozenset(chosen)
            )


@each_problem
@pytest.mark.slow
def test_oracle_by_hand(name):
    for number in range(INSTANCES // 2):
        rng = random.Random(f"{name} by hand {number}")
        n = rng.randint(3, 7)
        (universe, make, _, _), k, found = draw(name, rng, n, rng.randint(0, 4))
        problem = make(k=k)
        for backend in definition_of(problem).backends:
            oracle = problem.oracle(backend=backend.name)
            may_miss = backend.rates(k).false_negative > 0
            for _ in range(6):
                outer = set(rng.sample(universe, rng.randint(n // 2, n)))
                inner = set(rng.sample(universe, rng.randint(0, n // 3)))
                inside = [set(each) for each in found if outer.issuperset(each)]
                answers = [(oracle.contains(outer), bool(inside))]
                if Ability.EXTENSION in backend.abilities:
                    answers.append((oracle.extends(inner, outer), any(inner <= w for w in inside)))
                for answer, truth in answers:
                    assert answer == truth or (may_miss and truth), (backend.name, number)


@each_problem
def test_recipes_can_be_pickled_and_have_an_identity(name):
    instance, k, expected = draw(name, random.Random(name), 5, 3)
    problem = instance.make(k=k)
    assert definition_of(problem).identity
    copy = pickle.loads(pickle.dumps(problem))
    for backend in definition_of(problem).backends:
        assert int(witenum.count(copy, backend=backend.name)) == len(expected)
