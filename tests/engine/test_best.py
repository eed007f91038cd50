"""`best` against sorted brute force, by each of its methods."""

import math
import os
import random
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest

import witenum
from tests.problems.table import is_clique
from tests.problems.test_table import TABLE, subsets
from tests.workloads.programs import random_program
from witenum import Spec, problems
from witenum.engine import best as collector
from witenum.engine.best import weighted
from witenum.engine.switch import switched
from witenum.problems.problem import definition_of
from witenum_oracles.ranking import cliques

SEEDS = int(os.environ.get("WITENUM_SEEDS", "0"))
WEIGHTS = [
    lambda rng: rng.randint(0, 2),
    lambda rng: rng.randint(-9, 9),
    lambda rng: rng.randint(1, 1000),
    lambda rng: rng.randint(-30, 99) / 10,
    lambda rng: Fraction(rng.randint(-5, 5), rng.randint(1, 7)),
    lambda rng: rng.random() - 0.2,
    lambda rng: rng.choice([1e-310, 0.1, -0.1, 1e12, 10**30]),
]


def slow(value):
    return pytest.param(value, marks=pytest.mark.slow)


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


def check(rng, problem, costs, cost, sign=None, **options):
    sign = sign or rng.choice([1, -1])
    ends = {
        "within": rng.choice([None, None, 0, 0.3, 1, 2.5]),
        "limit": rng.choice([None, None, 1, 2, 5, 20]),
    }
    given = {"minimize" if sign > 0 else "maximize": cost}
    assert_ranks(witenum.best(problem, **given, **ends, **options), costs, sign, **ends)


@pytest.fixture
def _as_if_large(monkeypatch):
    monkeypatch.setattr(collector, "_FIRST_CAPACITY", 2)
    monkeypatch.setattr(collector, "_GROWTH", 2)
    monkeypatch.setattr(weighted, "_FEWEST_TO_FILTER", 1)
    monkeypatch.setattr(cliques, "_WORK_PER_STEP", 1)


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
        problem, group = Spec.of(problem), rng.sample(universe, len(universe) // 2)
        problem.require(problem.count(group) != 1)
        every = [c for c in every if len(set(c) & set(group)) != 1]
    return problem, universe, every


@pytest.mark.parametrize("name", TABLE)
@pytest.mark.parametrize("method", ["listing", slow("lightest first"), slow("priced bands")])
@pytest.mark.usefixtures("_as_if_large")
def test_weights_on_every_problem(name, method):
    for seed in range(SEEDS or (1 if method == "listing" else 4)):
        rng = random.Random(f"{name} {method} {seed}")
        problem, universe, every = draw(name, rng)
        weight = rng.choice(WEIGHTS)
        weights = {element: weight(rng) for element in universe if rng.random() < 0.9}
        costs = {c: sum(exact(weights.get(element, 0)) for element in c) for c in every}
        with switched(alone=method):
            check(rng, problem, costs, weights, seed=seed)


@pytest.mark.slow
@pytest.mark.parametrize("name", TABLE)
def test_a_function_on_a_named_back_end_or_strategy(name):
    for seed in range(SEEDS or 3):
        rng = random.Random(f"{name} {seed}")
        problem, _, every = draw(name, rng)
        weight = rng.choice(WEIGHTS[:5])
        values = {witness: weight(rng) for witness in every}
        backend = rng.choice(
            [each.name for each in definition_of(problem).backends if not each.only_under_auto]
        )
        named = rng.choice([{"backend": backend}, {"strategy": "brute"}])
        check(rng, problem, {c: exact(value) for c, value in values.items()}, values.get, **named)


@pytest.mark.parametrize(
    "method", [None, slow("listing"), slow("lightest first"), "branch and bound"]
)
@pytest.mark.parametrize("kind", ["vertex", "edge"])
@pytest.mark.usefixtures("_as_if_large")
def test_attributes_of_cliques(method, kind):
    for seed in range(SEEDS or 10):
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
        with switched(alone=method):
            check(rng, problems.clique(graph, **size, containing=held, excluding=[0]), costs, "w")


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"strategy": "brute"}, {"backend": "sat"}], ids=str)
def test_a_sum_with_conditions_and_helpers_takes_their_best_values(options):
    for seed in range(SEEDS or 8):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(6, 0.7, seed)
        narrowed, sign = seed % 2, rng.choice([1, -1])
        sizes = {"up_to": 3}
        spec = Spec.of(problems.clique(graph, **sizes)) if narrowed else Spec(graph, **sizes)
        loads = {vertex: rng.randint(0, 3) for vertex in graph}
        trucks, rush = spec.new_int(1, 4), spec.new_bool()
        spec.require(2 * trucks + rush >= spec.sum(loads), rush.implies(~spec[0]))
        a, b, c = (rng.choice(WEIGHTS[:5])(rng) for _ in range(3))
        total = a * trucks + b * rush + c * (spec[1] & ~spec[2]) + spec.count([3]) / 4 - 1
        costs = {}
        for chosen in subsets(graph, range(4)):
            own = exact(c) * (1 in chosen and 2 not in chosen) + Fraction(3 in chosen, 4) - 1
            values = [
                own + exact(a) * n + exact(b) * hurries
                for n, hurries in product(range(1, 5), [0, 1])
                if 2 * n + hurries >= sum(map(loads.get, chosen)) and not (hurries and 0 in chosen)
            ]
            if values and (not narrowed or is_clique(graph, chosen)):
                costs[chosen] = sign * min(sign * value for value in values)
        check(rng, spec, costs, total, sign, **options)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"strategy": "direct"}, {"strategy": "brute"}], ids=str)
