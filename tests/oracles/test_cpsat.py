"""Each habit of CP-SAT that the back end relies on, or guards against."""

import math
import os
import random
import signal
import subprocess
import sys
import threading
from itertools import islice

import pytest
from ortools.sat.python import cp_model

import witenum
from witenum_oracles import threads
from witenum_oracles.constraints.cpsat import schedule, search, settings, solving
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.model_solver import Piece
from witenum_oracles.subsets import below


def market_split():
    """Cornuéjols and Dawande's instances, which are far too hard at this size."""
    rng = random.Random(1)
    spec = witenum.Spec(range(60), k=30)
    for _ in range(7):
        weights = {element: rng.randrange(100) for element in range(60)}
        spec.require(spec.sum(weights) == sum(weights.values()) // 2)
    return spec


def test_a_time_out_ends_a_hard_solve_and_is_no_answer():
    with pytest.raises(witenum.Incomplete):
        witenum.find(market_split(), backend="cpsat", timeout=0.5)
    assert solvers_end()


def test_ctrl_c_is_a_keyboard_interrupt_each_time():
    def find_until_interrupted():
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        witenum.find(market_split(), backend="cpsat")

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for _ in range(2):
            with pytest.raises(KeyboardInterrupt):
                find_until_interrupted()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert solvers_end()


def solvers_end():
    return all(each._done.wait(30) for each in list(threads._running))


def test_unknown_is_never_a_no(monkeypatch):
    monkeypatch.setitem(settings.QUICK, "max_time_in_seconds", 0.0)
    assert search.CpSatSearch(None, Model(2), 2, lambda: None).solve(0, 0) == 0b11
    for each in (settings.STRONG, settings.THOROUGH):
        monkeypatch.setitem(each, "max_time_in_seconds", 0.0)
    with pytest.raises(RuntimeError, match="gave up"):
        search.CpSatSearch(None, Model(2), 2, lambda: None).solve(0, 0)


def ran(model, chosen_settings, limit=math.inf):
    solve = solving.Solving(model, chosen_settings, limit=limit)
    list(solve.run(lambda: None))
    return solve


def test_a_no_from_presolve_is_never_believed():
    model = cp_model.CpModel()
    model.add_bool_or([])
    presolved = ran(model, settings.PRESOLVED)
    assert (presolved.status, presolved.is_proof) == (cp_model.INFEASIBLE, False)
    assert ran(model, settings.THOROUGH).is_proof


def test_enumeration_repeats_a_witness_for_each_setting_of_the_helpers():
    model, seen = cp_model.CpModel(), []
    chosen = model.new_bool_var("chosen")
    model.add(model.new_int_var(0, 2, "helper") >= chosen)
    run = solving.Solving(
        model, settings.ENUMERATING, lambda _, solution: seen.append(solution.value(chosen))
    )
    list(run.run(lambda: None))
    assert (sorted(seen), run.status) == ([0, 0, 0, 1, 1], cp_model.OPTIMAL)
    assert run.solver.parameters.num_workers == 1


def test_fixing_domains_restricts_one_question_only():
    solver = search.CpSatSearch(None, Model(3), 2, lambda: None)
    assert [solver.solve(0, each) for each in (0b001, 0b011, 0b010)] == [0b110, None, 0b101]


def test_the_fall_back_proves_what_needs_a_linear_program():
    """At most 15 of either half, and 31 in all. Clause learning alone takes far too long."""
    model = Model(120)
    model.add_sum(range(1, 121, 2), high=15)
    model.add_sum(range(2, 121, 2), high=15)
    solver = search.CpSatSearch(None, model, 31, lambda: None)
    assert not ran(solver.target.model, settings.QUICK, limit=50_000).is_proof
    assert solver.solve(0, 0) is None


def test_an_enumeration_that_runs_out_of_time_is_taken_up_again(monkeypatch):
    for name in ("_FIRST_ALLOWANCE", "_LEAST_ALLOWANCE", "_MOST_ALLOWANCE"):
        monkeypatch.setattr(schedule, name, 30)
    assert int(witenum.count(witenum.Spec(range(10), k=4), backend="cpsat")) == 210


def test_the_same_order_every_time():
    spec = witenum.Spec(range(16), k=4)
    spec.require(spec.sum({e: e for e in range(16)}) == 3 * spec.new_int(0, 20))
    first, second = (list(witenum.witnesses(spec, backend="cpsat")) for _ in range(2))
    assert first == second != sorted(first)


def test_the_solver_waits_for_a_slow_reader_and_stops_with_it(monkeypatch):
    monkeypatch.setattr(solving, "_MOST_AHEAD", 8)
    batches = search.CpSatSearch(None, Model(60), 9, lambda: None).solve_all(Piece(0, 0, below(60)))
    assert all(islice(batches, 4))
    [running] = threads._running
    assert not running._done.wait(0.2)
    assert len(running._task.__self__._offered) <= 8
    batches.close()
    assert running._done.wait(30)


def test_a_run_that_is_left_open_lets_the_process_end():
    code = """
import witenum
run = witenum.witnesses(witenum.Spec(range(80), k=9), backend="cpsat")
print(len([next(run) for _ in range(50)]))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "50\n", "")


def test_ctrl_c_while_the_solver_starts_still_stops_it(monkeypatch):
    start = threading.Thread.start

    def interrupted_start(thread):
        monkeypatch.undo()
        start(thread)
        raise KeyboardInterrupt

    problem = market_split()
    monkeypatch.setattr(threading.Thread, "start", interrupted_start)
    with pytest.raises(KeyboardInterrupt):
        witenum.find(problem, backend="cpsat")
    assert solvers_end()
