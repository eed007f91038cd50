"""Each path that only a hard instance reaches, forced on small ones and compared with brute force.

Set WITENUM_SEEDS to a large number, and run the slow tests here, to try a new solver release.
"""

import os
import random
from collections.abc import Callable
from functools import partial
from itertools import combinations
from typing import NamedTuple

import pytest
from ortools.sat.python import cp_model

import witenum
from tests.oracles.random_rules import Rules
from witenum.problems.problem import definition_of
from witenum.problems.spec import backends
from witenum_oracles.constraints import model_solver
from witenum_oracles.constraints.cpsat import schedule, solving
from witenum_oracles.constraints.cpsat import search as cpsat
from witenum_oracles.constraints.sat import compiler, solver, weighted
from witenum_oracles.constraints.sat import search as sat
from witenum_oracles.subsets import subset_of

SEEDS = int(os.environ.get("WITENUM_SEEDS", 15))


class Path(NamedTuple):
    """With `settings`, `watched` is called, and `reached(result, *arguments)` is true once."""

    settings: list
    watched: tuple
    reached: Callable = lambda *call: True


def encoder(name, **limits):
    settings = [(weighted, *limit) for limit in limits.items()]
    return Path(settings, (weighted, "_encode"), lambda *call: call[-1] == name)


def ran_out(_, solve, checkpoint):
    unfinished = solve.status in (cp_model.UNKNOWN, cp_model.FEASIBLE) and not solve.stopped
    return unfinished and solve.solver.parameters.enumerate_all_solutions


def fell_back(level, _, solve, checkpoint):
    parameters = solve.solver.parameters
    return parameters.linearization_level == level and not parameters.cp_model_presolve


def allowance(work, least):
    limits = {"_FIRST_ALLOWANCE": work, "_MOST_ALLOWANCE": work, "_LEAST_ALLOWANCE": least}
    return [(schedule, *limit) for limit in limits.items()]


SOLVES = (solving.Solving, "run")
CPSAT = {
    "quick": Path([], SOLVES),
    "strong": Path(allowance(0, least=1), SOLVES, partial(fell_back, 2)),
    "fall-back": Path(
        [*allowance(0, least=1), (schedule, "_STRONG_LIMIT", 1)], SOLVES, partial(fell_back, 1)
    ),
    "retries": Path(
        [*allowance(0, least=1), (schedule, "_ANSWERS_BEFORE_A_RETRY", 1)],
        SOLVES,
        lambda _, solve, checkpoint: not solve.offers_left,
    ),
    "out of budget": Path(allowance(10, least=10), SOLVES, ran_out),
    "restarts": Path([(cpsat, "_MOST_REPEATS", 1)], (solving.Solving, "stop")),
    "full pieces": Path(
        [(cpsat, "_CAPACITY", 2), (cpsat, "_CAPACITY_WITH_RESTARTS", 2)], (model_solver, "_cut")
    ),
}
PRESOLVING = Path(
    [*allowance(0, least=1), (schedule, "_LIMIT_BESIDE_PRESOLVE", 0)],
    SOLVES,
    lambda _, solve, checkpoint: solve.solver.parameters.cp_model_presolve,
)
SAT = {
    "diagram": encoder("DECISION_DIAGRAM"),
    "mixed radix": encoder("MIXED_RADIX", _LARGEST_DIAGRAM=0),
    "adders": encoder("ADDER", _LARGEST_DIAGRAM=0, _MOST_TERMS_IN_MIXED_RADIX=0),
    "chunks": Path([(weighted, "_MOST_TERMS", 5)], (weighted, "_upper_bound")),
    "counts by weight": Path(
        [(compiler, "_LARGEST_TOTALIZER", 0)],
        (compiler, "add_weighted"),
        lambda _, solver, terms, *rest: {weight for _, weight in terms} == {1},
    ),
    "full pieces": Path([(sat.SatSearch, "capacity", 2)], (model_solver, "_cut")),
    "CaDiCaL's slices": Path(
        [(solver, "_CONFLICTS_PER_SLICE", 1)],
        (solver.pysolvers, "cadical195_solve_lim"),
        lambda status, *arguments: status == 0,
    ),
    "Minicard's thread": Path(
        [
            (backends, "solver_backends", partial(backends.solver_backends, sat_solver="minicard")),
            (solver, "_PROPAGATIONS_WITHOUT_A_THREAD", 1),
        ],
        (solver, "Background"),
    ),
}
ROWS = [
    pytest.param(build, backend, path, id=f"{build.__name__}-{backend}-{name}")
    for build, backend, paths in [
        (Rules.as_spec, "cpsat", CPSAT),
        (Rules.as_cpsat, "cpsat", CPSAT | {"presolving": PRESOLVING}),
        (Rules.as_spec, "sat", SAT),
    ]
    for name, path in paths.items()
]


