"""Every method alone, against brute force. Under `auto`, small inputs seldom reach most of them."""

import math
import os
import random
import re
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations

import networkx as nx
import pytest

import witenum
from tests.engine.test_best import assert_ranks
from tests.engine.test_passes import assert_a_right_start
from tests.samples import ROOT
from witenum import Spec, api, problems
from witenum.engine import choice
from witenum.engine.switch import switched
from witenum.problems.problem import definition_of
from witenum_oracles import turns
from witenum_oracles.constraints.sat.search import SatSearch
from witenum_oracles.native import oracle as native_oracle

SEEDS = int(os.environ.get("WITENUM_SEEDS", "4"))
N = 8
SUBSETS = [c for size in range(N + 1) for c in combinations(range(1, N + 1), size)]


def clauses_of(rng, count, signs=(1, 1, -1)):
    return [[v * rng.choice(signs) for v in rng.sample(range(1, N + 1), 3)] for _ in range(count)]


def satisfies(chosen, clauses):
    return all(any((abs(each) in chosen) == (each > 0) for each in clause) for clause in clauses)


def formula(rng):
    clauses = clauses_of(rng, 9)
    return lambda **s: problems.from_cnf([*clauses, [N, -N]], **s), lambda c: satisfies(c, clauses)


def hitting_set(rng):
    sets = [*clauses_of(rng, 7, signs=[1]), range(1, N + 1)][::-1]
    return lambda **s: problems.hitting_set(sets, **s), lambda c: satisfies(c, sets)


def clique(rng):
    graph = nx.relabel_nodes(nx.gnp_random_graph(N, 0.85, rng.randrange(99)), lambda v: v + 1)

    def holds(chosen):
        return bool(chosen) and all(graph.has_edge(*pair) for pair in combinations(chosen, 2))

    return lambda **s: problems.clique(graph, **s), holds


def budget(rng):
    """Few sets meet it, so that CP-SAT takes it for tight."""
    prices, total = {v: rng.randint(2, 30) for v in range(1, N + 1)}, rng.randint(40, 70)

    def make(**selection):
        spec = Spec(prices, **selection)
        spec.require(spec.sum(prices) >= total, spec.sum(prices) <= total + 6)
        return spec

    return make, lambda c: 0 <= sum(map(prices.get, c)) - total <= 6


def conflicts(rng):
    pairs = [
        [v * rng.choice([1, -1]) for v in rng.sample([1, 2, 3], rng.randint(1, 2))]
        for _ in range(N)
    ]

    def holds(chosen):
        return not any(satisfies(c, [pairs[at - 1] for at in chosen]) for c in SUBSETS[:93])

    return lambda minimal, **s: problems.mus(pairs, **s), holds


# For each method: the verbs that it serves, and its cases. A case has a family of problems, whether
# the witnesses are the minimal ones, and a back end.
LISTS, RANKS, TOTALS = ("list", "any order"), ("best",), ("count", "by element", "sample")
SOLVERS = "sat", "cpsat", "ilp"
METHODS = {
    **{name: (LISTS, [(formula, False, "auto")]) for name in ("split", "extend", "meeks", "brute")},
    "direct": (LISTS, [(formula, m, b) for m in (False, True) for b in ("native", *SOLVERS)]),
    "kernel by size": (LISTS, [(hitting_set, True, "auto")]),
    "kernel pass": (LISTS, [(hitting_set, True, "auto")]),
    "solver pass": (LISTS, [(budget, False, "auto"), *((formula, False, b) for b in SOLVERS)]),
    "shrinking": (LISTS, [(formula, True, b) for b in ("auto", *SOLVERS)]),
    "smallest first": (LISTS, [(formula, m, "auto") for m in (False, True)]),
    "tight pass": (LISTS, [(budget, False, "cpsat")]),
    "priced by size": (LISTS, [(budget, False, "auto")]),
    "priced pass": (LISTS, [(budget, False, "auto")]),
    "diagram": ((*LISTS, "count"), [(budget, True, "auto")]),
    "as met": (LISTS, [(conflicts, True, "auto")]),
    "repairs first": (LISTS, [(conflicts, True, "auto")]),
    "lightest first": (RANKS, [(clique, False, "auto"), (formula, True, "sat")]),
    "fresh starts": (("apart",), [(clique, False, "auto"), (formula, True, "sat")]),
    "one by one": (("backbone",), [(formula, False, "auto"), (hitting_set, False, "sat")]),
    "branch and bound": (RANKS, [(clique, False, "auto")]),
    "cores": (RANKS, [(formula, m, "auto") for m in (False, True)]),
    "priced bands": (RANKS, [(budget, False, "auto"), (formula, True, "auto")]),
    "cost bands": (RANKS, [(budget, False, "auto"), (formula, True, "auto")]),
    "best-first tree": (RANKS, [(budget, False, "auto"), (formula, True, "auto")]),
    "branch and cut": (RANKS, [(budget, False, "auto"), (formula, True, "auto")]),
    "loop of cuts": (
        (*RANKS, "list"),
        [(budget, False, "cpsat"), *((formula, m, "auto") for m in (False, True))],
    ),
    "cheapest first": (RANKS, [(conflicts, True, "auto")]),
    "components": (TOTALS, [(formula, False, "auto"), (hitting_set, False, "auto")]),
    "table of sums": (TOTALS, [(budget, False, "auto")]),
    "Ganak": (("count",), [(formula, False, "auto"), (budget, False, "auto")]),
    "pivoting": (TOTALS, [(clique, False, "auto")]),
    "sampling": (("sample",), [(formula, False, "auto"), (clique, False, "auto")]),
}
# These give no witness of their own, or no exact result. test_empty_sizes.py and test_counting*.py
# check them, and test_edges.py those for edges and shapes.
OTHERS = {"size bounds", "rough count", "ApproxMC", "route bands", "census"}
NEVER_LEAD = {"smallest first", "repairs first", "loop of cuts"}


