"""Counters against brute force, on their own and through the verbs."""

import math
from collections import Counter
from itertools import combinations, product
from random import Random

import networkx as nx
import pytest

import witenum
from witenum import Count, problems
from witenum.api import Counting, count_of, start
from witenum.engine import totals
from witenum.engine.switch import switched
from witenum.problems.problem import definition_of
from witenum_oracles.counting import clause_counter, clause_index, components, pivoting
from witenum_oracles.counting.preparation import Prepared
from witenum_oracles.protocols import Step


def subsets(universe):
    return [s for size in range(len(universe) + 1) for s in combinations(universe, size)]


def random_formula(rng, selection):
    n, hidden = 8, rng.choice([0, 0, 3])
    clauses = [
        [
            rng.choice([1, -1]) * rng.randint(1, n + hidden)
            for _ in range(rng.choice([1, 2, 2, 3, 3, 4]))
        ]
        for _ in range(rng.randrange(9))
    ] + [[n + hidden, -n - hidden]]

    def holds(chosen):
        settings = (set(chosen + more) for more in subsets(range(n + 1, n + hidden + 1)))
        return any(all(any((v > 0) == (abs(v) in s) for v in c) for c in clauses) for s in settings)

    return problems.from_cnf(clauses, range(1, n + 1), **selection), holds


def random_sets(rng, selection):
    sets = [range(1, 9), *(rng.sample(range(1, 9), rng.randint(1, 4)) for _ in range(5))]
    return problems.hitting_set(sets, **selection), lambda x: all(set(x) & set(s) for s in sets)


def on_a_graph(make, holds, densities=(0.1, 0.3, 0.6)):
    def random_problem(rng, selection):
        graph = nx.gnp_random_graph(8, rng.choice(densities), seed=rng.randrange(10**6))
        graph = nx.relabel_nodes(graph, lambda vertex: vertex + 1)
        return make(graph, **selection), lambda chosen: holds(graph, chosen)

    return random_problem


def edges_among(graph, vertices):
    return sum(graph.has_edge(*pair) for pair in combinations(vertices, 2))


def random_spec(rng, selection):
    spec = witenum.Spec(range(1, 9), **selection)
    weights = {element: rng.randint(-3, 5) for element in rng.sample(range(1, 9), 5)}
    group, (a, b, c) = rng.sample(range(1, 9), 4), rng.sample(range(1, 9), 3)
    bound, most, slack = rng.randint(-2, 6), rng.randint(0, 3), rng.choice([0, 0, 2])
    spec.require(spec[a] ^ (spec.count(group) <= most) | spec[b])
    spec.require(spec[c] | (spec.sum(weights) + 2 * spec.new_int(0, slack) == bound))

    def holds(x):
        weight = sum(weights.get(element, 0) for element in x)
        first = (a in x) != (len(set(x) & set(group)) <= most) or b in x
        return first and (c in x or bound - weight in range(0, 2 * slack + 1, 2))

    return spec, holds


def random_sums(rng, selection):
    spec, rows = witenum.Spec(range(1, 9), **selection), []
    for _ in range(rng.randint(0, 3)):
        weights = {e: rng.randint(-4, 7) for e in rng.sample(range(1, 9), rng.randint(1, 8))}
        low = rng.choice([-99, rng.randint(-3, 6)])
        high = rng.choice([99, max(low, 0) + rng.randint(0, 6)])
        spec.require(spec.sum(weights) >= low, spec.sum(weights) <= high)
        rows.append((weights, range(low, high + 1)))
    return spec, lambda x: all(sum(row.get(e, 0) for e in x) in fit for row, fit in rows)


KINDS = {
    "formula": random_formula,
    "hitting set": random_sets,
    "Spec": random_spec,
    "sums": random_sums,
    "independent set": on_a_graph(
        problems.independent_set, lambda g, x: x and not edges_among(g, x)
    ),
    "cover": on_a_graph(problems.vertex_cover, lambda g, x: not edges_among(g, set(g) - set(x))),
    "dominating set": on_a_graph(problems.dominating_set, nx.is_dominating_set),
    "clique": on_a_graph(
        problems.clique, lambda g, x: x and edges_among(g, x) == math.comb(len(x), 2), (0.6, 0.9, 1)
    ),
}