def test_a_program_s_own_objective_with_continuous_variables(options):
    for seed in range(SEEDS or 8):
        program, selectors, costs = random_program(random.Random(seed), 5)
        run = witenum.best(problems.from_mip(program, selectors), **options)
        pairs = list(run)
        assert run.complete
        assert dict(pairs) == pytest.approx(costs, abs=1e-6)
        assert len(pairs) == len(costs)
        assert [cost for _, cost in pairs] == sorted(dict(pairs).values(), reverse=program.maximize)


@pytest.mark.parametrize("options", [{}, {"order": "any"}, {"strategy": "brute"}], ids=str)
def test_a_black_box(options):
    for seed in range(SEEDS or 5):
        rng = random.Random(seed)
        hidden = {tuple(sorted(rng.sample(range(8), rng.randint(1, 4)))) for _ in range(6)}
        minimal = [c for c in hidden if not any(set(other) < set(c) for other in hidden)]
        box = problems.minimal(range(8), lambda x, sets=minimal: any(map(x.issuperset, sets)))
        weights = [rng.choice(WEIGHTS)(rng) for _ in range(8)]
        costs = {c: sum(exact(weights[element]) for element in c) for c in minimal}
        check(rng, box, costs, dict(enumerate(weights)), **options)


@pytest.mark.parametrize("options", [{"backend": "color-coding"}, {"jobs": 2}], ids=str)
@pytest.mark.slow
@pytest.mark.usefixtures("_as_if_large")
def test_a_randomized_oracle_and_several_jobs(options):
    paths = problems.path(nx.ladder_graph(4), 3)
    costs = {witness: sum(witness) for witness in witenum.witnesses(paths)}
    run = witenum.best(paths, minimize={vertex: vertex for vertex in range(8)}, **options)
    assert_ranks(run, costs)
    assert bool(run.epsilon) == ("backend" in options)


def test_listing_does_not_wait_for_a_ranker_whose_sets_are_seldom_minimal():
    spec = Spec(range(40), minimal=True)
    spec.require(spec[0] | (spec[1] & spec[2]))
    run = witenum.best(spec, maximize=dict.fromkeys(range(40), 1), max_calls=1000)
    assert (list(run), run.complete) == ([((1, 2), 2), ((0,), 1)], True)


def heaviest(problem, weights, limit):
    run = witenum.best(problem, maximize=weights, limit=limit, max_calls=20_000)
    return [cost for _, cost in run]


@pytest.mark.slow
def test_the_heaviest_of_more_cliques_than_can_be_listed():
    graph = nx.disjoint_union(nx.complete_graph(60), nx.petersen_graph())
    weights = {vertex: vertex + 1 for vertex in graph}
    total = sum(range(61))
    expected = [total - less for less in (0, 1, 2, 3, 3, 4, 4)]
    assert heaviest(problems.clique(graph, up_to=math.inf), weights, 7) == expected


@pytest.mark.slow
def test_the_heaviest_of_more_paths_than_can_be_listed():
    graph = nx.complete_bipartite_graph(200, 200)
    weights = {vertex: vertex % 200 for vertex in graph}
    total = 2 * (199 + 198 + 197)
    assert heaviest(problems.path(graph, 6), weights, 3) == [total, total - 1, total - 1]


@pytest.mark.slow
def test_the_cheapest_of_more_dominating_sets_than_can_be_listed():
    graph = nx.disjoint_union_all([nx.complete_graph(3)] * 30)
    weights = {vertex: -((vertex + 1) ** (vertex % 3)) for vertex in graph}
    # Each triangle needs a vertex. Its first weighs 1, and the lightest others are 2 and 5.
    assert heaviest(problems.dominating_set(graph, up_to=math.inf), weights, 3) == [-30, -31, -32]