def instance(family, minimal, rng):
    make, holds = family(rng)
    every = [each for each in SUBSETS if holds(each)]
    if minimal:
        every = [c for c in every if not any(set(other) < set(c) for other in every)]
    one = rng.choice(every or [()])
    size = rng.choice(
        [{"up_to": math.inf}, {"up_to": math.inf}, {"up_to": len(one)}, {"k": len(one)}]
    )
    if "k" not in size and rng.random() < 0.3:
        size["at_least"] = rng.randint(0, len(one))
    held = [each for each in one if rng.random() < 0.1]
    excluded = [each for each in range(1, N + 1) if each not in one and rng.random() < 0.1]
    problem = make(minimal=minimal, **size, containing=held, excluding=excluded)
    sizes = definition_of(problem).selection.sizes
    return problem, [c for c in every if len(c) in sizes and set(c) & {*held, *excluded} == {*held}]


@pytest.fixture
def answered(monkeypatch):
    """The methods that gave the runs' results, which a count doesn't tell."""
    runs, start = [], api.start
    monkeypatch.setattr(api, "start", lambda *each: runs.append(start(*each)) or runs[-1])
    return lambda: {run.method for run in runs if run.found or run.method == "sampling"}


def assert_agrees(verb, problem, expected, rng, **options):
    if verb in LISTS:
        run = witenum.witnesses(problem, order="size" if verb == "list" else "any", **options)
        listed = list(run)
        assert (sorted(listed), run.complete) == (sorted(expected), True)
        assert verb != "list" or listed == sorted(listed, key=len)
    elif verb == "best":
        weights = {v: rng.randint(rng.choice([0, 0, -9]), 30) for v in range(1, N + 1)}
        costs, limit = {c: sum(map(weights.get, c)) for c in expected}, rng.choice([None, 1, 1, 3])
        assert_ranks(
            witenum.best(problem, minimize=weights, limit=limit, **options), costs, limit=limit
        )
    elif verb == "apart":
        kept = list(map(set, witenum.witnesses(problem, order="any", apart=3, **options)))
        assert all(len(one ^ other) >= 3 for one, other in combinations(kept, 2))
        assert all(any(len(one ^ set(each)) < 3 for one in kept) for each in expected)
        assert all(tuple(sorted(each)) in expected for each in kept)
    elif verb == "backbone":
        uses = Counter(element for each in expected for element in each)
        sides = [tuple(v for v in range(1, N + 1) if uses[v] == n) for n in (len(expected), 0)]
        assert witenum.backbone(problem, **options) == (tuple(sides) if expected else None)
    elif verb == "count":
        assert witenum.count(problem, **options) == len(expected)
        assert witenum.count_by(problem, "size", **options) == Counter(map(len, expected))
    elif verb == "by element":
        counts = witenum.count_by(problem, "element", **options)
        assert +Counter(counts) == Counter(element for each in expected for element in each)
    else:
        drawn = witenum.sample(problem, min(3, len(expected)), **options)
        assert len(set(drawn) & set(expected)) == len(drawn) == min(3, len(expected))


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.slow
def test_a_method_alone_equals_brute_force(name, answered):
    verbs, cases = METHODS[name]
    named = {"strategy": name} if name in ("split", "extend", "meeks", "brute") else {}
    for seed in range(SEEDS * max(1, 4 // len(cases))):
        for family, minimal, backend in cases:
            rng = random.Random(f"{name} {seed} {minimal} {backend}")
            problem, expected = instance(family, minimal, rng)
            for verb in verbs:
                with switched(alone=name):
                    assert_agrees(verb, problem, expected, rng, backend=backend, **named)
    assert name in answered()


@pytest.mark.parametrize(
    "name",
    [name for name, (verbs, _) in METHODS.items() if "list" in verbs and name not in NEVER_LEAD][
        4:
    ],
)
@pytest.mark.parametrize("stop", [{"max_calls": 2}, {"limit": 2}], ids=str)
@pytest.mark.slow
def test_the_same_call_on_a_journal_comes_to_an_end(name, stop, tmp_path):
    """For the methods that can lead a list, since only the leader keeps its position."""
    for number, (family, minimal, backend) in enumerate(METHODS[name][1]):
        problem, expected = instance(family, minimal, random.Random(f"{name} {number}"))
        options = {"journal": tmp_path / str(number), "backend": backend, "order": "any", **stop}
        for _ in range(300):
            with switched(alone=name):
                run = witenum.witnesses(problem, **options)
            listed = Counter(run)
            assert listed <= Counter(expected)
            if run.complete:
                break
        assert (sorted(listed), run.complete) == (sorted(expected), True)


@pytest.mark.parametrize("family", [formula, hitting_set, clique, budget, conflicts])
@pytest.mark.slow
def test_any_runs_on_one_journal_add_up_to_the_list(family, tmp_path, monkeypatch):
    monkeypatch.setattr(native_oracle, "_ROWS_PER_BATCH", 3)
    monkeypatch.setattr(native_oracle, "_MOST_CELLS", 8)
    monkeypatch.setattr(native_oracle, "_FIRST_CELLS", 8)
    monkeypatch.setattr(SatSearch, "capacity", 6)
    for seed in range(2 * SEEDS):
        rng = random.Random(seed)
        problem, expected = instance(family, family is conflicts or rng.random() < 0.4, rng)
        backends = ["auto", *(e.name for e in definition_of(problem).backends if "+" not in e.name)]
        ways = [
            {"backend": rng.choice(backends), "order": rng.choice(["size", "any"])} for _ in "ab"
        ]
        for stop in [*rng.choices(["max_calls", "limit"], k=8), "seed"]:
            options = {**rng.choice(ways), stop: rng.randint(1, 5), "journal": tmp_path / str(seed)}
            with switched(alone=rng.choice([None, None, *METHODS])):
                if rng.random() < 0.3:
                    total = witenum.count(problem, **options)
                    assert total == len(expected) or total.kind == "at-least", seed
                    assert total.value <= len(expected), seed
                else:
                    run = witenum.witnesses(problem, **options)
                    assert_a_right_start(run, expected, options["order"])
                    assert run.complete or stop != "seed", seed


def test_a_method_can_be_left_out():
    problem = problems.independent_set(nx.path_graph(60), k=20)
    with switched(without=("components",)):
        assert witenum.count(problem, max_calls=5).kind == "at-least"
    assert witenum.count(problem) == math.comb(41, 20)


@cache
def documented():
    """For each method of the manual's table: what it serves, and its shares."""
    page = (ROOT / "docs" / "methods.md").read_text("utf-8")
    page = page.split("## All methods")[1].split("\n## ")[0]
    rows = re.findall(r"^\| `([^`]+)` \| ([^|]+) \| ([^|]+) \|", page, re.MULTILINE)
    return {
        name: (set(serves.split(", ")), set(shares.split(", "))) for name, serves, shares in rows
    }


def test_every_documented_method_is_tested():
    assert documented().keys() == METHODS.keys() | OTHERS


def test_the_manual_has_every_method_with_its_shares(monkeypatch):
    met, is_allowed = defaultdict(lambda: (set(), set())), choice._is_allowed
    shares = {
        getattr(turns, name.upper()): name for name in ("minor", "half", "equal", "major", "alone")
    }

    def note(method):
        met[method.name][0].add(
            "listing" if method.serves in choice.LISTINGS else method.serves.value
        )
        met[method.name][1].add(shares[method.share])

    monkeypatch.setattr(
        choice, "_is_allowed", lambda plan, each: note(each) or is_allowed(plan, each)
    )
    graph, rng = nx.petersen_graph(), random.Random(0)
    made = [
        family(rng)[0](minimal=minimal, up_to=3)
        for family in (formula, hitting_set, clique, budget, conflicts)
        for minimal in (False, True)
    ]
    made += [problems.from_mip(ROOT / "instances" / "plant.lp", minimal=m) for m in (False, True)]
    made += [problems.cycle(graph, minimal=True), problems.independent_set(graph, maximal=True)]
    made += [problems.cycle(graph, 5, edges=True), problems.connected(graph, 3)]
    for problem in made:
        for method in definition_of(problem).methods:
            note(method)
    list(witenum.best(made[0], minimize={1: 1}))
    witenum.backbone(made[0])
    witenum.estimate(problems.from_oracle(range(5), 2, lambda x: len(x) > 1), rough=True)
    strategies = {
        name: ({"listing"}, {"equal"}) for name in ("direct", "split", "extend", "meeks", "brute")
    }
    assert met | strategies == documented()
