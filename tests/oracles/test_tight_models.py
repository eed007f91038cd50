"""Models on which a solver would go on forever without linear programs, or without presolve."""

import math
import os
import random
from contextlib import closing
from itertools import product

import pytest
from ortools.sat.python import cp_model

import witenum
from tests.oracles.random_rules import Rules
from witenum_oracles.constraints import two_solvers
from witenum_oracles.constraints.cpsat.search import CpSatSearch
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.sat import solver

SEEDS = int(os.environ.get("WITENUM_SEEDS", 15))
WIDE = 10**12
# A run that would hang fails after this long.
SECONDS = 60


def test_only_a_model_with_many_easy_witnesses_is_loose():
    model = Model(120)
    model.add_sum(range(1, 121, 2), high=15)
    model.add_sum(range(2, 121, 2), high=15)
    assert [CpSatSearch(None, model, size, lambda: None).is_tight(0) for size in (30, 31)] == [
        False,
        True,
    ]


@pytest.mark.slow
@pytest.mark.parametrize("selection", [{"k": 40}, {"up_to": math.inf}])
@pytest.mark.parametrize("order", ["size", "any"])
def test_a_tight_spec_with_a_helper(selection, order):
    """Each light element weighs 1,000 or more, so 40 are the most that fit. They are worth more."""
    weight = {e: 1000 + e if e < 41 else 1500 + 7 * e for e in range(150)}
    worth = {e: 900 + e % 2 if e < 41 else 800 + e for e in range(150)}
    spec = witenum.Spec(weight, **selection)
    helper = spec.new_bool()
    spec.require(helper ^ spec[0], spec.sum(weight) <= 40_800, spec.sum(worth) >= 36_020)
    expected = [tuple(sorted(set(range(41)) - {left_out})) for left_out in range(20, 41, 2)]
    assert sorted(witenum.witnesses(spec, order=order, timeout=SECONDS)) == sorted(expected)


@pytest.mark.slow
def test_a_spec_of_counts_that_needs_a_linear_program():
    """In a table of 30 by 30, each row has 5 or more and each column 5 or fewer, but one has 4."""
    spec = witenum.Spec(product(range(30), repeat=2), k=150)
    for line in range(30):
        spec.require(spec.count(product([line], range(30))) >= 5)
        spec.require(spec.count(product(range(30), [line])) <= (5 if line else 4))
    assert witenum.find(spec, timeout=SECONDS) is None


@pytest.mark.parametrize("strategy", ["direct", pytest.param("extend", marks=pytest.mark.slow)])
def test_two_solvers_in_short_turns_give_each_witness_once(monkeypatch, strategy):
    monkeypatch.setattr(two_solvers, "_WITH_WEIGHTS", (30, 1))
    monkeypatch.setattr(two_solvers, "encoding_work", lambda *_: 0)
    monkeypatch.setattr(two_solvers, "_CREDIT_PER_ANSWER", 0)
    monkeypatch.setattr(solver, "_CONFLICTS_PER_SLICE", 1)
    steps, answered = two_solvers.TwoSolvers._steps, set()

    def watched(self, name, search):
        with closing(steps(self, name, search)) as own:
            for step in own:
                answered.update([name] * (step.count + step.last))
                yield step

    monkeypatch.setattr(two_solvers.TwoSolvers, "_steps", watched)
    for seed in range(SEEDS // 5):
        rules = Rules(5 * seed)
        assert (
            sorted(witenum.witnesses(rules.as_spec(), strategy=strategy)) == rules.by_brute_force()
        )
    assert answered == {"sat", "cpsat"}


def odd_and_even(model, a, b, x, y, z):
    model.add(2 * x + 4 * z == 6 * y + 1)
    return []


def one_integer_with_two_parities(model, a, b, x, y, z):
    model.add(x == 2 * y + a)
    model.add(x == 2 * z + b)
    return [(), ("a", "b")]


def a_sum_and_a_difference(model, a, b, x, y, z):
    model.add(x + y == z).only_enforce_if(a)
    model.add(x - y == z + 1 + b).only_enforce_if(a)
    return [(), ("a", "b"), ("b",)]


def two_remainders(model, a, b, x, y, z):
    model.add(x >= 0)
    model.add_modulo_equality(1, x, 6)
    model.add_modulo_equality(a + 2 * b, x, 4)
    return [("a",), ("a", "b")]


def each_below_the_other(model, a, b, x, y, z):
    model.add(x < y)
    model.add(y < z).only_enforce_if(a)
    model.add(z < x).only_enforce_if(b)
    return [(), ("a",), ("b",)]


def even_weights_and_an_odd_sum(model, a, b, x, y, z):
    model.add(sum((1000 + 2 * i) * model.new_bool_var("") for i in range(80)) + a == 43_001)
    return [("a",), ("a", "b")]


@pytest.mark.parametrize(
    "constrain",
    [
        odd_and_even,
        one_integer_with_two_parities,
        a_sum_and_a_difference,
        two_remainders,
        each_below_the_other,
        pytest.param(even_weights_and_an_odd_sum, marks=pytest.mark.slow),
    ],
)
def test_what_only_presolve_would_refute(constrain):
    model = cp_model.CpModel()
    chosen = {name: model.new_bool_var(name) for name in "ab"}
    expected = constrain(
        model, *chosen.values(), *(model.new_int_var(-WIDE, WIDE, "") for _ in "xyz")
    )
    problem = witenum.problems.from_cpsat(model, chosen, up_to=2)
    assert sorted(witenum.witnesses(problem, timeout=SECONDS)) == expected


def test_random_equations_keep_their_solutions():
    for seed in range(SEEDS):
        rng, model = random.Random(seed), cp_model.CpModel()
        domains = [range(2)] * 3 + [range(-3, 5)] * 2 + [range(*rng.choice([(5, 7), (0, 9)]))]
        variables = [model.new_int_var(each[0], each[-1], "") for each in domains]
        planted, solutions = list(map(rng.choice, domains)), list(product(*domains))
        for _ in range(rng.randint(1, 3)):
            factors = [rng.choice([0, 0, 1, -1, 2, -4, 6, 9]) for _ in domains]
            guard = rng.choice([None, 0])

            def total(values, factors=factors):
                return sum(factor * value for factor, value in zip(factors, values, strict=True))

            goal = total(planted) + (rng.random() < 0.2)
            equation = model.add(total(variables) == goal)
            equation.only_enforce_if([] if guard is None else variables[:1])
            solutions = [s for s in solutions if total(s) == goal or (guard == 0 and not s[0])]
        problem = witenum.problems.from_cpsat(model, dict(enumerate(variables[:3])), up_to=3)
        expected = {tuple(e for e in range(3) if each[e]) for each in solutions}
        assert sorted(witenum.witnesses(problem, order="any")) == sorted(expected), seed