def random_cases(kind, seeds, *, minimal=False):
    """Problems on the elements 1..8, each with its witnesses by brute force."""
    for seed in seeds:
        rng = Random(seed)
        size, exact = rng.randint(0, 8), rng.random() < 0.5
        held = rng.sample(range(1, 9), rng.choice([0, 0, 1, 2]))
        if seed % 3 == 2:  # A count of all sizes needn't tell them apart.
            size, exact = 8, False
        selection = {"k" if exact else "up_to": size, "containing": held, "minimal": minimal}
        problem, holds = KINDS[kind](rng, selection)
        sets = list(filter(holds, subsets(range(1, 9))))
        if minimal:
            sets = [x for x in sets if not any(set(y) < set(x) for y in sets)]
        sizes = [size] if exact else range(size + 1)
        yield problem, [x for x in sets if len(x) in sizes and set(held) <= set(x)]


def assert_every_verb_agrees(problem, truth, **options):
    by_element = Counter(element for witness in truth for element in witness)
    assert witenum.count(problem, **options) == len(truth)
    assert [*witenum.count_by(problem, "size", **options).items()] == [
        *Counter(map(len, truth)).items()
    ]
    assert witenum.count_by(problem, "element", **options) == {
        e: by_element[e] for e in range(1, 9)
    }
    assert sorted(witenum.sample(problem, 300, **options)) == sorted(truth)


@pytest.fixture
def only_counters(monkeypatch):
    """Listing works for ever and finds nothing, so every answer is a counter's."""

    def endless(search, driver):
        yield from [Step(10**6)] * 100
        raise AssertionError("no counter answered")

    monkeypatch.setattr(totals, "every_witness", endless)
    monkeypatch.setattr(pivoting, "_LEAST_SIZE", 0)
    with switched(without=("sampling", "Ganak")):
        yield


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 100), marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.usefixtures("only_counters")
def test_a_counter_agrees_with_brute_force(kind, seeds):
    for problem, truth in random_cases(kind, seeds):
        if definition_of(problem).possible_sizes:
            assert_every_verb_agrees(problem, truth)


@pytest.mark.parametrize("kind", ["formula", "dominating set", "Spec"])
@pytest.mark.usefixtures("only_counters")
def test_a_counter_needs_no_room(kind, monkeypatch):
    monkeypatch.setattr(components, "CACHE_BYTES", 0)
    monkeypatch.setattr(components, "_MOST_WAITING", 1)
    monkeypatch.setattr(clause_counter, "_LONG_POLYNOMIAL_BITS", 0)
    for problem, truth in random_cases(kind, range(4)):
        if definition_of(problem).possible_sizes:
            assert_every_verb_agrees(problem, truth)


@pytest.mark.parametrize("kind", ["formula", "dominating set", "Spec"])
@pytest.mark.parametrize(("is_tangled", "most"), [(False, 0), (False, 4), (False, 99), (True, 0)])
@pytest.mark.usefixtures("only_counters")
def test_small_formulas_are_split_as_large_ones_are(kind, is_tangled, most, monkeypatch):
    monkeypatch.setattr(Prepared, "is_tangled", is_tangled)
    monkeypatch.setattr(clause_index, "_MOST_TO_SEARCH", most)
    for problem, truth in random_cases(kind, range(most, most + 6)):
        if definition_of(problem).possible_sizes:
            assert_every_verb_agrees(problem, truth)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("options", [{}, {"backend": "sat"}, {"strategy": "split"}], ids=str)
@pytest.mark.parametrize("minimal", [False, True])
def test_listing_agrees_with_brute_force(kind, options, minimal):
    for problem, truth in random_cases(kind, range(2), minimal=minimal):
        assert_every_verb_agrees(problem, truth, **options)


