"""Random CP-SAT models beside plain solves, and random programs beside exact arithmetic.

Set WITENUM_SEEDS to some thousands to try a new release of a solver.
"""

import os
import random

import pytest

import witenum
from tests.oracles.random_models import KINDS, RandomModel
from tests.oracles.random_rows import assert_ranked, give_up
from tests.workloads.programs import wide_program
from witenum_oracles.constraints.ilp import enumeration, linear_tree, search

SEEDS = int(os.environ.get("WITENUM_SEEDS", 2 * len(KINDS)))


def test_the_models_have_every_kind_of_constraint_with_and_without_a_condition():
    models = [RandomModel(seed).model for seed in range(2 * len(KINDS))]
    constraints = [each for model in models for each in model.proto.constraints]
    kinds = {name for name in dir(constraints[0]) if name.startswith("has_")}
    for kind in kinds - {"has_dummy_constraint"}:
        own = [each for each in constraints if getattr(each, kind)()]
        assert {bool(len(each.enforcement_literal)) for each in own} == {False, True}, kind


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_cp_sat_model_s_sets_and_costs_equal_a_plain_solve_for_each_set(seed):
    model = RandomModel(seed)
    problem = model.problem()
    listed, ranked = witenum.witnesses(problem, backend="cpsat"), witenum.best(problem)
    pairs = list(ranked)
    costs = model.plain_costs(dict(pairs))
    assert (sorted(listed), listed.complete, ranked.complete) == (sorted(costs), True, True)
    assert (dict(pairs), [cost for _, cost in pairs]) == (costs, sorted(costs.values()))


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_program_with_wide_coefficients_equals_exact_arithmetic(monkeypatch, seed):
    if seed % 2:  # A small program would hardly need an integer solve.
        monkeypatch.setattr(enumeration, "_MOST_CELLS", 0)
        monkeypatch.setattr(search.IlpSearch, "_max_idle_work", -1)
        monkeypatch.setattr(linear_tree, "linear_tree", give_up)
    program, names, costs = wide_program(random.Random(seed))
    problem = witenum.problems.from_mip(program, names)
    listed = witenum.witnesses(problem)
    assert (sorted(listed), listed.complete) == (sorted(costs), True)
    # The rows' tolerance lets a continuous variable gain a little. Whole costs are exact.
    last = program.columns[-1]
    slack = 1e-6 * abs(last.cost) + 1e-9 * max(1, *map(abs, costs.values()))
    tolerance = 0 if last.integral else slack
    assert_ranked(witenum.best(problem), costs, maximize=program.maximize, tolerance=tolerance)
