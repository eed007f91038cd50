"""A solver's false no, and its rounded costs, never reach the user."""

import math
import random
from fractions import Fraction
from itertools import combinations, product

import pytest
from ortools.sat.python import cp_model

import witenum
from tests.oracles.random_rows import assert_ranked, give_up
from tests.workloads.programs import knapsacks, random_program, wide_program
from witenum import problems
from witenum.engine.switch import switched
from witenum.problems.problem import definition_of
from witenum_oracles.constraints.cpsat import settings, solving
from witenum_oracles.constraints.ilp import highs, linear_tree, solver
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program
from witenum_oracles.work import result_of


def subsets(elements):
    sizes = range(len(elements) + 1)
    return sorted(each for size in sizes for each in combinations(elements, size))


def crates():
    """All three fit on the floor at once. One that is left out has all its corners at 0."""
    model, sides = cp_model.CpModel(), ([], [])
    taken = {name: model.new_bool_var(name) for name in "pqr"}
    for present, size in zip(taken.values(), [(2, 1), (2, 2), (1, 1)], strict=True):
        for side, length in zip(sides, size, strict=True):
            start, end = model.new_int_var(0, 5, ""), model.new_int_var(0, 5, "")
            side.append(model.new_optional_interval_var(start, length, end, present, ""))
            model.add(start + end == 0).only_enforce_if(~present)
    model.add_no_overlap_2d(*sides)
    return problems.from_cpsat(model, taken, up_to=3)


@pytest.fixture
def solves(monkeypatch):
    """CP-SAT's solves, as they start."""
    started, run = [], solving.Solving.run
    monkeypatch.setattr(solving.Solving, "run", lambda *call: started.append(call[0]) or run(*call))
    return started


def presolved(solves):
    return [each for each in solves if each.solver.parameters.cp_model_presolve]


@pytest.mark.parametrize("has_workaround", [True, False])
def test_absent_boxes_are_right_by_the_workaround_and_by_the_second_opinion(
    monkeypatch, solves, has_workaround
):
    for each in () if has_workaround else (settings.QUICK, settings.THOROUGH, settings.STRONG):
        monkeypatch.setitem(each, "no_overlap_2d_boolean_relations_limit", 10)
    assert sorted(witenum.witnesses(crates())) == subsets("pqr")
    assert any(each.has_solution for each in presolved(solves)) != has_workaround


def lose_solutions(monkeypatch):
    """Without presolve, CP-SAT overlooks every solution whose first variable is 1."""
    solve = cp_model.CpSolver.solve

    def faulty(self, model, *rest):
        if not self.parameters.cp_model_presolve:
            model = model.clone()
            model.proto.constraints.add().bool_or.literals.append(~0)
        return solve(self, model, *rest)

    monkeypatch.setattr(cp_model.CpSolver, "solve", faulty)


def test_every_verb_gets_the_solutions_that_cp_sat_s_proofs_lose(monkeypatch):
    model = cp_model.CpModel()
    rebate, *chosen = (model.new_bool_var("") for _ in range(4))
    load = model.new_int_var(0, 9, "")
    model.add(load == chosen[0] + 2 * chosen[1] + 4 * chosen[2])
    model.add_implication(chosen[0], rebate)
    model.minimize(load - 10 * rebate)
    problem = problems.from_cpsat(model, dict(enumerate(chosen)), up_to=3)
    costs = {each: sum(2**element for element in each) - 10 for each in subsets(range(3))}
    lose_solutions(monkeypatch)
    for options in ({}, {"order": "any"}, {"strategy": "extend"}):
        assert sorted(witenum.witnesses(problem, **options)) == sorted(costs)
    assert witenum.count(problem) == 8
    assert definition_of(problem).check(0b001, lambda: None)
    held = problems.from_cpsat(model, dict(enumerate(chosen)), up_to=3, containing=[0])
    assert witenum.find(held) == (0,)
    assert_ranked(witenum.best(problem), costs)


def test_a_second_opinion_is_limited_until_a_proof_was_false(monkeypatch, solves):
    def limits():
        solves.clear()
        list(witenum.witnesses(crates(), order="any"))
        return [each.solver.parameters.max_deterministic_time for each in presolved(solves)]

    assert 0 < max(limits()) < 0.1
    lose_solutions(monkeypatch)
    assert math.inf in limits()


