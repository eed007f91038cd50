"""Each way to rank a program, alone, and HiGHS as a way to the smallest witnesses."""

import math
import os
import random
import threading
from itertools import combinations, islice, product

import networkx as nx
import numpy as np
import pytest

import witenum
from tests.oracles.random_rows import assert_ranked
from tests.workloads.programs import knapsacks, random_program, wide_program
from witenum import problems
from witenum.engine.switch import switched
from witenum_oracles.constraints.ilp import highs
from witenum_oracles.constraints.ilp.solver import ProgramSolver
from witenum_oracles.constraints.scip import ranking, solver
from witenum_oracles.work import result_of

SEEDS = int(os.environ.get("WITENUM_SEEDS", 8))
each_method = pytest.mark.parametrize(
    "method", ["best-first tree", "branch and cut", "loop of cuts"]
)


def best_by(method, problem, **options):
    with switched(alone=method):
        return witenum.best(problem, **options)


def packed(seed, items=14):
    """A problem of knapsacks, and the value of each of its witnesses."""
    program = knapsacks(random.Random(seed), items, 2)
    points = np.array(list(product((0, 1), repeat=items)))
    for row in program.rows:
        points = points[points @ row.coefficients <= row.upper]
    names = np.array([each.name for each in program.columns])
    values = points @ [each.cost for each in program.columns]
    witnesses = (tuple(names[point > 0].tolist()) for point in points)
    return problems.from_mip(program), dict(zip(witnesses, values.tolist(), strict=True))


def assert_starts(pairs, values, count):
    assert [value for _, value in pairs] == sorted(values.values(), reverse=True)[:count]
    assert len(dict(pairs).items() & values.items()) == count


@each_method
def test_a_method_ranks_small_programs_as_brute_force_does(method):
    methods = set()
    for seed in range(SEEDS):
        program, names, costs = random_program(random.Random(seed), 4)
        if program.has_objective:
            run = best_by(method, problems.from_mip(program, names))
            assert_ranked(run, costs, maximize=program.maximize, tolerance=1e-9)
            methods.add(run.method)
    assert method in methods


@pytest.mark.parametrize("seed", range(SEEDS))
def test_one_tree_ranks_wide_coefficients_as_exact_arithmetic_does(seed):
    program, names, costs = wide_program(random.Random(seed))
    last = program.columns[-1]
    slack = 1e-6 * abs(last.cost) + 1e-9 * max([1, *map(abs, costs.values())])
    run = best_by("branch and cut", problems.from_mip(program, names))
    assert_ranked(run, costs, maximize=program.maximize, tolerance=0 if last.integral else slack)


@each_method
@pytest.mark.parametrize("seed", range(SEEDS // 8))
def test_a_limit_and_a_share_end_the_list_at_the_right_place(method, seed):
    problem, values = packed(seed, items=10)
    run = best_by(method, problem, limit=6)
    assert_starts(list(run), values, 6)
    assert run.method == method
    run = best_by(method, problem, within=0.05)
    near = sum(100 * value >= 95 * max(values.values()) for value in values.values())
    assert_starts(list(run), values, near)
    assert run.complete


def test_one_tree_goes_on_for_as_long_as_it_is_read(monkeypatch):
    monkeypatch.setattr(ranking, "_PART_SIZES", (3, 6))
    problem, values = packed(1, items=10)
    assert_starts(list(islice(best_by("branch and cut", problem), 70)), values, 70)


def test_one_tree_hands_over_what_its_bound_proves_and_resumes(monkeypatch, tmp_path):
    monkeypatch.setattr(ranking, "_LEAST_OPINION", 1_000)
    problem, values = packed(2)
    lengths = []
    for calls in (10, 20, 40, 80, None):
        options = {"limit": 150, "max_calls": calls, "journal": tmp_path / "journal"}
        pairs = list(best_by("branch and cut", problem, **options))
        assert_starts(pairs, values, len(pairs))
        lengths.append(len(pairs))
    assert (lengths, lengths[-1]) == (sorted(lengths), 150)
    assert set(lengths) - {0, 150}


def test_a_witness_that_scip_loses_is_found_by_the_second_opinion(monkeypatch):
    start = solver.Scip.start
    problem, values = packed(3, items=6)

    def faulty(self, lower, upper):
        start(self, lower, upper & (np.arange(6) > 0))

    monkeypatch.setattr(solver.Scip, "start", faulty)
    assert_ranked(best_by("branch and cut", problem), values, maximize=True)


def test_a_time_out_ends_the_tree_and_leaves_what_it_met():
    problem = problems.from_mip(knapsacks(random.Random(1), 200, 30))
    run = best_by("branch and cut", problem, limit=5, timeout=0.5)
    assert (list(run), run.complete, run.stopped_by) == ([], False, "timeout")


def test_an_integer_solve_pauses_at_the_same_points_and_closing_it_frees_its_thread():
    program, threads = knapsacks(random.Random(1), 20, 3), threading.active_count()
    first, second = (ProgramSolver(program, lambda: None) for _ in range(2))
    for each in first, second:
        each.set_costs([-column.cost for column in program.columns])
    work = [first.work for _ in first.solve_in_steps()]
    solve = second.solve_in_steps()
    assert [second.work for _ in islice(solve, 10)] == work[:10] == sorted(set(work))[:10]
    assert threading.active_count() > threads
    solve.close()
    assert second._highs._solving.finish(0)
    assert result_of(second.solve_in_steps()).cost == first.solve().cost


@pytest.mark.parametrize("minimal", [False, True])
@pytest.mark.parametrize("limit", [1, 4, 1_000])
def test_the_smallest_covers_by_cuts(minimal, limit):
    graph = nx.gnm_random_graph(7, 11, limit)
    subsets = (set(each) for size in range(8) for each in combinations(graph, size))
    covers = [each for each in subsets if all(each & set(edge) for edge in graph.edges)]
    covers = [each for each in covers if not (minimal and any(other < each for other in covers))]
    with switched(alone="loop of cuts"):
        problem = problems.vertex_cover(graph, up_to=math.inf, minimal=minimal)
        run = witenum.witnesses(problem, limit=limit)
    listed = list(run)
    assert list(map(len, listed)) == list(map(len, covers[:limit]))
    assert len(set(listed)) == sum(set(each) in covers for each in listed) == len(listed)
    assert run.method == "loop of cuts"


def test_highs_settles_a_large_tree_and_its_unknown_leaves_that_to_the_others(monkeypatch):
    tree = nx.random_labeled_tree(1_500, seed=1)
    size = len(nx.bipartite.maximum_matching(tree)) // 2  # By Konig's theorem.

    def smallest():
        run = witenum.witnesses(problems.vertex_cover(tree, up_to=math.inf), limit=1)
        return list(map(len, run)), run.method == "loop of cuts"

    assert smallest() == ([size], True)
    run = witenum.best(
        problems.independent_set(tree, up_to=math.inf), maximize=dict.fromkeys(tree, 1)
    )
    assert (next(run)[1], run.method) == (1_500 - size, "loop of cuts")
    monkeypatch.setattr(highs, "_VERDICTS", {})
    assert smallest() == ([size], False)
