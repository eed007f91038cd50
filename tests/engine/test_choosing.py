"""`apart`, `max_uses`, `pareto`, `backbone` and `near_best`, against their definitions."""

import math
import random
from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

import witenum
from tests.engine.test_best import SEEDS, WEIGHTS, assert_ranks, draw, exact
from tests.engine.test_methods import METHODS, instance
from tests.problems.test_table import TABLE, subsets
from tests.workloads.programs import random_program
from witenum import Incomplete, InputError, Spec, problems
from witenum.engine import best as collector
from witenum.engine.best import restrictions, weighted
from witenum.engine.switch import switched

RANKINGS = "best", "apart", "backbone"


def fits(witness, kept, apart=None, max_uses=None):
    uses = Counter(element for each in kept for element in each)
    differs = all(len(set(witness) ^ set(each)) >= (apart or 1) for each in kept)
    return differs and all(uses[element] < (max_uses or math.inf) for element in witness)


def assert_thinned(listed, run, costs, limit=None, **thinning):
    """Each is a cheapest one among those that fit with the ones before it."""
    for place, witness in enumerate(listed):
        fitting = {each: costs[each] for each in costs if fits(each, listed[:place], **thinning)}
        assert fitting[witness] == min(fitting.values())
    assert run.complete or (run.stopped_by, len(listed)) == ("limit", limit)
    assert not (run.complete and any(fits(each, listed, **thinning) for each in costs))


def front_of(pairs):
    pairs = set(pairs)
    return sorted(
        p for p in pairs if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in pairs)
    )


def backbone_of(universe, every):
    always = tuple(e for e in universe if all(e in each for each in every))
    return (always, tuple(e for e in universe if not any(e in c for c in every))) if every else None


def near(costs, within):
    best = min(costs.values(), default=0)
    return [each for each in costs if costs[each] <= best + exact(within) * abs(best)]


def any_cost(rng, universe, every):
    """Weights or a function, and each witness's cost."""
    weight = rng.choice(WEIGHTS)
    weights = {element: weight(rng) for element in universe}

    def total(witness):
        return sum(exact(weights[element]) for element in witness)

    # A function's costs are compared with a ceiling only as exactly as floats are.
    is_function = rng.random() < 0.15 and weight is not WEIGHTS[-1]
    return (total if is_function else weights), {each: total(each) for each in every}


def any_thinning(rng):
    apart, max_uses = rng.randint(1, 5), rng.randint(1, 4)
    return rng.choice(
        [{"apart": apart}, {"max_uses": max_uses}, {"apart": apart, "max_uses": max_uses}]
    )


def check_best(rng, problem, universe, every, **options):
    (cost, costs), thinning = any_cost(rng, universe, every), any_thinning(rng)
    limit, within = rng.choice([None, None, 1, 3]), rng.choice([None, None, 0.5])
    costs = costs if within is None else {each: costs[each] for each in near(costs, within)}
    run = witenum.best(problem, minimize=cost, within=within, limit=limit, **thinning, **options)
    pairs = list(run)
    assert all(cost in (costs[each], float(costs[each])) for each, cost in pairs)
    assert_thinned([each for each, _ in pairs], run, costs, limit, **thinning)


def check_list(rng, problem, universe, every, **options):
    order, thinning = rng.choice(["size", "any"]), any_thinning(rng)
    run = witenum.witnesses(problem, order=order, **thinning, **options)
    assert_thinned(list(run), run, {c: len(c) * (order == "size") for c in every}, **thinning)


def check_front(rng, problem, universe, every, **options):
    (first, low), (second, high) = (any_cost(rng, universe, every) for _ in "ab")
    run = witenum.pareto(problem, minimize=first, maximize=second, **options)
    pairs = list(run)
    assert [(low[c], -high[c]) for c, _ in pairs] == front_of((low[c], -high[c]) for c in every)
    assert all(shown == pytest.approx((low[each], high[each])) for each, shown in pairs)
    assert run.complete


def check_backbone(rng, problem, universe, every, **options):
    assert witenum.backbone(problem, **options) == backbone_of(universe, every)


