"""`from_mip` and the back end `ilp`. The table has them on every strategy."""

import gzip
import json
import math
import os
import random
import subprocess
import sys
from itertools import combinations, count

import highspy
import networkx as nx
import pytest

import witenum
from tests.oracles.random_rows import give_up
from tests.samples import INSTANCES
from tests.workloads.programs import (
    facility_location,
    in_highs,
    knapsacks,
    location_cost,
    random_program,
    read_warehouses,
)
from witenum import InputError, problems
from witenum.problems.problem import definition_of
from witenum_oracles.constraints.ilp import enumeration, highs, linear_tree, search
from witenum_oracles.methods import Request

PLANT = INSTANCES / "plant.lp"
NORTH, SOUTH, WEST = "open_north", "open_south", "open_west"
SEEDS = int(os.environ.get("WITENUM_SEEDS", 40))
each_seed_range = pytest.mark.parametrize(
    "seeds", [range(6), pytest.param(range(6, SEEDS), marks=pytest.mark.slow)], ids=str
)
# Settings that send small programs down the paths that hard ones take.
PATHS = {
    "as they are": [],
    "no enumeration": [(enumeration, "_MOST_CELLS", 8), (search, "_WORK_PER_STEP", 300)],
    "some integer solves": [
        (enumeration, "_MOST_CELLS", 0),
        (search.IlpSearch, "_max_idle_work", 300),
        (linear_tree, "_HEAD_START", 0),
    ],
    "only integer solves": [
        (enumeration, "_MOST_CELLS", 0),
        (search.IlpSearch, "_max_idle_work", -1),
        (linear_tree, "linear_tree", give_up),
    ],
}


@pytest.fixture(params=PATHS)
def any_path(request, monkeypatch):
    for setting in PATHS[request.param]:
        monkeypatch.setattr(*setting)


@pytest.fixture
def solves(monkeypatch):
    """For each run of HiGHS: was it an integer program?"""
    kinds, run = [], highs.Highs.run_in_steps
    monkeypatch.setattr(
        highs.Highs, "run_in_steps", lambda self: kinds.append(self._is_mip) or run(self)
    )
    return kinds


def unknown(self):
    """In place of a run of HiGHS."""
    yield from ()
    return "unknown"


def assert_ranked(pairs, costs, *, maximize=False):
    assert sorted(witness for witness, _ in pairs) == sorted(costs)
    assert dict(pairs) == pytest.approx(costs, rel=0, abs=1e-9)
    assert [cost for _, cost in pairs] == sorted(dict(pairs).values(), reverse=maximize)


@each_seed_range
def test_listing_and_ranking_equal_brute_force(any_path, seeds):
    for seed in seeds:
        rng = random.Random(seed)
        program, names, costs = random_program(rng, rng.randint(1, 5))
        problem = problems.from_mip(program, names)
        assert sorted(witenum.witnesses(problem, order=["any", "size"][seed % 2])) == sorted(costs)
        if program.has_objective:
            assert_ranked(list(witenum.best(problem)), costs, maximize=program.maximize)
            best = (max if program.maximize else min)(costs.values(), default=0)
            optima = {witness for witness, cost in costs.items() if abs(cost - best) < 1e-9}
            assert dict(witenum.best(problem, within=0)).keys() == optima
        large = rng.choice([0, 10**7, 10**13])
        weights = {name: rng.randint(-3, 4) + large * rng.randint(-1, 2) for name in names}
        totals = {witness: sum(map(weights.get, witness)) for witness in costs}
        assert_ranked(list(witenum.best(problem, minimize=weights)), totals)


@each_seed_range
def test_a_spec_with_large_weights_is_exact(any_path, seeds):
    for seed in seeds[::3]:
        rng = random.Random(seed)
        weights = [1, *(rng.choice([10**6, 500_000, 9]) - rng.randint(0, 3) for _ in range(6))]
        target = sum(rng.sample(weights, 3))
        spec = witenum.Spec(range(7), k=3)
        total = spec.sum(dict(enumerate(weights)))
        spec.require((total == target) | (spec[0] & (total > target)))
        sums = {row: sum(weights[i] for i in row) for row in combinations(range(7), 3)}
        expected = {row: s for row, s in sums.items() if s == target or (0 in row and s > target)}
        assert sorted(witenum.witnesses(spec, backend="ilp")) == sorted(expected)
        assert_ranked(list(witenum.best(spec, minimize=total, backend="ilp")), expected)


