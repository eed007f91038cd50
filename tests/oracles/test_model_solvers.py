"""Both compilers against brute force, and what every solver of models must do."""

import math
import random
from functools import partial
from itertools import combinations

import pytest

from witenum_oracles.constraints.backends import open_cpsat, open_sat
from witenum_oracles.constraints.model import MOST_WEIGHT, Model, WeightedSum
from witenum_oracles.constraints.model_oracle import ModelOracle
from witenum_oracles.constraints.model_solver import Pause, Piece, Pieces
from witenum_oracles.constraints.sat import compiler, weighted
from witenum_oracles.protocols import Scope
from witenum_oracles.subsets import below, subset_of

SOLVERS = {
    "minicard": partial(open_sat, "minicard"),
    "cadical": partial(open_sat, "cadical"),
    "cpsat": open_cpsat,
}


@pytest.fixture(params=SOLVERS)
def open_solver(request):
    return SOLVERS[request.param]


class Fixed:
    def __init__(self, model):
        self._model = model

    def model(self, size, checkpoint):
        return self._model


class Stop(Exception):
    pass


def never():
    pass


def listed(solver, elements):
    steps = Pieces(Piece(0, 0, below(elements))).listed_by(solver)
    batches = (step for step in steps if not isinstance(step, Pause))
    return sorted(subset_of(row) for batch in batches for row in batch)


def holds(model, chosen):
    def true(literal):
        return (abs(literal) - 1 in chosen) == (literal > 0)

    def applies(constraint):
        return constraint.when is None or true(constraint.when)

    return (
        all(any(map(true, clause)) for clause in model.clauses)
        and all(s.low <= sum(map(true, s.literals)) <= s.high for s in model.sums if applies(s))
        and all(
            sum(w * true(each) for each, w in zip(s.literals, s.weights, strict=True)) <= s.high
            for s in filter(applies, model.weighted_sums)
        )
    )


def by_brute_force(model, size):
    candidates = combinations(range(model.elements), size)
    return sorted(subset_of(chosen) for chosen in candidates if holds(model, chosen))


def random_model(rng, heaviest):
    def signed(variables):
        return tuple(rng.choice([v, -v]) for v in variables)

    def guard():
        return rng.choice([None, *signed([rng.randint(1, 8)])])

    model = Model(8, clauses=[signed(rng.choices(range(1, 9), k=3))])
    low = rng.randint(-1, 3)
    counted = signed(rng.choices(range(1, 9), k=7))
    model.add_sum(counted, low=low, high=low + rng.randint(0, 5), when=guard())
    literals = signed(rng.sample(range(1, 9), rng.randint(1, 8)))
    weights = tuple(rng.randint(1, heaviest) for _ in literals)
    # Often just the weight of some solution, or one less: that is where an encoder would slip.
    high = sum(weight for weight in weights if rng.random() < 0.6) - rng.randint(0, 1)
    model.weighted_sums.append(WeightedSum(literals, weights, high, guard()))
    return model


def assert_random_models_agree(open_solver, heaviest):
    for seed in range(25):
        rng = random.Random(seed)
        model, size = random_model(rng, heaviest), rng.randint(2, 6)
        expected = by_brute_force(model, size)
        assert listed(open_solver(model, size, never), 8) == expected, seed
        # The oracle tightens the sums, and asks past the completions.
        oracle = ModelOracle(Fixed(model), open_solver, Scope(size), never)
        for chosen in map(subset_of, rng.sample(list(combinations(range(8), size)), 8)):
            assert oracle.contains(chosen) == (chosen in expected), seed


@pytest.mark.parametrize("heaviest", [9, 5_000, MOST_WEIGHT // 8])
def test_random_models(open_solver, heaviest):
    assert_random_models_agree(open_solver, heaviest)


def test_the_encodings_for_large_sums(monkeypatch):
    monkeypatch.setattr(compiler, "_LARGEST_TOTALIZER", 0)
    monkeypatch.setattr(weighted, "_LARGEST_DIAGRAM", 0)
    monkeypatch.setattr(weighted, "_MOST_TERMS_IN_MIXED_RADIX", 0)
    assert_random_models_agree(SOLVERS["cadical"], 1000)


def test_a_sum_that_is_encoded_in_chunks():
    weights = tuple(range(1000, 1600))
    model = Model(600, weighted_sums=[WeightedSum(tuple(range(1, 601)), weights, 2600, None)])
    solver = SOLVERS["minicard"](model, 2, never)
    for pair, fits in [
        ((1, 599), True),
        ((2, 599), False),
        ((299, 301), True),
        ((300, 301), False),
    ]:
        assert (solver.solve(subset_of(pair), 0) is not None) == fits


@pytest.mark.parametrize("guarded", [False, True])
def test_every_bound_gives_its_binomial_count(open_solver, guarded):
    for low in range(-1, 7):
        for high in range(-1, 7):
            model = Model(9)
            model.add_sum(range(1, 6), low=low, high=high, when=9 if guarded else None)
            fitting = [j for j in range(5) if low <= j <= high]
            expected = sum(math.comb(5, j) * math.comb(4, 4 - j) for j in fitting)
            if guarded:
                bound = sum(math.comb(5, j) * math.comb(3, 3 - j) for j in fitting if j <= 3)
                expected = math.comb(8, 4) + bound
            assert len(listed(open_solver(model, 4, never), 9)) == expected


def test_listing_leaves_the_solver_as_it_was(open_solver):
    solver = open_solver(Model(4), 2, never)
    assert len(listed(solver, 4)) == len(listed(solver, 4)) == 6
    assert solver.solve(0b0001, 0b0110) == 0b1001


@pytest.mark.slow
def test_a_solver_never_holds_much_more_than_its_capacity(open_solver):
    solver = open_solver(Model(14), 4, never)
    solver.capacity, solve_all, pieces = 20, solver.solve_all, []
    solver.solve_all = lambda piece: pieces.append(piece) or solve_all(piece)
    assert listed(solver, 14) == by_brute_force(Model(14), 4)
    assert max(len(piece.listed) for piece in pieces) < 4 * 20


def test_supersets_of_avoided_sets_are_passed_over(open_solver):
    oracle = ModelOracle(Fixed(Model(5)), open_solver, Scope(3, 0, (0b00001, 0b01100)), never)
    batches = [batch for part in oracle.parts() for batch in oracle.steps(part, counting=False)]
    assert sorted(row for batch in batches for row in batch.rows) == [(1, 2, 4), (1, 3, 4)]
    assert not oracle.contains(0b01111)


@pytest.mark.slow
def test_loading_a_large_model_can_be_stopped(open_solver):
    class Clauses(list):
        taken = 0

        def __iter__(self):
            for self.taken in range(10**8):
                yield [1, 2]

    clauses, checks = Clauses(), iter(range(2))

    def third_stops():
        if next(checks, None) is None:
            raise Stop

    with pytest.raises(Stop):
        open_solver(Model(2, clauses=clauses), 1, third_stops)
    assert 0 < clauses.taken < 200_000


def test_two_listings_can_take_turns(open_solver):
    solver = open_solver(Model(7), 3, never)
    first = Pieces(Piece(0, 0, below(7))).listed_by(solver)
    rows = list(next(first))
    assert len(listed(solver, 7)) == len({*rows, *(row for batch in first for row in batch)}) == 35


def test_a_listing_may_be_dropped_after_its_solver(open_solver):
    solver = open_solver(Model(7), 3, never)
    batches = Pieces(Piece(0, 0, below(7))).listed_by(solver)
    assert next(batches)
    solver.close()
    batches.close()