def check_near_best(rng, problem, universe, every, **options):
    (cost, costs), within = any_cost(rng, universe, every), rng.choice([0, 0.3, 1, 2.5])
    problem, every = problems.near_best(problem, within, minimize=cost), near(costs, within)
    assert witenum.count(problem, **options) == len(every)
    assert_ranks(witenum.best(problem, **options), {each: costs[each] for each in every})
    if universe and rng.random() < 0.3:
        problem = Spec.of(problem)
        problem.require(problem[universe[0]])
        every = [each for each in every if universe[0] in each]
    listed = list(witenum.witnesses(problem, **options))
    assert (Counter(listed), listed) == (Counter(every), sorted(listed, key=len))
    rng.choice(CHECKS)(rng, problem, universe, every, **options)


CHECKS = [check_best, check_list, check_front, check_backbone, check_near_best]


@pytest.fixture
def _as_if_large(monkeypatch):
    monkeypatch.setattr(collector, "_FIRST_CAPACITY", 2)
    monkeypatch.setattr(weighted, "_FEWEST_TO_FILTER", 1)
    monkeypatch.setattr(restrictions, "_FEWEST_ROWS", 1)


@pytest.mark.parametrize("name", TABLE)
@pytest.mark.parametrize("method", ["listing", pytest.param(None, marks=pytest.mark.slow)])
@pytest.mark.usefixtures("_as_if_large")
def test_on_every_problem(name, method):
    for seed in range(SEEDS or 1):
        rng = random.Random(f"{name} {method} {seed}")
        drawn = draw(name, rng)
        for check in CHECKS if SEEDS else rng.sample(CHECKS, 2):
            with switched(alone=method):
                check(rng, *drawn, seed=seed)


@pytest.mark.parametrize("name", [name for name in METHODS if METHODS[name][0][0] in RANKINGS])
@pytest.mark.slow
def test_by_each_method_alone(name):
    for seed in range(SEEDS or 2):
        for family, minimal, backend in METHODS[name][1]:
            rng = random.Random(f"{name} {seed} {minimal}")
            (problem, every), universe = instance(family, minimal, rng), range(1, 9)
            if seed % 2:
                problem = Spec.of(problem)
                problem.require(problem.count([1, 2, 3]) != 1)
                every = [each for each in every if len({1, 2, 3}.intersection(each)) != 1]
            for check in CHECKS:
                with switched(alone=name):
                    check(rng, problem, universe, every, backend=backend)


@pytest.mark.parametrize("check", CHECKS)
def test_a_black_box(check):
    for seed in range(SEEDS or 4):
        rng = random.Random(seed)
        hidden = {tuple(sorted(rng.sample(range(8), rng.randint(2, 4)))) for _ in range(7)}
        every = [c for c in hidden if not any(set(other) < set(c) for other in hidden)]
        box = problems.minimal(range(8), lambda x, sets=every: any(map(x.issuperset, sets)))
        check(rng, box, range(8), every)


@pytest.mark.slow
def test_a_program_s_own_objective():
    for seed in range(SEEDS or 8):
        rng = random.Random(seed)
        program, names, costs = random_program(rng, 5)
        problem, sign = problems.from_mip(program, names), -1 if program.maximize else 1
        costs = {each: sign * exact(round(cost, 6)) for each, cost in costs.items()}
        run = witenum.best(problem, apart=3)
        assert_thinned([each for each, _ in run], run, costs, apart=3)
        good = problems.near_best(problem, 0.37)
        assert witenum.backbone(good) == backbone_of(names, near(costs, 0.37))
        assert sorted(witenum.sample(good, 99)) == sorted(near(costs, 0.37))
        run = witenum.pareto(problem, minimize=dict.fromkeys(names, 1))
        assert [(costs[c], len(c)) for c, _ in run] == front_of((costs[c], len(c)) for c in costs)


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.slow
def test_several_jobs(check):
    graph = nx.gnp_random_graph(9, 0.7, 1)
    every = [c for c in combinations(graph, 3) if graph.subgraph(c).number_of_edges() == 3]
    check(random.Random(1), problems.clique(graph, k=3), list(graph), every, jobs=2)


@pytest.fixture
def teams():
    rng = random.Random(3)
    price, skill = ({person: rng.randint(1, 30) for person in range(9)} for _ in "ab")
    spec = Spec(price, k=4)
    spec.require(spec.sum(price) <= 70)
    return spec, price, skill