@pytest.mark.usefixtures("only_counters")
def test_equal_variables_are_merged(monkeypatch):
    monkeypatch.setattr(clause_counter, "_WORK_PER_VARIABLE_TO_MERGE", 0)
    for seed in range(30):
        rng = Random(seed)
        literals = [v * rng.choice([1, -1]) for v in rng.sample(range(1, 11), 10)]
        clauses = [
            [-cycle[at - 1], cycle[at]]
            for cycle in (literals[:4], literals[4:7])
            for at in range(len(cycle))
        ]
        clauses += [[v * rng.choice([1, -1]) for v in rng.sample(literals, 3)] for _ in range(8)]
        models = (
            x
            for x in subsets(range(1, 11))
            if all(any((v > 0) == (abs(v) in x) for v in c) for c in clauses)
        )
        truth = sorted({tuple(v for v in x if v < 9) for x in models}, key=len)
        assert_every_verb_agrees(
            problems.from_cnf([*clauses, [10, -10]], range(1, 9), up_to=8), truth
        )


def test_a_stopped_count_knows_of_a_model():
    covers = problems.vertex_cover(nx.random_regular_graph(6, 300, seed=1), up_to=math.inf)
    assert witenum.count(covers, max_calls=20) == Count(1, "at-least")


def test_a_budget_is_counted_by_a_table():
    prices = {item: 1 + item % 12 for item in range(50)}
    spec, ways = witenum.Spec(prices, up_to=math.inf), [1] + [0] * 60
    spec.require(spec.sum(prices) <= 60)
    for price in prices.values():
        ways = [each + (total >= price and ways[total - price]) for total, each in enumerate(ways)]
    run = start(spec, Counting(None, None), {})
    assert (count_of(run), run.method) == (sum(ways), "table of sums")


def apart(n=120, **selection):
    """It has C(n - k + 1, k) witnesses of size k."""
    return problems.independent_set(nx.path_graph(n), **selection)


def test_counts_far_beyond_listing():
    assert witenum.count(apart(k=40)) == math.comb(81, 40)
    by_size = witenum.count_by(apart(up_to=120), "size")
    assert by_size == {k: math.comb(121 - k, k) for k in range(1, 61)}
    by_element = witenum.count_by(apart(k=40), "element")
    assert (by_element[0], sum(by_element.values())) == (math.comb(80, 39), 40 * math.comb(81, 40))
    assert witenum.count(apart(k=40), at_most=10**20) == Count(10**20, "more-than")
    assert witenum.estimate(apart(k=40)) == Count(math.comb(81, 40), "exact")
    cliques = problems.clique(nx.turan_graph(70, 66), k=30)
    assert witenum.count(cliques) == sum(
        math.comb(4, pairs) * 2**pairs * math.comb(62, 30 - pairs) for pairs in range(5)
    )


@pytest.mark.usefixtures("only_counters")
def test_coefficients_need_no_room_for_a_dead_end(monkeypatch):
    monkeypatch.setattr(clause_counter, "_LONG_POLYNOMIAL_BITS", 0)
    # With the variable 43 true, 40 others are free, but 41 and 42 have no values.
    clauses = [[43, -v] for v in range(3, 41)] + [[-43, a, b] for a in (41, -41) for b in (42, -42)]
    problem = problems.from_cnf(clauses, up_to=43)
    assert witenum.count_by(problem, "size") == {size: math.comb(4, size) for size in range(5)}
    assert sorted(witenum.sample(problem, 99)) == sorted(subsets([1, 2, 41, 42]))


def test_a_spec_of_small_sums_is_counted_without_listing():
    spec = witenum.Spec(range(60), k=20)
    spec.require(spec.count(range(start, start + 6)) <= 3 for start in range(0, 60, 6))
    ways = Counter({0: 1})
    for _ in range(10):
        ways, earlier = Counter(), ways
        for size, more in product(earlier, range(4)):
            ways[size + more] += earlier[size] * math.comb(6, more)
    assert witenum.count(spec) == ways[20]


@pytest.mark.slow
@pytest.mark.usefixtures("only_counters")
def test_branching_may_be_deeper_than_python_s_stack():
    assert witenum.count(problems.hitting_set([range(1100)], k=10)) == math.comb(1100, 10)


