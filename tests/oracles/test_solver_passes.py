"""Lists over many sizes on the solvers, through their passes and bounds, against brute force."""

import math
import operator
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from itertools import combinations

import networkx as nx
import pytest

import witenum
from tests.engine.test_passes import assert_a_right_start
from witenum import problems
from witenum.engine.drivers import listing
from witenum_oracles.constraints import methods, model_oracle
from witenum_oracles.constraints.derivation import Derivation
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.sat import search, sizes, solver


def subsets(elements):
    return [c for size in range(len(elements) + 1) for c in combinations(elements, size)]


def satisfies(clauses, true):
    return all(any((abs(each) in true) == (each > 0) for each in clause) for clause in clauses)


def random_clauses(rng, variables):
    positive, names = rng.choice([0.4, 0.7, 0.9]), range(1, variables + 1)
    widths = [min(variables, rng.choice([1, 2, 2, 2, 3, 3, 4])) for _ in range(variables * 3 // 2)]
    clauses = [[v if rng.random() < positive else -v for v in rng.sample(names, w)] for w in widths]
    if rng.random() < 0.3:  # Variables that come only together leave gaps among the sizes.
        tied = rng.sample(names, variables * 2 // 3)
        clauses[2:] = [[-one, other] for one in tied for other in tied]
    return clauses + [[v, -v] for v in names]


def as_formula(clauses, elements, variables, selection):
    return problems.from_cnf(clauses, elements, **selection)


def as_spec(clauses, elements, variables, selection):
    spec = witenum.Spec(elements, **selection)
    values = {v: spec[v] if v in elements else spec.new_bool() for v in range(1, variables + 1)}
    for clause in clauses:
        spec.require(reduce(operator.or_, (values[v] if v > 0 else ~values[-v] for v in clause)))
    return spec


def as_cpsat(clauses, elements, variables, selection):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    values = {v: model.new_bool_var("") for v in range(1, variables + 1)}
    for clause in clauses:
        model.add_bool_or([values[v] if v > 0 else ~values[-v] for v in clause])
    return problems.from_cpsat(model, {v: values[v] for v in elements}, **selection)


def instance(rng, build):
    elements = range(1, rng.randint(0, 7) + 1)
    variables = len(elements) + rng.choice([0, 0, 2])
    clauses = random_clauses(rng, variables)
    models = (true for true in subsets(range(1, variables + 1)) if satisfies(clauses, true))
    having = {tuple(v for v in true if v in elements) for true in models}
    if minimal := rng.random() < 0.5:
        having = {c for c in having if not any(set(other) < set(c) for other in having)}
    fixed = rng.sample(elements, min(len(elements), 3))
    holding, excluded = fixed[: rng.choice([0, 0, 0, 1, 2])], fixed[2:][: rng.choice([0, 0, 1])]
    bound = rng.randint(0, len(elements))
    size = rng.choice([{"up_to": math.inf}, {"up_to": math.inf}, {"up_to": bound}, {"k": bound}])
    selection = {"minimal": minimal, "containing": holding, "excluding": excluded, **size}
    expected = [
        c
        for c in sorted(having)
        if size.get("k", 0) <= len(c) <= size.get("up_to", bound)
        if set(c) & {*holding, *excluded} == {*holding}
    ]
    return build(clauses, elements, variables, selection), expected


def as_if_large(rng, monkeypatch):
    """Send a small instance down the paths of large ones."""
    monkeypatch.setattr(listing, "_WORK_TO_BEGIN", rng.choice([300, 10**4, 10**9]))
    monkeypatch.setattr(model_oracle, "_WORK_PER_STEP", rng.choice([100, 3_000, 10**5]))
    monkeypatch.setattr(methods, "_TIGHT_SIZE", rng.choice([0, 0, 20]))
    monkeypatch.setattr(sizes, "_MOST_WITHOUT_CORES", rng.choice([0, 0, 20]))
    monkeypatch.setattr(sizes, "_WORK_PER_CELL", rng.choice([0, 3, 1_000]))
    monkeypatch.setattr(solver, "_CONFLICTS_PER_SLICE", rng.choice([1, 3_000]))
    monkeypatch.setattr(search.SatSearch, "capacity", rng.choice([2, 8_192]))


def row(build, backend, seeds, *marks):
    return pytest.param(
        build, backend, seeds, marks=marks, id=f"{build.__name__}-{backend}-{seeds}"
    )


@pytest.mark.parametrize(
    ("build", "backend", "seeds"),
    [
        row(as_formula, "sat", range(100)),
        row(as_spec, "sat", range(30)),
        row(as_formula, "sat", range(100, 400), pytest.mark.slow),
        row(as_formula, "auto", range(150), pytest.mark.slow),
        row(as_formula, "ilp", range(40), pytest.mark.slow),
        row(as_spec, "auto", range(100), pytest.mark.slow),
        row(as_cpsat, "auto", range(40), pytest.mark.slow),
    ],
)
def test_either_order_equals_brute_force(build, backend, seeds, monkeypatch):
    for seed in seeds:
        rng = random.Random(seed)
        as_if_large(rng, monkeypatch)
        problem, expected = instance(rng, build)
        for order in ("size", "any"):
            run = witenum.witnesses(problem, backend=backend, order=order)
            assert sorted(assert_a_right_start(run, expected, order)) == expected, seed
            assert run.complete, seed
            limit = rng.randint(0, len(expected))
            run = witenum.witnesses(problem, backend=backend, order=order, limit=limit)
            assert len(assert_a_right_start(run, expected, order)) == limit, seed
        assert witenum.count_by(problem, "size", backend=backend) == Counter(map(len, expected))


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 60), marks=pytest.mark.slow)])
def test_a_journal_resumes(seeds, monkeypatch, tmp_path):
    for seed in seeds:
        rng = random.Random(seed)
        as_if_large(rng, monkeypatch)
        problem, expected = instance(rng, as_formula)
        options = {"backend": "sat", "journal": tmp_path / str(seed)}
        for _ in range(3):
            order, strategy = rng.choice(["size", "any"]), rng.choice(["auto", "auto", "split"])
            stop = rng.choice([{"limit": rng.randint(1, 3)}, {"max_calls": rng.randint(0, 12)}])
            run = witenum.witnesses(problem, order=order, strategy=strategy, **stop, **options)
            assert_a_right_start(run, expected, order)
        for order in rng.sample(["size", "any"], 2):
            run = witenum.witnesses(problem, order=order, **options)
            assert (sorted(run), run.complete) == (expected, True), seed
        assert run.oracle_calls == 0, seed


