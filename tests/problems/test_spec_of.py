"""`Spec.of`, against the base problem's witnesses filtered in plain Python."""

import random
from collections import Counter
from itertools import combinations

import networkx as nx
import pytest
from ortools.sat.python import cp_model

import witenum
from witenum import InputError, Spec, problems
from witenum.problems.problem import definition_of
from witenum.problems.spec import filters
from witenum.strategies import STRATEGIES

G = nx.gnp_random_graph(8, 0.55, seed=3)
ARCS = nx.gnp_random_graph(8, 0.4, seed=3, directed=True)
WEIGHTS = dict(enumerate([5, -3, 2, 7, 1, -4, 6, 3]))
HIDDEN = [{0, 1}, {1, 2, 5}, {2, 3}, {4}, {3, 6, 7}, {5, 6, 7}]
CLAUSES = [[1], [-1], [2], [-1, -2], [-2, 3], [-3], [1, 3]]


def holds_hidden(chosen):
    return any(each <= chosen for each in HIDDEN)


def own_model():
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(8)]
    model.add(sum(i * each for i, each in enumerate(chosen)) == 2 * model.new_int_var(0, 20, ""))
    return problems.from_cpsat(model, dict(enumerate(chosen)), k=3)


def own_spec(**sizes):
    spec = Spec(range(8), **sizes)
    spec.require(spec.sum(WEIGHTS) >= 8)
    return spec


def narrowed_already():
    spec = Spec.of(problems.dominating_set(G, minimal=True))
    spec.require(~spec[7])
    return spec


BASES = {
    "clique": lambda: problems.clique(G, up_to=3),
    "path": lambda: problems.path(G, k=4, containing=[2]),
    "cycle": lambda: problems.cycle(G, minimal=True),
    "pattern": lambda: problems.pattern(G, nx.star_graph(2)),
    "directed": lambda: problems.cycle(ARCS, up_to=3, directed=True),
    "regular": lambda: problems.regular(G, k=3),
    "dominating": lambda: problems.dominating_set(G, k=3),
    "minimal dominating": lambda: problems.dominating_set(G, minimal=True),
    "minimal of one size": lambda: problems.dominating_set(G, k=3, minimal=True, containing=[2]),
    "mus": lambda: problems.mus(CLAUSES),
    "mcs": lambda: problems.mcs(CLAUSES),
    "black box": lambda: problems.minimal(range(8), holds_hidden),
    "cpsat": own_model,
    "spec": lambda: own_spec(up_to=3),
    "minimal spec": lambda: own_spec(minimal=True),
    "spec of": narrowed_already,
}


def logic(spec):
    spec.require(spec[1].implies(spec[2] | ~spec[3]), spec.count([3, 4, 5, 6]) <= 1)
    return lambda s: (1 not in s or 2 in s or 3 not in s) and len(s & {3, 4, 5, 6}) <= 1


def weights(spec):
    total = spec.sum({e: WEIGHTS[e] / 10 for e in range(1, 8)})
    spec.require((total >= 0.3) | (spec[1] & (total + spec[5] < 0)))
    return lambda s: (
        (t := sum(WEIGHTS[e] for e in s - {0})) >= 3 or (1 in s and t + 10 * (5 in s) < 0)
    )


def helpers(spec):
    spec.require(spec.sum({e: e for e in range(1, 8)}) == 2 * spec.new_int(0, 14) + 1)
    return lambda s: sum(s) % 2 == 1


QUICK = ["clique", "minimal dominating", "mus", "black box"]
RULES = [logic, weights, helpers]


def with_rule(base, rule):
    spec = Spec.of(base)
    passes = rule(spec)
    return spec, sorted(each for each in witenum.witnesses(base) if passes(set(each)))


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[] if name in QUICK else pytest.mark.slow) for name in BASES]
)
def test_every_verb(name):
    for rule in RULES[: 3 if name == "clique" else 1]:
        spec, expected = with_rule(BASES[name](), rule)
        assert 0 < len(expected) < witenum.count(BASES[name]()).value
        assert sorted(witenum.witnesses(spec)) == expected
        assert witenum.count(spec) == witenum.estimate(spec) == len(expected)
        assert witenum.count_by(spec, "size") == Counter(map(len, expected))
        assert +Counter(witenum.count_by(spec, "element")) == Counter(sum(expected, ()))
        assert sorted(witenum.sample(spec, 100)) == expected
        assert witenum.find(spec) in expected