def test_weights_that_it_can_t_tell_apart_are_refused():
    spec = witenum.Spec("abc", k=2)
    spec.require(spec.sum({"a": 10**12, "b": 10**12 + 1, "c": 1}) <= 10**12 + 1)
    assert witenum.find(spec) == ("a", "c")
    for ask in (
        lambda: witenum.find(spec, backend="ilp"),
        lambda: witenum.find(spec, backend="ilp", strategy="split"),
        lambda: list(witenum.best(spec, minimize={"a": 1}, backend="ilp")),
        lambda: spec.oracle("ilp").contains(["a", "b", "c"]),
    ):
        with pytest.raises(InputError, match="round the weights, or use sat or cpsat"):
            ask()
    plants = witenum.Spec.of(problems.from_mip(PLANT))
    plants.require(plants.sum({NORTH: 10**12, SOUTH: 10**12 + 1, WEST: 1}) <= 10**12 + 1)
    with pytest.raises(InputError, match=r"round the weights$"):
        witenum.find(plants)


def test_the_catalog_is_ranked_across_sizes():
    graph, weights = nx.petersen_graph(), {vertex: vertex % 4 - 2 for vertex in range(10)}
    cliques = nx.enumerate_all_cliques(nx.complement(graph))
    costs = {tuple(sorted(each)): sum(map(weights.get, each)) for each in cliques if len(each) < 4}
    run = witenum.best(problems.independent_set(graph, up_to=3), minimize=weights, backend="ilp")
    assert_ranked(list(run), costs)


def test_requirements_join_a_program():
    spec = witenum.Spec.of(problems.from_mip(PLANT))
    spec.require(spec[NORTH].implies(spec[SOUTH]), spec.count([NORTH, SOUTH, WEST]) <= 2)
    assert sorted(witenum.witnesses(spec)) == [(NORTH, SOUTH), (SOUTH, WEST)]
    assert list(witenum.best(spec)) == [((NORTH, SOUTH), 780), ((SOUTH, WEST), 790)]
    assert [cost for _, cost in witenum.best(spec, minimize={NORTH: 1})] == [0, 1]


def test_most_witnesses_take_no_solve(solves):
    rng = random.Random(1)
    costs = [[rng.randint(1, 99) for _ in range(9)] for _ in range(7)]
    sites = problems.from_mip(facility_location(costs[0], costs[1:]))
    assert (witenum.count(sites), any(solves)) == (2**9 - 1, False)
    assert len(solves) < 100
    solves.clear()
    pairs = list(witenum.best(sites, limit=40))
    assert [cost for _, cost in pairs] == [location_cost(costs[0], costs[1:], w) for w, _ in pairs]
    assert (len(solves) < 120, any(solves)) == (True, False)


def test_an_unknown_is_never_a_no(monkeypatch, cli):
    monkeypatch.setattr(highs.Highs, "run_in_steps", unknown)
    plants = problems.from_mip(PLANT)
    for options in ({}, {"order": "any"}, {"strategy": "split"}, {"strategy": "extend"}):
        run = witenum.witnesses(plants, **options)
        assert (list(run), run.complete) == ([], False)
        assert "neither a solution nor a proof" in next(iter(run.reasons.values()))
    run = witenum.best(plants)
    assert (list(run), run.complete) == ([], False)
    with pytest.raises(witenum.Incomplete):
        witenum.find(plants)
    with pytest.raises(witenum.Error, match="neither a solution nor a proof"):
        plants.explain([NORTH, SOUTH])
    assert cli("list", "model", PLANT).status == 3


@each_seed_range
def test_with_some_unknowns_a_complete_list_is_right(monkeypatch, seeds):
    run_highs = highs.Highs.run_in_steps
    for seed in seeds:
        rng = random.Random(seed)
        program, names, costs = random_program(rng, 4)
        flaky = lambda self, rng=rng: (unknown if rng.random() < 0.55 else run_highs)(self)  # noqa: E731
        monkeypatch.setattr(highs.Highs, "run_in_steps", flaky)
        problem = problems.from_mip(program, names)
        run = witenum.witnesses(problem)
        listed = sorted(run)
        assert listed == sorted(costs if run.complete else costs.keys() & listed)
        run = witenum.best(problem, minimize=dict.fromkeys(names, 1))
        sizes = [size for _, size in run]
        assert sizes == sorted(map(len, costs))[: None if run.complete else len(sizes)]