def calls(spec, price, skill):
    good = problems.near_best(spec, 0.2, maximize=skill)
    return {
        "apart": lambda **o: witenum.best(spec, maximize=skill, apart=4, max_uses=5, **o),
        "list": lambda **o: witenum.witnesses(spec, apart=6, **o),
        "front": lambda **o: witenum.pareto(spec, minimize=price, maximize=skill, **o),
        "near": lambda **o: witenum.best(good, minimize=price, **o),
    }


@pytest.mark.parametrize("name", ["apart", "list", "front", "near"])
def test_a_journal_goes_on_with_the_same_witnesses(name, teams, tmp_path):
    call, listed = calls(*teams)[name], []
    for limit in [1, 2, 3, None]:
        earlier, listed = listed, list(run := call(journal=tmp_path / "journal", limit=limit))
        assert listed[: len(earlier)] == earlier
        assert len(listed) > len(earlier) or run.complete
    assert run.complete
    if name in ("front", "near"):
        assert [cost for _, cost in listed] == [cost for _, cost in call()]
    assert (list(again := call(journal=tmp_path / "journal")), again.complete) == (listed, True)
    assert again.oracle_calls == 0


@pytest.mark.slow
def test_one_journal_keeps_each_choice_apart(teams, tmp_path):
    spec, _, skill = teams
    costs = {each: -sum(map(skill.get, each)) for each in witenum.witnesses(spec)}
    for thinning in {"apart": 6}, {"apart": 4}, {"max_uses": 2}, {}:
        run = witenum.best(spec, maximize=skill, journal=tmp_path / "journal", **thinning)
        assert_thinned([each for each, _ in run], run, costs, **thinning)


def test_a_backbone_leaves_the_true_costs_in_a_journal(teams, tmp_path):
    spec, price, _ = teams
    costs = {each: sum(map(price.get, each)) for each in witenum.witnesses(spec)}
    good, every = problems.near_best(spec, 0.3, minimize=price), near(costs, 0.3)
    for _ in "ab":
        assert witenum.backbone(good, journal=tmp_path / "j") == backbone_of(range(9), every)
        assert_ranks(witenum.best(good, journal=tmp_path / "j"), {c: costs[c] for c in every})


def test_a_limit_stops_each_of_them(teams):
    spec, price, _ = teams
    for call in calls(*teams).values():
        run = call(max_calls=0)
        assert (list(run), run.complete, run.stopped_by) == ([], False, "max_calls")
    assert witenum.count(problems.near_best(spec, 1, minimize=price), limit=3).value == 3
    assert (
        witenum.count(problems.near_best(spec, 1, minimize=price), max_calls=0).kind == "at-least"
    )
    with pytest.raises(Incomplete, match="max_calls stopped the search before it had the backbone"):
        witenum.backbone(spec, max_calls=1)


def test_an_undecided_set_leaves_each_of_them_incomplete():
    def test(chosen):
        return True if {0, 1} <= chosen else None if 2 in chosen else False

    box = problems.minimal(range(4), lambda x: witenum.Unknown() if test(x) is None else test(x))
    with pytest.raises(Incomplete, match="no answer on some sets"):
        witenum.backbone(box)
    good = problems.near_best(box, 0, minimize={0: 5, 1: 5, 2: 1})
    assert witenum.count(good).kind == "at-least"
    for run in witenum.witnesses(good), witenum.best(good, minimize={3: 1}):
        assert (list(run), run.complete) == ([], False)


@pytest.mark.slow
def test_witnesses_that_differ_among_more_than_can_be_listed():
    cliques = problems.clique(nx.complete_graph(80), k=10)
    teams = list(run := witenum.witnesses(cliques, max_uses=1, max_calls=5_000))
    assert (len(teams), len(set().union(*teams)), run.complete) == (8, 80, True)
    graph = nx.complete_graph(80)
    graph.add_edge(0, "leaf")
    assert witenum.backbone(problems.clique(graph, k=10), max_calls=5_000) == ((), ("leaf",))