def force(monkeypatch, path):
    """Returns a list that gets the result and the arguments of each watched call."""
    for owner, name, value in path.settings:
        change = monkeypatch.setitem if isinstance(owner, dict) else monkeypatch.setattr
        change(owner, name, value)
    calls, watched = [], getattr(*path.watched)

    def recording(*arguments):
        calls.append((result := watched(*arguments), *arguments))
        return result

    monkeypatch.setattr(*path.watched, recording)
    return calls


@pytest.mark.slow
@pytest.mark.parametrize(("build", "backend", "path"), ROWS)
def test_lists_equal_brute_force(monkeypatch, build, backend, path):
    calls = force(monkeypatch, path)
    for seed in range(SEEDS):
        rules = Rules(seed)
        # `direct` lists by the solver, and `extend` asks it questions.
        strategy = "direct" if seed % 3 else "extend"
        run = witenum.witnesses(build(rules), backend=backend, strategy=strategy)
        assert (sorted(run), run.complete) == (rules.by_brute_force(), True), seed
    assert any(path.reached(*call) for call in calls)


@pytest.mark.slow
@pytest.mark.parametrize("build", [Rules.as_spec, Rules.as_cpsat])
def test_the_plain_check_equals_brute_force(build):
    for seed in range(SEEDS):
        rules = Rules(seed)
        check = definition_of(build(rules)).check
        candidates = combinations(range(rules.elements), rules.size)
        passed = [each for each in candidates if check(subset_of(each), lambda: None)]
        assert passed == rules.by_brute_force(), seed


@pytest.mark.parametrize(
    ("rules", "build", "path", "strategy"),
    [
        # Presolve loses witnesses of these two,
        (Rules(184, 9), Rules.as_spec, CPSAT["fall-back"], "direct"),
        (Rules(263, 8), Rules.as_spec, CPSAT["fall-back"], "direct"),
        # and the reasoning about disjunctions, of these.
        (Rules(138, 8), Rules.as_cpsat, CPSAT["quick"], "extend"),
        (Rules(1749, 10), Rules.as_cpsat, CPSAT["quick"], "extend"),
    ],
)
def test_where_cp_sat_s_own_settings_lose_witnesses(monkeypatch, rules, build, path, strategy):
    force(monkeypatch, path)
    found = witenum.witnesses(build(rules), backend="cpsat", strategy=strategy)
    assert sorted(found) == rules.by_brute_force()


@pytest.mark.slow
def test_a_hard_spec_whose_witness_presolve_loses():
    rng = random.Random(1)
    cost = {i: rng.randint(10**9, 10**10) for i in range(36)}
    size = {i: rng.randint(10**7, 10**8) for i in range(36)}
    planted = (0, *sorted(rng.sample(range(1, 33), 5)), 35)
    most = sum(cost[i] for i in planted) * rng.choice([8, 9]) // 10
    hard = witenum.Spec(range(36), k=7)
    hard.require(
        hard.sum(size) == sum(size[i] for i in planted),
        hard.count(range(33, 36)) <= 1,
        hard[35] | (hard.sum(cost) <= most),
    )
    assert list(witenum.witnesses(hard)) == [planted]
