"""`best` against sorted brute force, by each of its methods."""

import math
import os
import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import witenum
from tests.problems.test_table import TABLE, subsets
from witenum import problems
from witenum.engine.routes import best as route
from witenum.engine.routes.best import lightest_first, methods, weighted
from witenum.problems.problem import definition_of

SEEDS = int(os.environ.get("WITENUM_SEEDS", "0"))
WEIGHTS = [
    lambda rng: rng.randint(0, 2),
    lambda rng: rng.randint(-9, 9),
    lambda rng: rng.randint(1, 1000),
    lambda rng: rng.randint(-30, 99) / 10,
    lambda rng: Fraction(rng.randint(-5, 5), rng.randint(1, 7)),
    lambda rng: rng.random() - 0.2,
    lambda rng: rng.choice([1e-9, 0.1, -0.1, 1e12, 10**30]),
]


def exact(number):
    return Fraction(str(number))


def assert_ranks(run, costs, sign=1, within=None, limit=None):
    """`costs` has each witness's exact cost."""
    expected = sorted(costs.values(), reverse=sign < 0)
    if within is not None:
        margin = exact(within) * abs(expected[0]) if expected else 0
        expected = [cost for cost in expected if abs(cost - expected[0]) <= margin]
    pairs = list(run)
    assert [costs[witness] for witness, _ in pairs] == expected[:limit]
    assert all(cost in (costs[witness], float(costs[witness])) for witness, cost in pairs)
    assert len(dict(pairs)) == len(pairs) == run.found
    assert run.complete or (run.stopped_by == "limit" and len(pairs) == limit)
    assert not (run.complete and expected[len(pairs) :])
    assert (run.complete_up_to, run.unproven) == (None, [])


def check(rng, problem, costs, cost, **options):
    sign = rng.choice([1, -1])
    ends = {
        "within": rng.choice([None, None, 0, 0.3, 1, 2.5]),
        "limit": rng.choice([None, None, 1, 2, 5, 20]),
    }
    given = {"minimize" if sign > 0 else "maximize": cost}
    assert_ranks(witenum.best(problem, **given, **ends, **options), costs, sign, **ends)


def force(monkeypatch, method):
    """Make a small instance take the way of a large one."""
    monkeypatch.setattr(route, "_FIRST_CAPACITY", 2)
    monkeypatch.setattr(route, "_GROWTH", 2)
    monkeypatch.setattr(weighted, "_FEWEST_TO_SIFT", 1)
    monkeypatch.setattr(methods, "_HEAD_START", math.inf if method == "listing" else -math.inf)
    monkeypatch.setattr(lightest_first, "SHARE", 10**9 if method == "lightest first" else 10**-9)
    if method == "lightest first":
        monkeypatch.setattr(route, "_rankers", lambda *_: ())


def draw(name, rng):
    """A problem with any selection, and its witnesses."""
    instance = TABLE[name](rng, rng.choice([0, 1, 4, 6, 7, 7]))
    universe = instance.universe
    every = [c for c in subsets(universe, range(8)) if instance.holds(frozenset(c))]
    k = len(rng.choice(every or [()]))
    selection = rng.choice([{"k": k}, {"up_to": k}, {"up_to": math.inf}, {"minimal": True}])
    if "minimal" in selection:
        every = [c for c in every if not any(set(other) < set(c) for other in every)]
    sizes = range(selection.get("k", 0), min(selection.get("k", 7), selection.get("up_to", 7)) + 1)
    held, left_out = (
        [e for e in half if rng.random() < 0.1] for half in (universe[:3], universe[3:])
    )
    problem = instance.make(**selection, containing=held, excluding=left_out)
    every = [c for c in every if len(c) in sizes and set(held) <= set(c) <= set(c) - set(left_out)]
    if universe and rng.random() < 0.2:
        problem, group = witenum.Spec.of(problem), rng.sample(universe, len(universe) // 2)
        problem.require(problem.count(group) != 1)
        every = [c for c in every if len(set(c) & set(group)) != 1]
    return problem, universe, every


@pytest.mark.parametrize("name", TABLE)
@pytest.mark.parametrize(
    "method", ["listing", "lightest first", pytest.param("rankers", marks=pytest.mark.slow)]
)
def test_weights_on_every_problem(name, method, monkeypatch):
    force(monkeypatch, method)
    for seed in range(SEEDS or 4):
        rng = random.Random(f"{name} {method} {seed}")
        problem, universe, every = draw(name, rng)
        weight = rng.choice(WEIGHTS)
        weights = {element: weight(rng) for element in universe if rng.random() < 0.9}
        costs = {c: sum(exact(weights.get(element, 0)) for element in c) for c in every}
        check(rng, problem, costs, weights, seed=seed)


@pytest.mark.slow
@pytest.mark.parametrize("name", TABLE)
def test_a_function_on_a_named_back_end_or_strategy(name):
    for seed in range(SEEDS or 3):
        rng = random.Random(f"{name} {seed}")
        problem, _, every = draw(name, rng)
        weight = rng.choice(WEIGHTS[:5])
        values = {witness: weight(rng) for witness in every}
        backend = rng.choice([each.name for each in definition_of(problem).backends])
        named = rng.choice([{"backend": backend}, {"strategy": "brute"}])
        check(rng, problem, {c: exact(value) for c, value in values.items()}, values.get, **named)


@pytest.mark.parametrize("method", ["listing", "lightest first", "rankers"])
@pytest.mark.parametrize("kind", ["vertex", "edge"])
def test_attributes_of_cliques(method, kind, monkeypatch):
    force(monkeypatch, method)
    for seed in range(SEEDS or 25):
        rng = random.Random(seed)
        graph, weight = nx.gnp_random_graph(11, rng.choice([0.5, 0.8]), seed), rng.choice(WEIGHTS)
        owners = graph.nodes if kind == "vertex" else graph.edges
        for each in owners:
            owners[each]["w"] = weight(rng)
        sizes = rng.choice([range(3, 4), range(5), range(12)])
        held = rng.sample(range(1, 11), rng.choice([0, 0, 1, 2]))
        costs = {
            tuple(c): sum(
                exact(owners[x]["w"]) for x in (c if kind == "vertex" else combinations(c, 2))
            )
            for c in nx.enumerate_all_cliques(graph)
            if len(c) in sizes and set(held) <= set(c) and 0 not in c
        }
        size = {"k": 3} if sizes.start else {"up_to": sizes[-1]}
        check(rng, problems.clique(graph, **size, containing=held, excluding=[0]), costs, "w")