@pytest.mark.parametrize("held", [0, 1])
def test_an_unknown_never_makes_a_set_minimal(monkeypatch, held):
    run_highs = highs.Highs.run_in_steps
    for seed in range(40):
        rng = random.Random(seed)
        program, names, costs = random_program(rng, 4)
        flaky = lambda self, rng=rng: (unknown if rng.random() < 0.8 else run_highs)(self)  # noqa: E731
        monkeypatch.setattr(highs.Highs, "run_in_steps", flaky)
        minimal = {each for each in costs if not any(set(other) < set(each) for other in costs)}
        expected = {each for each in minimal if set(names[:held]) <= set(each)}
        problem = problems.from_mip(program, names, minimal=True, containing=names[:held])
        listed = set(run := witenum.witnesses(problem))
        assert listed == expected if run.complete else listed <= expected


def test_a_stopped_solve_hands_over_its_best_solution(monkeypatch):
    program = knapsacks(random.Random(1), 100, 20)
    met, exchange = [], highs._Messages.exchange

    def spy(self, *event):
        exchange(self, *event)
        met[:] = [self.incumbent is not None]

    def checkpoint():
        if any(met):
            raise TimeoutError

    monkeypatch.setattr(highs._Messages, "exchange", spy)
    [*_, method], steps = definition_of(problems.from_mip(program)).objective.methods, []
    with pytest.raises(TimeoutError):
        steps.extend(method.start(Request(range(101)), checkpoint))
    last = next(step for step in reversed(steps) if step.rows)
    [witness], [cost] = last.rows, last.costs
    assert steps[-1].bound < cost == -sum(program.columns[item].cost for item in witness)
    assert all(sum(row.coefficients[i] for i in witness) <= row.upper for row in program.rows)


def test_explain_gives_the_best_solution():
    plants = problems.from_mip(PLANT, [WEST, NORTH])
    values = {NORTH: 1, SOUTH: 1, WEST: 0, "north": 70, "south": 30, "west": 0}
    assert list(plants.explain([NORTH]).items()) == list(values.items())
    with pytest.raises(InputError, match="is not a witness"):
        plants.explain([])


def test_an_unbounded_objective_is_an_error_only_where_it_is_used(write, cli):
    path = write("max\n x + b\nst\n x - b >= 1\nbinary\n b\nend\n", "open.lp")
    problem = problems.from_mip(path)
    assert list(witenum.witnesses(problem)) == [(), ("b",)]
    assert list(witenum.best(problem, maximize={"b": 1})) == [(("b",), 1), ((), 0)]
    for ask in (lambda: list(witenum.best(problem)), lambda: problem.explain(["b"])):
        with pytest.raises(InputError, match="the program is unbounded"):
            ask()
    assert cli("best", "model", path).status == 2
    impossible = write("max\n x\nst\n 2 a + 2 b = 1\n x >= 0\nbinary\n a b\nend\n", "none.lp")
    run = witenum.best(problems.from_mip(impossible))
    assert (list(run), run.complete) == ([], True)


def test_an_integer_that_is_fixed_at_a_fraction_leaves_no_solution(write):
    path = write("min\n b + n\nst\n b + n <= 9\nbounds\n n = 0.5\ngeneral\n n\nbinary\n b\nend\n")
    assert witenum.count(problems.from_mip(path)) == 0