def test_booleans_and_linear_rows_get_no_second_opinion(solves):
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(4)]
    model.add(sum(chosen) <= 2)
    problem = problems.from_cpsat(model, dict(enumerate(chosen)), up_to=4)
    assert len(list(witenum.witnesses(problem, backend="cpsat"))) == 11
    assert (bool(solves), presolved(solves)) == (True, [])


def test_a_presolve_that_fails_has_no_opinion(monkeypatch):
    solve = cp_model.CpSolver.solve

    def failing(self, *rest):
        if self.parameters.cp_model_presolve:
            raise IndexError
        return solve(self, *rest)

    monkeypatch.setattr(cp_model.CpSolver, "solve", failing)
    assert sorted(witenum.witnesses(crates())) == subsets("pqr")


def test_an_objective_s_domain_is_a_constraint():
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(3)]
    model.minimize(chosen[0] + chosen[1] + 2 * chosen[2] + 10)
    model.proto.objective.domain.extend([2, 2, 4, 9])
    problem = problems.from_cpsat(model, dict(enumerate(chosen)), up_to=3)
    assert_ranked(witenum.best(problem), {(0, 1): 12, (2,): 12, (0, 1, 2): 14})
    assert witenum.count(problem) == 3


@pytest.mark.parametrize("dear", [0.75, 2 / 3])
@pytest.mark.parametrize("penalty", [10**6, 10**12])
def test_small_weights_count_beside_a_wide_integer(dear, penalty):
    model = cp_model.CpModel()
    mill, mine = model.new_bool_var(""), model.new_bool_var("")
    milled, mined = model.new_int_var(0, 900, ""), model.new_int_var(0, 900, "")
    unmet = model.new_int_var(0, 10**9, "")
    model.add(milled <= 900 * mill)
    model.add(mined <= 900 * mine)
    model.add(milled + mined + unmet == 600)
    model.minimize(50 * mill + 40 * mine + dear * milled + 0.25 * mined + penalty * unmet)
    run = witenum.best(problems.from_cpsat(model, {"mill": mill, "mine": mine}, up_to=2))
    costs = {("mine",): 190, ("mill", "mine"): 240, (): 600 * penalty}
    assert_ranked(run, costs | {("mill",): 50 + 600 * Fraction(str(dear))})


@pytest.mark.parametrize("seed", range(8))
def test_rounded_weights_give_the_exact_costs(seed):
    rng, model = random.Random(seed), cp_model.CpModel()
    domains = [(0, 1), (0, 1), *([rng.randint(-3, 0), 2, 10 ** rng.randint(1, 9)] for _ in "abc")]
    variables = [
        model.new_int_var_from_domain(cp_model.Domain.from_values(each), "") for each in domains
    ]
    weights = [rng.uniform(-0.3, 1) * 10 ** rng.randint(-9, 9) for _ in domains]
    model.add(3 * variables[0] - variables[1] <= sum(variables[2:]))
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, weights))
    costs = {}
    for values in product(*domains):
        if 3 * values[0] - values[1] <= sum(values[2:]):
            cost = sum(Fraction(str(w)) * value for w, value in zip(weights, values, strict=True))
            chosen = tuple(each for each in range(2) if values[each])
            costs[chosen] = min(cost, costs.get(chosen, cost))
    run = witenum.best(problems.from_cpsat(model, dict(enumerate(variables[:2])), up_to=2))
    assert list(run) == [(each, float(costs[each])) for each in sorted(costs, key=costs.get)]


def test_an_objective_that_can_t_be_told_exactly_is_refused():
    model = cp_model.CpModel()
    chosen, wide = model.new_bool_var(""), model.new_int_var(0, 2**61, "")
    model.minimize(math.e * chosen + math.pi * wide + 0.1 * model.new_int_var(0, 2**61, ""))
    with pytest.raises(witenum.InputError, match="too wide"):
        list(witenum.best(problems.from_cpsat(model, {"a": chosen}, up_to=1)))