@pytest.mark.slow
def test_with_several_jobs(monkeypatch):
    with ThreadPoolExecutor(2) as threads:
        for seed in range(60):
            rng = random.Random(seed)
            as_if_large(rng, monkeypatch)
            problem, expected = instance(rng, as_formula)
            for order in ("size", "any"):
                run = witenum.witnesses(problem, backend="sat", order=order, executor=threads)
                assert (sorted(run), run.complete) == (expected, True), seed


def test_a_derivation_claims_only_what_holds():
    proven = 0
    for seed in range(60):
        clauses = random_clauses(random.Random(seed), 6)
        derivation = Derivation(Model(6, clauses=clauses), lambda: None)
        models = [{v - 1 for v in c} for c in subsets(range(1, 7)) if satisfies(clauses, c)]
        for model in models:
            assert derivation.forced() <= model
            choices, is_minimal = derivation.choices(tuple(sorted(model)))
            assert all(other.issuperset(choices) for other in models if other <= model)
            if is_minimal:
                assert all(model <= other for other in models if other.issuperset(choices))
            proven += is_minimal
    assert proven > 50


@pytest.mark.slow
def test_forced_elements_take_no_solve_each():
    chain = [[1], *([-v, v + 1] for v in range(1, 3_000)), [3_001, 3_002]]
    assert len(witenum.find(problems.from_cnf(chain, minimal=True), max_calls=30)) == 3_001


def test_minimal_models_take_one_pass():
    """Choosing i implies all below it, or all above it; so the two minimal models are large."""
    chain = [[-v - 1, v] for v in range(1, 100)] + [[-v, v + 1] for v in range(101, 300)]
    problem = problems.from_cnf([*chain, [100, 101]], minimal=True)
    run = witenum.witnesses(problem, order="any")
    assert sorted(run) == [tuple(range(1, 101)), tuple(range(101, 301))]
    assert run.oracle_calls <= 3


@pytest.mark.slow
@pytest.mark.parametrize("minimal", [False, True])
def test_cores_find_the_smallest_dominating_sets_where_the_kernel_would_not(minimal):
    """The kernel doesn't see that the components are independent."""
    components = [nx.random_regular_graph(3, 12, seed) for seed in range(20)]
    smallest = sum(
        next(len(c) for c in subsets(each) if nx.is_dominating_set(each, c)) for each in components
    )
    graph = nx.disjoint_union_all(components)
    problem = problems.dominating_set(graph, up_to=math.inf, minimal=minimal)
    run = witenum.witnesses(problem, limit=5, max_calls=5_000)
    found = set(run)
    assert (len(found), run.backend, run.complete_up_to) == (5, "sat", smallest - 1)
    assert all(len(each) == smallest and nx.is_dominating_set(graph, each) for each in found)


def test_the_smallest_model_of_a_large_feature_model(jobs):
    job = jobs["feature-models/automotive01.dimacs"]
    problem = problems.from_cnf(witenum.read_cnf(job["file"]), minimal=True)
    assert len(witenum.find(problem, max_calls=1_000)) == job["smallest_model"]
