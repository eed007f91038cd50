"""The priced search, alone and in turns with a solver, against brute force."""

import math
import os
import random
import subprocess
import sys
from itertools import combinations

import pytest
from ortools.sat.python import cp_model

import witenum
from tests.oracles.kernels import WAYS, each_way, run_kernels
from tests.oracles.random_rows import Rows, assert_ranked
from tests.workloads.squads import Squads
from witenum_oracles.constraints.cpsat import ranking as cpsat_ranking
from witenum_oracles.constraints.cpsat.solving import Solving
from witenum_oracles.priced import listing, ranking, search

SEEDS = int(os.environ.get("WITENUM_SEEDS", 16))
each_form = pytest.mark.parametrize("form", [Rows.as_spec, Rows.as_cpsat])


@pytest.fixture
def alone(monkeypatch):
    """CP-SAT gets no turn, and fails the test if it is asked."""
    monkeypatch.setattr(listing, "_SOLVER_SET_UP", math.inf)
    for name in ("_LOADING_WORK", "_STARTING_WORK"):
        monkeypatch.setattr(cpsat_ranking, name, 10**15)
    monkeypatch.setattr(Solving, "run", lambda *_: pytest.fail("CP-SAT was asked"))


@each_way
@each_form
def test_ranking_equals_sorted_brute_force(monkeypatch, alone, form, way):
    run_kernels(monkeypatch, WAYS[way])
    monkeypatch.setattr(ranking, "_FIRST_WITNESSES", 2)
    for seed in range(SEEDS):
        rows = Rows(seed, 6 if way == "plain" else 11)
        costs = {each: rows.cost(each) for each in rows.witnesses()}
        sense = {"maximize" if seed % 3 else "minimize": rows.weights}
        assert_ranked(witenum.best(form(rows), **sense), costs, maximize="maximize" in sense)
        first = witenum.best(form(rows), minimize=rows.weights, limit=3)
        assert [cost for _, cost in first] == sorted(costs.values())[:3]


@each_way
@each_form
def test_listing_and_counting_equal_brute_force(monkeypatch, form, way):
    run_kernels(monkeypatch, WAYS[way])
    used = set()
    for seed in range(SEEDS):
        rows = Rows(seed, 6 if way == "plain" else 11)
        run = witenum.witnesses(form(rows), order="any" if seed % 3 else "size")
        assert (sorted(run), run.complete) == (rows.witnesses(), True), seed
        assert witenum.count(form(rows), strategy="direct") == len(rows.witnesses())
        used.add(run.backend)
    assert "priced" in used