def test_a_program_that_highs_s_presolve_calls_infeasible():
    """It is met by switch = 1, p = -15, q = 1, r = 2 and s = 6."""
    bounds = {"switch": (0, 1), "p": (-17, math.inf), "q": (1, 9), "r": (-3, 2), "s": (5, 23)}
    columns = [Column(name, *ends, name not in ("r", "s")) for name, ends in bounds.items()]
    rows = [
        (-math.inf, -8, {4: -3, 2: 2, 3: 4}),
        (-math.inf, -6031, {2: 7, 1: 3, 0: 5, 4: -1000}),
        (-math.inf, -3010, {2: 7, 1: 1, 3: -2, 4: -500}),
        (-1786, -1785, {4: -300, 3: 7}),
        (-math.inf, -112, {0: -4, 1: 7, 4: -2, 3: 3, 2: 2}),
        (-460602, -460600, {4: -100, 1: 40000, 3: 70000, 2: -1, 0: -1}),
    ]
    rows = [
        LinearRow(f"r{i}", *r[:2], tuple(r[2]), tuple(r[2].values())) for i, r in enumerate(rows)
    ]
    program = Program(tuple(columns), tuple(rows))
    run = witenum.witnesses(problems.from_mip(program))
    assert (list(run), run.complete) == ([("switch",)], True)
    assert list(witenum.witnesses(problems.mus(program))) == []


def cut_off_by_presolve(monkeypatch):
    """With presolve, HiGHS overlooks every solution whose first variable is 1."""
    solve = solver.ProgramSolver._solve_within

    def faulty(self, lower, upper, attempts):
        if self._is_mip and attempts[0][0] == "on" and (lower < upper).any():
            self.work += 1
            upper = upper.copy()
            upper[0] = 0
        return solve(self, lower, upper, attempts)

    monkeypatch.setattr(solver.ProgramSolver, "_solve_within", faulty)


@pytest.mark.parametrize("seed", range(8))
def test_a_ranking_gets_the_optimum_that_presolve_cuts_off(monkeypatch, seed):
    program, names, costs = random_program(random.Random(seed), 3)
    cut_off_by_presolve(monkeypatch)
    with switched(alone="loop of cuts"):
        run = witenum.best(problems.from_mip(program, names))
    assert_ranked(run, costs, maximize=program.maximize, tolerance=1e-9)


def test_highs_s_second_opinion_is_limited_and_a_better_solution_lifts_the_limit(monkeypatch):
    program = knapsacks(random.Random(1), 20, 3)
    exact = solver.ProgramSolver(program, lambda: None)
    exact.set_costs([-each.cost for each in program.columns])
    best, statuses, run = exact.solve().cost, [], highs.Highs.run_in_steps

    def spy(self):
        statuses.append((yield from run(self)))
        return statuses[-1]

    monkeypatch.setattr(highs.Highs, "run_in_steps", spy)
    assert result_of(exact._confirmed(solver.Outcome(False, None), polls=0)).verdict is False
    assert result_of(exact._confirmed(solver.Outcome(False, None), polls=10)).cost == best
    assert statuses == ["unknown", "unknown", "optimal"]


@pytest.mark.parametrize("base", [5 * 10**9, 10**14])
@pytest.mark.parametrize("offset", [0, 0.5])
def test_large_whole_costs_tie_only_if_they_are_equal(base, offset):
    extras = {"a": 2, "b": 0, "c": 1, "d": 0}
    columns = tuple(Column(name, 0, 1, True, base + extra) for name, extra in extras.items())
    one = LinearRow("one", 1, 1, (0, 1, 2, 3), (1, 1, 1, 1))
    problem = problems.from_mip(Program(columns, (one,), offset))
    costs = {(name,): base + extra + offset for name, extra in extras.items()}
    assert_ranked(witenum.best(problem), costs)
    assert_ranked(witenum.best(problem, within=0), {each: costs[each] for each in [("b",), ("d",)]})


@pytest.mark.parametrize("seed", [43, 566, 1910, 2487, 2748, 5496, 6468])
def test_rankings_that_highs_s_first_answer_has_wrong(monkeypatch, seed):
    if seed % 2:
        monkeypatch.setattr(linear_tree, "linear_tree", give_up)
    program, names, costs = wide_program(random.Random(seed))
    found = dict(witenum.best(problems.from_mip(program, names)))
    assert found == pytest.approx({each: float(costs[each]) for each in costs}, rel=1e-11)