@pytest.mark.slow
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("name", BASES)
def test_every_back_end_and_strategy(name, rule):
    spec, expected = with_rule(BASES[name](), rule)
    for backend in (each for each in definition_of(spec).backends if not each.only_under_auto):
        slow = backend.name == "cpsat" and name != "cpsat"
        for strategy in (each for each in STRATEGIES[: 1 if slow else None] if each.fits(backend)):
            route = {"backend": backend.name, "strategy": strategy.name}
            assert sorted(witenum.witnesses(spec, **route)) == expected, route
            if strategy.name in ("direct", "meeks"):
                assert witenum.count(spec, at_most=len(expected), **route) == len(expected), route


def random_condition(spec, rng, depth):
    """A condition, and the same as a function of a set."""
    if not depth or rng.random() < 0.2:
        element = rng.randrange(8)
        return spec[element], lambda s: element in s
    parts = [random_condition(spec, rng, depth - 1) for _ in range(rng.randrange(1, 4))]
    if rng.random() < 0.4:
        return ~spec.all(c for c, _ in parts), lambda s: not all(f(s) for _, f in parts)
    scale = rng.choice([1, 1, 40, 10**4, 10**13])
    terms = [(rng.randint(-3, 3) * scale + rng.randint(0, 1), *part) for part in parts]
    bound = rng.randint(-2, 2) * scale
    return (
        sum(w * c for w, c, _ in terms) <= bound,
        lambda s: sum(w * f(s) for w, _, f in terms) <= bound,
    )


@pytest.mark.parametrize("way", ["table", "plain", "sat"])
def test_random_conditions(way, monkeypatch):
    monkeypatch.setattr(filters, "_MOST_VALUES", 200)
    if way == "plain":
        monkeypatch.setattr(filters, "_MOST_WEIGHTS", 0)
    rng = random.Random(1)
    cliques = [tuple(sorted(c)) for c in nx.enumerate_all_cliques(G) if len(c) == 3]
    for _ in range(60):
        spec = Spec.of(problems.clique(G, k=3))
        condition, passes = random_condition(spec, rng, 3)
        spec.require(condition)
        found = witenum.witnesses(spec, backend="sat" if way == "sat" else "native")
        assert sorted(found) == sorted(filter(passes, cliques))


def test_sums_at_the_edge_of_a_small_integer_are_exact():
    for heaviest in range(120, 132):
        spec = Spec.of(problems.clique(nx.complete_graph(3), up_to=3))
        spec.require(spec.sum({0: -heaviest, 1: -1, 2: 2}) <= -heaviest)
        assert sorted(witenum.witnesses(spec)) == [(0,), (0, 1)]


def test_minimal_is_judged_first():
    spec = Spec.of(problems.dominating_set(nx.star_graph(3), minimal=True))
    spec.require(spec[1])
    assert list(witenum.witnesses(spec)) == [(1, 2, 3)]


@pytest.mark.parametrize("name", QUICK)
def test_a_journal_resumes_after_a_limit(name, tmp_path):
    spec, expected = with_rule(BASES[name](), logic)
    journal = tmp_path / "run.db"
    assert len(list(witenum.witnesses(spec, limit=1, journal=journal))) == 1
    for _ in range(2):
        assert sorted(witenum.witnesses(spec, journal=journal)) == expected
        assert witenum.count(spec, journal=journal) == len(expected)
    for other in (BASES[name](), with_rule(BASES[name](), weights)[0]):
        with pytest.raises(InputError, match="problem"):
            list(witenum.witnesses(other, journal=journal))