@pytest.mark.parametrize("remembered", [3, 1000])
def test_in_turns_with_the_solver_each_witness_comes_once(monkeypatch, remembered):
    monkeypatch.setattr(listing, "_SOLVER_SET_UP", 1)
    monkeypatch.setattr(listing, "_CREDIT_PER_WITNESS", 0)
    monkeypatch.setattr(listing, "_MOST_REMEMBERED", remembered)
    monkeypatch.setattr(search, "_STEPS_PER_CALL", 150)
    has_passed, verdicts = search.BandSearch.has_passed, set()

    def watched(*arguments):
        verdicts.add(verdict := has_passed(*arguments))
        return verdict

    monkeypatch.setattr(search.BandSearch, "has_passed", watched)
    for seed in range(SEEDS // 2):
        rows = Rows(seed)
        assert sorted(witenum.witnesses(rows.as_cpsat(), order="any")) == rows.witnesses(), seed
        assert witenum.count(rows.as_cpsat()) == len(rows.witnesses()), seed
    assert verdicts == {True, False}


def test_each_kind_of_constraint_on_booleans(alone):
    model = cp_model.CpModel()
    a, b, c, d, e = (model.new_bool_var("") for _ in range(5))
    model.add_bool_or([a, ~b, c]).only_enforce_if([d, ~e])
    model.add_implication(a, ~e)
    model.add_at_most_one([a, b, ~d])
    model.add_exactly_one([c, e, b, False])
    model.add(a + model.new_constant(4) == 9).only_enforce_if(False)
    model.add(a + model.new_constant(4) <= 5).only_enforce_if(True)
    problem = witenum.problems.from_cpsat(
        model, dict(zip("abcdeA", [a, b, c, d, e, ~a], strict=True)), up_to=6
    )
    found = {"".join(each) for each in witenum.witnesses(problem, order="any")}
    assert found == {"acd", "cdA", "cA", "deA", "eA"}


def test_rows_that_no_fractions_meet_are_refuted_without_a_search(alone, monkeypatch):
    monkeypatch.setattr(search.BandSearch, "advance", lambda *_: pytest.fail("it searched"))
    spec = witenum.Spec(range(120), k=31)
    spec.require(spec.count(range(0, 120, 2)) <= 15, spec.count(range(1, 120, 2)) <= 15)
    spec.require(spec.sum({e: e for e in range(120)}) <= 3000)
    assert list(witenum.witnesses(spec)) == []
    assert list(witenum.best(spec, minimize={0: 1})) == []


def test_weights_too_wide_for_exact_prices_are_left_to_the_solver():
    model = cp_model.CpModel()
    chosen = {weight: model.new_bool_var("") for weight in (2**59, 2**59 + 1, 3)}
    model.add(sum(weight * each for weight, each in chosen.items()) <= 2**59 + 3)
    run = witenum.witnesses(witenum.problems.from_cpsat(model, chosen, k=2))
    assert (list(run), run.backend) == ([(2**59, 3)], "cpsat")


def test_a_list_in_order_ends_with_one_priced_search_of_the_sizes_left():
    """Only the 3 lightest of 200 fit, and a search of each size would take a call or more."""
    spec = witenum.Spec(range(200), up_to=math.inf)
    spec.require(spec.sum({e: 1 + e * e for e in range(200)}) <= 8, spec.count(range(3)) >= 2)
    run = witenum.witnesses(spec)
    assert [len(each) for each in run] == [2, 2, 2, 3]
    assert (run.backend, run.oracle_calls <= 8) == ("priced", True)


def test_ties_come_out_however_many_there_are(alone):
    spec = witenum.Spec(range(60), k=20)
    ranked = list(witenum.best(spec, minimize={0: -1}, limit=50))
    assert (len(set(ranked)), {cost for _, cost in ranked}) == (50, {-1})


@pytest.mark.slow
def test_the_solver_answers_where_the_relaxation_is_weak():
    """The heaviest independent set of 40 triangles in a row is the heaviest vertex of each."""
    rng = random.Random(1)
    weights = {vertex: rng.randint(100, 120) for vertex in range(120)}
    triangles = [range(first, first + 3) for first in range(0, 120, 3)]
    spec = witenum.Spec(weights, up_to=math.inf)
    spec.require(~spec[u] | ~spec[v] for each in triangles for u, v in combinations(each, 2))
    run = witenum.best(spec, maximize=weights, limit=1, max_calls=2_000)
    assert [cost for _, cost in run] == [sum(max(map(weights.get, each)) for each in triangles)]
    assert run.backend == "cpsat"


@pytest.mark.slow
def test_a_small_job_loads_neither_numba_nor_or_tools():
    code = """
import sys, witenum
bag = witenum.Spec(range(12), k=3)
bag.require(bag.sum({e: e + 1 for e in range(12)}) <= 9)
print(len(list(witenum.witnesses(bag))), next(witenum.best(bag, maximize={5: 1})))
print({"numba", "ortools"} & sys.modules.keys())
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("7 ((0, 1, 5), 1)\nset()\n", "")


@pytest.mark.parametrize("form", [Squads.as_spec, Squads.as_cpsat])
def test_the_best_squads(jobs, form):
    job = jobs["tables/players.csv"]
    squads = Squads(job["file"])
    scores = [score for _, score in witenum.best(form(squads), maximize=squads.score, limit=1000)]
    expected = [job["best_score"], job["score_of_20th"], job["score_of_1000th"]]
    assert [scores[0], scores[19], scores[999]] == expected


@pytest.mark.parametrize("backend", ["auto", "cpsat"])
@pytest.mark.parametrize("form", [Squads.as_spec, Squads.as_cpsat])
def test_the_squads_above_a_score(jobs, form, backend):
    job = jobs["tables/players.csv"]
    for least, number in [(1764, job["squads_scoring_1764_or_more"]), (job["best_score"] + 1, 0)]:
        problem = form(Squads(job["file"], least))
        assert len(set(witenum.witnesses(problem, backend=backend, max_calls=100))) == number
