"""What the back end relies on in HiGHS, and what it guards against."""

import math
import random
import subprocess
import sys
import threading
import time

import highspy
import numpy as np
import pytest

import witenum
from tests.workloads.programs import facility_location, in_highs, knapsacks
from witenum_oracles.constraints.ilp import highs
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program
from witenum_oracles.constraints.ilp.solver import ProgramSolver, Unbounded


class Stop(Exception):
    pass


def never():
    pass


def solver_of(write, text, **options):
    program = witenum.read_mip(write(text, "program.lp"))
    solver = ProgramSolver(program, never, **options)
    solver.set_costs([column.cost for column in program.columns])
    return solver


def sites(number):
    rng = random.Random(1)
    costs = [[rng.uniform(1, 99) for _ in range(number)] for _ in range(number + 1)]
    return facility_location(costs[0], costs[1:])


def with_own_costs(program, checkpoint=never, **options):
    solver = ProgramSolver(program, checkpoint, **options)
    solver.set_costs([-each.cost if program.maximize else each.cost for each in program.columns])
    return solver


@pytest.mark.slow
@pytest.mark.parametrize("backends", [("ilp", "cpsat"), ("cpsat", "ilp")])
def test_it_loads_beside_or_tools_in_either_order_and_prints_nothing(backends):
    code = f"""
import sys, witenum
problem = witenum.problems.from_cnf([[1, 2, 3], [-3, 4]], over=[1, 2, 3], k=2)
assert "highspy" not in sys.modules
print([int(witenum.count(problem, backend=name)) for name in {backends}])
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("[3, 3]\n", "")


def test_a_changed_bound_starts_from_the_last_basis():
    solver = with_own_costs(sites(12), relaxed=True)
    first, cold = solver.solve(), solver._highs.pivots()
    solver.upper[first.values.argmax()] = 0
    assert solver.solve().cost > first.cost
    assert solver._highs.pivots() < cold / 2


def test_a_reduced_cost_bounds_the_cost_of_a_change():
    solver = with_own_costs(sites(8), relaxed=True)
    best, reduced = solver.solve(), solver.reduced_costs()
    assert reduced[:8].max() > 1
    for site in np.flatnonzero(best.values[:8] == 0):
        solver.lower[site] = 1
        assert solver.solve().cost >= best.cost + reduced[site] - 1e-9
        solver.lower[site] = 0


def test_a_farkas_ray_names_a_core(write):
    text = "min\n x\nst\n a: x + y >= 5\n b: z >= 1\n c: y <= 2\nbounds\n x <= 1\nend\n"
    solver = solver_of(write, text)
    assert solver.solve().verdict is False
    assert [np.sign(each).tolist() for each in solver.farkas_ray()] == [[1, 0, -1], [1, 0, 0]]
    solver.lower[0] = 2
    assert (solver.solve().verdict, solver.farkas_ray()) == (False, None)
    whole = solver_of(write, "min\n x\nst\n 2 x + 2 y = 1\ngeneral\n x y\nend\n")
    assert (whole.solve().verdict, whole.farkas_ray()) == (False, None)


def test_an_integer_program_is_solved_with_no_gap():
    """All solutions are within 0.01% of each other."""
    rng = random.Random(2)
    weights = [rng.randint(100, 999) for _ in range(14)]
    items = [Column(f"x{i}", 0, 1, True, -weight) for i, weight in enumerate(weights)]
    row = LinearRow("room", -math.inf, 3_001, tuple(range(14)), tuple(weights))
    totals = {0}
    for weight in weights:
        totals |= {total + weight for total in totals if total + weight <= row.upper}
    program = Program((*items, Column("base", 1, 1, False, 1e8)), (row,))
    assert with_own_costs(program).solve().cost == 1e8 - max(totals)


def test_an_integer_that_is_only_nearly_whole_opens_nothing(write):
    text = "min\n y\nst\n x + z >= 5\n x - 1e9 y <= 0\n x - z >= -4\nbinary\n y\nend\n"
    solver = solver_of(write, text)
    assert solver.solve().cost == 1
    solver.upper[0] = 0
    assert solver.solve().verdict is False


@pytest.mark.parametrize("scale", [1e-12, 1, 1e14])
def test_costs_of_any_scale(write, scale):
    solver = solver_of(write, "min\n 3 x + 2 y + 4 z\nst\n x + y + z >= 1\nbinary\n x y z\nend\n")
    solver.set_costs(solver.costs * scale)
    assert solver.solve().values.tolist() == [0, 1, 0]


@pytest.mark.parametrize("integers", ["", "general\n x\n"])
def test_unbounded_is_told_from_infeasible(write, integers):
    solver = solver_of(write, f"min\n -x\nst\n x - y >= 1\n z + w >= 1\n{integers}end\n")
    with pytest.raises(Unbounded):
        solver.solve()
    solver.upper[2:] = 0.25
    assert solver.solve().verdict is False


def test_neither_verdict_is_unknown():
    solver = with_own_costs(sites(6), relaxed=True)
    solver._highs.set_option("time_limit", 0.0)
    assert solver.solve().verdict is None


@pytest.mark.parametrize("relaxed", [False, True])
def test_the_checkpoint_stops_a_solve_and_the_solver_goes_on(monkeypatch, relaxed):
    monkeypatch.setattr(highs, "_UNWATCHED_STEPS", 0)
    threads, exchange, running = threading.active_count(), highs._Messages.exchange, []

    def wait_for_the_stop(self, *event):
        """Or else the solve might end first."""
        running.append(True)
        while len(running) == 1 and not self.must_stop:
            time.sleep(0.001)
        exchange(self, *event)

    def checkpoint():
        if len(running) == 1:
            raise Stop

    monkeypatch.setattr(highs._Messages, "exchange", wait_for_the_stop)
    program = sites(60) if relaxed else knapsacks(random.Random(1), 100, 20)
    solver = with_own_costs(program, checkpoint, relaxed=relaxed)
    with pytest.raises(Stop):
        solver.solve()
    assert solver._highs._highs.getModelStatus() == highspy.HighsModelStatus.kInterrupt
    running.append(True)
    solver.upper[1 : len(program.binaries)] = 0
    assert solver.solve().verdict
    assert threading.active_count() == threads


@pytest.mark.parametrize("relaxed", [False, True])
@pytest.mark.parametrize("threads", [1, 3])
def test_a_user_s_own_solves_work_before_and_after_ours(relaxed, threads):
    theirs = in_highs(sites(3))
    theirs.resetThreadScheduler(True)  # An earlier test may have fixed another number of workers.
    theirs.setOptionValue("threads", threads)
    try:
        for _ in range(2):
            assert with_own_costs(sites(3), relaxed=relaxed).solve().verdict
            assert theirs.run() == highspy.HighsStatus.kOk
    finally:
        theirs.resetThreadScheduler(True)