def test_the_cache_keeps_to_its_bound(monkeypatch):
    sizes, remember = [], components.Components._remember

    def watched(self, *entry):
        remember(self, *entry)
        sizes.append(len(self._cache))

    monkeypatch.setattr(components.Components, "_remember", watched)
    monkeypatch.setattr(components, "CACHE_BYTES", 10_000)
    assert witenum.count(apart(k=40)) == math.comb(81, 40)
    assert max(sizes) <= 10_000 / 250 < len(sizes) / 2


def test_a_journal_keeps_a_counter_s_answer(tmp_path):
    options = {"journal": tmp_path / "journal"}
    counted = witenum.count(apart(up_to=15), **options)
    again = start(apart(up_to=15), Counting(None, None), options)
    assert (count_of(again), again.oracle_calls) == (counted, 0)
    by_size = witenum.count_by(apart(up_to=15), "size", max_calls=0, **options)
    assert by_size == {k: math.comb(121 - k, k) for k in range(1, 16)}
    # It has no witnesses, and must not pass for a finished list.
    run = witenum.witnesses(apart(up_to=15), limit=130, **options)
    assert (len(list(run)), run.complete) == (130, False)


@pytest.mark.parametrize("named", [{"backend": "sat"}, {"strategy": "extend"}], ids=str)
def test_a_named_method_is_obeyed(named):
    assert witenum.count(apart(40, k=12), max_calls=200, **named).kind == "at-least"
    with pytest.raises(witenum.Incomplete):
        witenum.sample(apart(40, k=3), 1, max_calls=20, **named)


@pytest.mark.slow
@pytest.mark.parametrize("limit", [{"timeout": 0.1}, {"max_calls": 9}, {"limit": 5}], ids=str)
def test_a_limit_stops_a_counter(limit):
    hopeless = problems.independent_set(nx.random_regular_graph(6, 300, seed=1), k=40)
    run = start(hopeless, Counting(None, None), limit)
    assert (count_of(run).kind, run.stopped_by) == ("at-least", *limit)
    assert run.oracle_calls <= limit.get("max_calls", math.inf)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: witenum.count_by(p, "vertex"), '"element" or "shape"'),
        (lambda p: witenum.count_by(p, "size", guarantee="each"), "may miss witnesses"),
        (lambda p: witenum.sample(p, 1, guarantee="each"), "may miss witnesses"),
        (lambda p: witenum.sample(p, -1), "n must be 0 or more"),
        (lambda p: witenum.estimate(p, rough="yes"), "True or False"),
    ],
)
def test_a_senseless_call_is_refused(call, message):
    with pytest.raises(witenum.InputError, match=message):
        call(apart(k=2))


def test_the_corpus(jobs):
    for name in ("tankwar", "eshop", "financial", "automotive01"):
        job = jobs[f"feature-models/{name}.dimacs"]
        truth = {int(size): count for size, count in job["models_by_size"].items()}
        models = problems.from_cnf(witenum.read_cnf(job["file"]), up_to=max(truth))
        assert witenum.count_by(models, "size").items() >= truth.items()
        if "models" in job:
            formula = witenum.read_cnf(job["file"])
            assert (
                witenum.count(problems.from_cnf(formula, up_to=formula.variables)) == job["models"]
            )
    for size, count in jobs["edgelist/ca-GrQc.txt"]["cliques_by_size"].items():
        graph = witenum.read_graph(jobs["edgelist/ca-GrQc.txt"]["file"])
        assert witenum.count(problems.clique(graph, k=int(size))) == count


def test_a_limit_leaves_the_counter_on():
    total = math.comb(81, 40)
    assert witenum.count(apart(k=40), limit=10**30) == total
    assert witenum.count(apart(k=40), limit=total - 1) == witenum.Count(total - 1, "at-least")


def test_the_closing_line_names_the_counter(cli, tmp_path):
    (path := tmp_path / "f.cnf").write_text("p cnf 60 1\n1 2 0\n")
    assert "components on counter" in cli("count", "model", path, "--any-size", "--by", "size").err
