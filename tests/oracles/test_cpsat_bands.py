"""Ranking on CP-SAT, and the objectives that only it can work out, against brute force."""

import math
import operator
import os
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest
from ortools.sat.python import cp_model

import witenum
from tests.oracles.random_rows import Rows, assert_ranked
from witenum.problems.problem import definition_of
from witenum.problems.solver_rankings import rankings_in_turns
from witenum_oracles.constraints.cpsat import bands, schedule
from witenum_oracles.constraints.cpsat.costs import LinearCost, LinearTerm
from witenum_oracles.methods import Request

SEEDS = int(os.environ.get("WITENUM_SEEDS", 6))


@pytest.fixture(autouse=True)
def _narrow_bands(monkeypatch):
    monkeypatch.setattr(bands, "_FIRST_WITNESSES", 1)
    monkeypatch.setattr(bands, "_GROWTH", 1)


@pytest.mark.parametrize("form", [Rows.as_spec, Rows.as_cpsat])
def test_weights(form):
    for seed in range(SEEDS):
        rows = Rows(seed, 6)
        costs = {each: rows.cost(each) for each in rows.witnesses()}
        assert_ranked(witenum.best(form(rows), minimize=rows.weights, backend="cpsat"), costs)
        first = witenum.best(form(rows), minimize=rows.weights, limit=4, backend="cpsat")
        assert [cost for _, cost in first] == sorted(costs.values())[:4]
        if costs:
            best = min(costs.values())
            near = {
                each: cost for each, cost in costs.items() if cost <= best + abs(best) / Fraction(2)
            }
            run = witenum.best(form(rows), minimize=rows.weights, within=0.5, backend="cpsat")
            assert_ranked(run, near)


@pytest.mark.parametrize("factor", [3, -0.25, 1 / 3])
@pytest.mark.parametrize("sense", [min, max])
def test_a_model_s_own_objective_is_the_best_that_its_integers_allow(sense, factor):
    for seed in range(SEEDS // 3):
        rows = Rows(seed + 4, 5)
        model, chosen = rows.model()
        # A wide integer takes presolve's path too.
        most = 3 if seed % 2 else 5_000
        slack = model.new_int_var(-2, most, "")
        model.add(slack >= sum(chosen) - 3)
        model.add(slack <= most - chosen[0])
        (model.minimize if sense is min else model.maximize)(factor * slack - 2 * chosen[3] + 7)
        costs = {
            each: sense(factor * slack for slack in (max(len(each) - 3, -2), most - (0 in each)))
            + (5 if 3 in each else 7)
            for each in rows.witnesses()
        }
        problem = rows.problem_of(model, chosen)
        for strategy in ("auto", "direct"):
            run = witenum.best(problem, strategy=strategy)
            assert_ranked(run, costs, maximize=sense is max, tolerance=1e-9)


@pytest.mark.parametrize("factor", [1, 0.5])
@pytest.mark.parametrize("sense", ["minimize", "maximize"])
def test_an_objective_on_selectors_alone_is_one_of_weights(sense, factor):
    rows = Rows(20, 6)
    model, chosen = rows.model()
    weights = [factor * weight for weight in (4, -1, 0, 2, 2, -3)]
    getattr(model, sense)(sum(map(operator.mul, weights, chosen)) - 5)
    costs = {each: sum(weights[e] for e in each) - 5 for each in rows.witnesses()}
    run = witenum.best(rows.problem_of(model, chosen))
    assert_ranked(run, costs, maximize=sense == "maximize")
    assert (len(costs) > 3, run.backend) == (True, "priced")


def test_an_objective_is_scaled_and_is_no_part_of_the_identity():
    model = cp_model.CpModel()
    chosen = {name: model.new_bool_var(name) for name in "ab"}
    without = definition_of(witenum.problems.from_cpsat(model, chosen, k=1))
    model.minimize(chosen["a"] + 3 * chosen["b"] + 1)
    model.proto.objective.scaling_factor = 0.1
    problem = witenum.problems.from_cpsat(model, chosen, k=1)
    assert list(witenum.best(problem)) == [(("a",), 0.2), (("b",), 0.4)]
    assert (without.objective, without.identity) == (None, definition_of(problem).identity)


@pytest.mark.parametrize("backend", ["auto", "sat"])
@pytest.mark.parametrize("sense", [min, max])
@pytest.mark.parametrize("most", [0, 4])
def test_a_spec_s_sum_of_conditions_and_helpers(most, sense, backend):
    spec = witenum.Spec(range(4), up_to=3)
    extra = spec.new_int(0, most)
    spec.require(spec.count(range(4)) + extra >= 1, spec[0].implies(extra <= 2))
    total = 1.5 * extra + 2 * (spec[0] & spec[1]) - 3 * (extra + spec[2] >= 2) - spec[3] + 1
    costs = {}
    for each, value in product(
        (c for k in range(4) for c in combinations(range(4), k)), range(most + 1)
    ):
        if len(each) + value >= 1 and (0 not in each or value <= 2):
            cost = 1.5 * value + 2 * ({0, 1} <= {*each}) - 3 * (value + (2 in each) >= 2)
            cost += 3 not in each
            costs[each] = sense(cost, costs.get(each, cost))
    run = witenum.best(spec, **{f"{sense.__name__}imize": total}, backend=backend)
    assert_ranked(run, costs, maximize=sense is max)


def test_a_journal_resumes_a_list_with_helpers(tmp_path):
    spec = witenum.Spec(range(6), k=2)
    extra = spec.new_int(0, 30)
    spec.require(extra >= spec.sum({e: 2 * e for e in range(6)}) - 3)
    options = {"minimize": extra, "journal": tmp_path / "journal"}
    assert len(list(witenum.best(spec, limit=6, **options))) == 6
    costs = {pair: max(2 * sum(pair) - 3, 0) for pair in combinations(range(6), 2)}
    assert_ranked(witenum.best(spec, **options), costs)


def test_sizes_with_models_of_their_own_in_short_turns(monkeypatch):
    """Each step's bound must hold for every witness that is still to come."""
    monkeypatch.setattr(schedule, "_FIRST_TURN", 1)
    graph = nx.gnp_random_graph(8, 0.4, seed=1)
    sat = definition_of(witenum.problems.path(graph, up_to=3)).backends_named("sat")
    weights = (3, -2, 0, 5, 1, 1, -4, 2)
    left = set(witenum.witnesses(witenum.problems.path(graph, up_to=3)))
    method = rankings_in_turns(sat, 8, minimal=False)[1]
    assert (method.backend, len(left) > 20) == ("cpsat", True)
    for step in method.start(Request(range(1, 4), weights=weights), lambda: None):
        left -= set(step.rows)
        assert all(sum(weights[e] for e in each) >= step.bound for each in left)
    assert not left


def test_levels_bound_a_cost_whose_weights_are_rounded():
    terms = (
        LinearTerm(0, Fraction(str(1 / 3)), -5000, 5000),
        LinearTerm(1, Fraction(str(-math.pi)), 2, 9),
    )
    cost = LinearCost(terms, 4)
    assert cost.is_rounded
    for values in product((-5000, 0, 7, 5000), (2, 9)):
        level = cost.level_of(values)
        assert level in cost.levels
        assert 0 <= cost.of(values) - cost.least_at(level) < 1e-10
        assert cost.level_below(cost.of(values)) <= level
