"""The compiler against binomial counts, and each habit of PySAT that the back end relies on."""

import math
import os
import signal
from threading import Timer

import pytest

from tests.samples import pigeonhole
from witenum_oracles.model import Model
from witenum_oracles.model_solver import Piece
from witenum_oracles.sat.search import SatSearch
from witenum_oracles.sat.solver import Solver
from witenum_oracles.subsets import below

pytestmark = pytest.mark.parametrize("name", ["minicard", "cadical"])


def solutions(search, elements):
    return [each for found in search.solve_all(Piece(0, 0, below(elements))) for each in found]


@pytest.mark.parametrize("guarded", [False, True])
def test_every_bound_gives_its_binomial_count(name, guarded):
    for low in range(-1, 7):
        for high in range(-1, 7):
            model = Model(9)
            model.add_sum(range(1, 6), low=low, high=high, when=9 if guarded else None)
            fitting = [j for j in range(5) if low <= j <= high]
            expected = sum(math.comb(5, j) * math.comb(4, 4 - j) for j in fitting)
            if guarded:
                bound = sum(math.comb(5, j) * math.comb(3, 3 - j) for j in fitting if j <= 3)
                expected = math.comb(8, 4) + bound
            assert len(solutions(SatSearch(name, model, 4, lambda: None), 9)) == expected


def test_repeated_and_opposite_literals(name):
    model = Model(3)
    model.add_sum([1, 1, 2, -2, 3], high=2)
    assert sorted(solutions(SatSearch(name, model, 1, lambda: None), 3)) == [0b010, 0b100]


def test_listing_leaves_the_solver_as_it_was(name):
    search = SatSearch(name, Model(4), 2, lambda: None)
    assert len(solutions(search, 4)) == len(solutions(search, 4)) == 6
    assert search.solve(0b0001, 0b0110) == 0b1001


def test_a_proof_of_many_slices_ends(name):
    slices = []
    solver = Solver(name, 72, lambda: slices.append(1))
    solver.add_clauses(pigeonhole(8))
    slices.clear()
    assert solver.solve([]) is None
    assert slices


def test_ctrl_c_is_a_keyboard_interrupt_each_time(name):
    solver = Solver(name, 210, lambda: None)
    solver.add_clauses(pigeonhole(14))

    def solve_until_interrupted():
        Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
        solver.solve([])

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for _ in range(2):
            with pytest.raises(KeyboardInterrupt):
                solve_until_interrupted()
    finally:
        signal.signal(signal.SIGINT, previous)