def test_back_ends_share_a_journal(tmp_path):
    spec, expected = with_rule(BASES["clique"](), logic)
    journal = tmp_path / "run.db"
    assert len(list(witenum.witnesses(spec, limit=9, journal=journal, backend="native"))) == 9
    assert witenum.count(spec, journal=journal, backend="sat") == len(expected)
    assert sorted(witenum.witnesses(spec, journal=journal, backend="sat", jobs=1)) == expected


@pytest.mark.slow
def test_draws_meet_the_requirements():
    spec = Spec.of(problems.clique(nx.complete_graph(200), k=8))
    spec.require(spec.count(range(100)) > spec.count(range(100, 200)))
    assert all(sum(e < 100 for e in each) > 4 for each in witenum.sample(spec, 30))
    share = (
        witenum.estimate(spec).value
        / witenum.count(problems.clique(nx.complete_graph(200), k=8)).value
    )
    assert share == pytest.approx(0.3605, rel=0.1)


@pytest.mark.parametrize("rough", [False, True])
def test_a_black_box_s_estimate_meets_the_requirements(rough):
    spec = Spec.of(problems.from_oracle(range(40), 3, lambda chosen: len(chosen) >= 3))
    spec.require(spec.count(range(20)) >= 2)
    count = witenum.estimate(spec, error=0.3, rough=rough)
    assert count.kind != "exact"
    assert count.value == pytest.approx(9880 / 2, rel=0.3)


@pytest.mark.slow
def test_a_solver_is_taken_only_where_the_requirements_prune():
    def first_backend(problem, **options):
        list(run := witenum.witnesses(problem, max_calls=1, **options))
        return run.backend

    base = problems.independent_set(nx.cycle_graph(90), k=8)
    loose, tight = Spec.of(base), Spec.of(base)
    loose.require(loose.count(range(0, 90, 3)) <= 4)
    assert first_backend(loose) == "native"
    # The kernel's first witnesses all fail this, though many later ones meet it.
    loose.require(loose.count(range(i, i + 6)) <= 1 for i in range(0, 90, 6))
    assert first_backend(loose) == "native"
    team = range(2, 90, 9)
    tight.require(tight.count(team) == 8)
    run = witenum.witnesses(tight)
    assert (sorted(run), run.backend) == (list(combinations(team, 8)), "sat")
    assert first_backend(tight, backend="native") == "native"


def test_explain_gives_the_base_s_evidence():
    spec = Spec.of(problems.path(nx.Graph([(0, 2), (2, 1), (1, 3)]), k=3))
    spec.require(spec[0])
    assert spec.explain([0, 1, 2]) in [(0, 2, 1), (1, 2, 0)]
    for other in ([1, 2, 3], [0, 1, 3]):
        with pytest.raises(InputError, match="not a witness"):
            spec.explain(other)


def test_its_oracle_knows_the_requirements_or_refuses():
    spec = Spec.of(problems.clique(nx.complete_graph(4), k=2))
    spec.require(spec[0])
    assert [spec.oracle().contains(each) for each in ([0, 1], [1, 2, 3])] == [True, False]
    with pytest.raises(InputError, match="choose from sat, cpsat"):
        spec.oracle("native")


def test_the_base_is_left_as_it_was():
    base = own_spec(k=2)
    before = sorted(witenum.witnesses(base))
    spec = Spec.of(base)
    spec.require(spec[0])
    assert sorted(witenum.witnesses(base)) == before
    base.require(False)
    assert sorted(witenum.witnesses(spec)) == [each for each in before if 0 in each]
    with pytest.raises(InputError, match="expected a problem"):
        Spec.of(G)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["clique", "dominating"])
def test_it_passes_the_check_and_runs_in_parallel(name):
    spec, expected = with_rule(BASES[name](), weights)
    witenum.testing.check(spec)
    for backend in ("native", "sat"):
        assert sorted(witenum.witnesses(spec, backend=backend, jobs=2)) == expected


@pytest.mark.slow
@pytest.mark.parametrize("name", ["minimal dominating", "mus", "black box"])
def test_minimal_sets_and_black_boxes_pass_the_check(name):
    witenum.testing.check(with_rule(BASES[name](), logic)[0])