def test_a_rule_reaches_the_solver_of_a_program(tmp_path):
    names = [f"x{number}" for number in range(40)]
    costs = " + ".join(f"{number + 1} {name}" for number, name in enumerate(names))
    text = f"min\n{costs}\nst\n{' + '.join(names)} >= 1\nbinary\n{' '.join(names)}\nend\n"
    (tmp_path / "plan.lp").write_text(text)
    spec = Spec.of(problems.from_mip(tmp_path / "plan.lp"))
    spec.require(spec.count(names) >= 20)
    assert list(witenum.best(spec, limit=1, max_calls=50)) == [(tuple(names[:20]), 210)]


def test_near_best_is_a_problem_like_any_other(teams):
    spec, price, _ = teams
    good = problems.near_best(spec, 0.1, minimize=price)
    [(cheapest, _)] = witenum.best(good, limit=1)
    [(dearest, _)] = witenum.best(spec, maximize=price, limit=1)
    assert good.explain(cheapest) == cheapest
    with pytest.raises(InputError, match="is not a witness"):
        good.explain(dearest)
    with pytest.raises(InputError, match="no oracle knows the best cost"):
        good.oracle()
    small = problems.near_best(
        problems.clique(nx.wheel_graph(5), k=2), 1, minimize={1: 1, 0: 2, 2: 2, 3: 4, 4: 9}
    )
    witenum.testing.check(small)
    rules = Spec.of(small)
    rules.require(rules[0], name="hub")
    rules.require(rules[4], name="dear")
    assert list(witenum.witnesses(problems.mus(rules))) == [("dear",)]


def test_a_front_as_a_frame(teams):
    spec, price, skill = teams
    frame = witenum.pareto(spec, maximize=[price, skill]).to_frame()
    assert list(frame) == [0, 1, 2, 3, "first", "second"]
    assert frame["first"].is_monotonic_decreasing
    assert frame["second"].is_monotonic_increasing


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: witenum.witnesses(p, apart=0), "apart must be 1 or more"),
        (lambda p: witenum.best(p, minimize={}, apart=1.5), "apart must be a whole number"),
        (lambda p: witenum.witnesses(p, max_uses=-1), "max_uses must be 1 or more"),
        (lambda p: witenum.pareto(p, minimize={}), "two costs .* but it got 1"),
        (lambda p: witenum.pareto(p, minimize=[{}, {}], maximize={}), "but it got 3"),
        (lambda p: witenum.pareto(p, minimize=[1, 2], maximize={}), "a cost is a mapping"),
        (lambda p: problems.near_best(p, -1, minimize={}), "within must be 0 or more"),
        (lambda p: problems.near_best(p, 0.1), "no objective of its own"),
    ],
)
def test_bad_values(call, message):
    with pytest.raises(InputError, match=message):
        call(Spec("ab", k=1))


@pytest.mark.parametrize("name", TABLE)
@pytest.mark.slow
def test_a_range_of_sizes(name):
    for seed in range(SEEDS or 2):
        rng = random.Random(f"{name} {seed}")
        universe, make, holds, size = TABLE[name](rng, 6)
        every = [c for c in subsets(universe, range(7)) if holds(frozenset(c))]
        if minimal := seed % 2:
            every = [c for c in every if not any(set(other) < set(c) for other in every)]
        least, most = rng.randint(1, 3), rng.choice([None, 3, 4])
        every = [each for each in every if least <= len(each) <= (most or 6)]
        if size is None:
            problem = make(at_least=least, up_to=most, minimal=minimal)
            assert witenum.count_by(problem, "size") == Counter(map(len, every))
            assert witenum.count(problem) == len(every)
            for order in "size", "any":
                assert Counter(witenum.witnesses(problem, order=order)) == Counter(every)
            check_best(rng, problem, universe, every)
            check_backbone(rng, problem, universe, every)
            if seed > 1:
                witenum.testing.check(problem)


def test_a_range_of_sizes_of_a_black_box():
    hidden = [{0}, {1, 2}, {2, 3, 4}, {1, 4, 5, 6}]
    box = problems.minimal(range(7), lambda x: any(map(x.issuperset, hidden)), at_least=2, up_to=3)
    assert list(witenum.witnesses(box)) == [(1, 2), (2, 3, 4)]
