"""Each habit of PySAT that the back end relies on."""

import os
import signal
from threading import Timer

import numpy as np
import pytest

import witenum
from tests.samples import pigeonhole
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.sat.search import SatSearch
from witenum_oracles.constraints.sat.solver import SatSolver

pytestmark = pytest.mark.parametrize("name", ["minicard", "cadical"])


def test_a_proof_of_many_slices_ends(name):
    slices = []
    solver = SatSolver(name, 72, lambda: slices.append(1))
    solver.add_clauses(pigeonhole(8))
    slices.clear()
    assert solver.solve([]) is None
    assert slices


def test_ctrl_c_is_a_keyboard_interrupt_each_time_and_spares_the_solver(name):
    solver = SatSolver(name, 210, lambda: None)
    solver.add_clauses(pigeonhole(14))

    def solve_until_interrupted():
        Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
        solver.solve([])

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for _ in range(2):
            with pytest.raises(KeyboardInterrupt):
                solve_until_interrupted()
        assert solver.solve([-variable for variable in range(1, 211)]) is None
    finally:
        signal.signal(signal.SIGINT, previous)


def test_assumptions_are_honored_and_forgotten(name):
    solver = SatSolver(name, 2, lambda: None)
    solver.add_clause([1, 2])
    assert solver.solve([-1, -2]) is None
    assert solver.solve([-1]) == [-1, 2]
    assert solver.solve([-2]) == [1, -2]


def test_new_variables_can_be_assumed_after_a_solve(name):
    """CaDiCaL 1.9.3 could ignore these assumptions (arminbiere/cadical#81)."""
    solver = SatSolver(name, 4, lambda: None)
    solver.add_clause([1, 2])
    assert solver.solve([-1])
    solver.add_clause([3, 4])
    assert solver.solve([-3, -4]) is None


def test_a_count_may_repeat_a_literal_and_hold_its_complement(name):
    model = Model(3)
    model.add_sum([1, 1, 2, -2, 3], high=2)
    search = SatSearch(name, model, None, lambda: None)
    fitting = [chosen for chosen in range(8) if search.solve(chosen, 7 & ~chosen) is not None]
    assert fitting == [0b000, 0b010, 0b100, 0b110]


def test_numpy_integers_never_reach_the_solver(name):
    with pytest.raises(TypeError):
        SatSolver(name, 1, lambda: None).add_clause([np.int64(1)])
    problem = witenum.problems.from_cnf(np.array([[1, 2], [-1, 3]]), k=np.int64(2))
    assert sorted(witenum.witnesses(problem, backend="sat")) == [(1, 3), (2, 3)]


def test_a_model_outlives_the_next_clause(name):
    solver = SatSolver(name, 1, lambda: None)
    model = solver.solve([1])
    solver.add_clause([-1])
    assert (model, solver.solve([])) == ([1], [-1])


def test_variables_in_no_clause_are_not_chosen(name):
    search = SatSearch(name, Model(5, clauses=[[2], [-1]]), None, lambda: None)
    assert search.solve(0, 0) == 0b00010