def test_a_highs_is_copied():
    model = in_highs(witenum.read_mip(PLANT))
    plants = problems.from_mip(model)
    model.changeColBounds(0, 0, 0)
    assert (witenum.count(plants), witenum.count(problems.from_mip(model))) == (4, 1)
    unnamed = highspy.Highs()
    unnamed.silent()
    unnamed.addConstr(unnamed.addBinary() + unnamed.addBinary() == 1)
    assert sorted(witenum.witnesses(problems.from_mip(unnamed))) == [("c0",), ("c1",)]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda h: h.passHessian(6, 1, 1, [0, 1, 1, 1, 1, 1], [0], [2.0]), "quadratic"),
        (lambda h: h.changeColIntegrality(3, highspy.HighsVarType.kSemiContinuous), "'north' is"),
        (lambda h: h.passColName(1, NORTH), "two variables are called 'open_north'"),
        (lambda h: h.changeColCost(3, math.inf), "the objective has the coefficient inf"),
    ],
)
def test_a_highs_that_is_refused(change, message):
    model = in_highs(witenum.read_mip(PLANT))
    change(model)
    with pytest.raises(InputError, match=message):
        problems.from_mip(model)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([3], "expected the path of an MPS or LP file"),
        ([INSTANCES / "karate.clq"], "a linear or integer program is needed"),
        ([INSTANCES / "blend.lp"], "no binary variables"),
        ([PLANT, "open_nort"], "did you mean 'open_north'"),
        ([PLANT, ["open_*", "z*"]], r"no binary variable matches 'z\*'"),
        ([PLANT, ["west"]], "'west' is continuous, from 0 to inf"),
        ([PLANT, [0]], "expected a binary variable's name or a pattern"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        problems.from_mip(*arguments)


def test_the_command(cli, write):
    packed = write(gzip.compress(PLANT.read_bytes()), "plant.gz")
    facts = json.loads(cli("info", packed, "--json").out)
    assert facts.items() >= {"format": "lp+gzip", "rows": 4, "columns": 6, "binaries": 3}.items()
    listed = cli("list", "model", packed, "--over", "*west,open_?orth", "--containing", WEST)
    assert listed[:2] == (0, f"{WEST}\n{WEST}\t{NORTH}\n")
    assert cli("count", "model", packed, "-k", 2, "--excluding", WEST)[:2] == (0, "1\n")
    indexed = write("min\n y[1,1] + y[1,2] + y[2,1]\nbinary\n y[1,1] y[1,2] y[2,1]\nend\n")
    assert cli("count", "model", indexed, "--over", "y[1,*]")[:2] == (0, "4\n")
    status, _, error = cli("list", "model", packed, "--over", "shut_*")
    assert (status, "no binary variable matches 'shut_*'" in error) == (2, True)


@pytest.mark.slow
def test_a_piped_program():
    command = [sys.executable, "-m", "witenum", "best", "model", "-", "--limit", "1", "--json"]
    done = subprocess.run(command, input=PLANT.read_bytes(), capture_output=True, check=True)
    assert json.loads(done.stdout) == {"cost": 745, "witness": [NORTH, WEST]}


def test_a_journal_resumes_and_knows_its_program(tmp_path):
    journal, program = tmp_path / "run.db", knapsacks(random.Random(1), 7, 2)
    whole = sorted(witenum.witnesses(problems.from_mip(program)))
    for calls in count(1, 9):
        run = witenum.witnesses(problems.from_mip(program), journal=journal, max_calls=calls)
        listed = sorted(run)
        if run.complete:
            break
    assert (listed, calls > 1) == (whole, True)
    with pytest.raises(InputError, match="problem"):
        witenum.find(problems.from_mip(knapsacks(random.Random(2), 7, 2)), journal=journal)


@pytest.mark.parametrize("name", ["egout", "p0548"])
def test_the_best_ten_of_real_programs(jobs, solves, name):
    job = jobs[f"programs/{name}.mps"]
    best = dict(witenum.best(problems.from_mip(job["file"]), limit=10))
    assert list(best.values()) == pytest.approx(job["best_costs"], abs=1e-4)
    # Each solve has a second opinion.
    assert sum(solves) <= 2 * {"egout": 10, "p0548": 2}[name]


def test_the_best_site_sets_of_real_programs(jobs, solves):
    small, large = (jobs[f"programs/{name}.txt"] for name in ("cap71", "cap131"))
    sites = problems.from_mip(facility_location(*read_warehouses(small["file"])))
    assert len(dict(witenum.best(sites, within=0.02))) == small["site_sets_within_2_percent"]
    sites = problems.from_mip(facility_location(*read_warehouses(large["file"])))
    costs = list(dict(witenum.best(sites, limit=100)).values())
    assert costs[::99] == pytest.approx([large["optimum"], large["cost_of_100th"]], abs=0.01)
    assert (len(solves) < 2_000, any(solves)) == (True, False)
