"""Sizes that a bound rules out aren't searched, and no other size is skipped."""

import math
import random
from dataclasses import replace
from functools import partial

import networkx as nx
import pytest

import witenum
from tests.samples import pigeonhole
from witenum import problems
from witenum.engine.drivers import listing
from witenum.engine.listing import by_size
from witenum.problems.problem import FixedProblem, definition_of
from witenum_oracles.methods import Method, Serves
from witenum_oracles.protocols import Step

SOLVERS = ["sat", *(pytest.param(name, marks=pytest.mark.slow) for name in ("cpsat", "ilp"))]


@pytest.fixture
def searched(monkeypatch):
    """The sizes whose search has begun."""
    sizes, search_scope = [], by_size.search_scope

    def recording(search, scope, *arguments):
        sizes.append(scope.size)
        return search_scope(search, scope, *arguments)

    monkeypatch.setattr(by_size, "search_scope", recording)
    return sizes


def tied(variables):
    """All of them are true, or none."""
    return [[-v, variables[place - 1]] for place, v in enumerate(variables)]


def sizes_listed(problem, **options):
    run = witenum.witnesses(problem, **options)
    sizes = list(map(len, run))
    assert run.complete
    return sizes


@pytest.mark.parametrize("backend", [*SOLVERS, "native"])
@pytest.mark.parametrize("minimal", [False, True])
def test_an_infeasible_formula_ends_at_once(backend, minimal, searched):
    clauses = [*tied(range(1, 301)), [1, 2], [-3, -4]]
    problem = problems.from_cnf(clauses, up_to=math.inf, minimal=minimal)
    assert sizes_listed(problem, backend=backend) == []
    assert len(searched) < 30


@pytest.mark.slow
@pytest.mark.parametrize("backend", SOLVERS)
def test_empty_sizes_before_between_and_after_the_witnesses(backend, searched):
    clauses = [*tied(range(1, 61)), *tied(range(61, 201)), [1, 61], [-1, -61], [300, -300]]
    problem = problems.from_cnf(clauses + [[-v] for v in range(201, 301)], up_to=math.inf)
    assert sizes_listed(problem, backend=backend) == [60, 140]
    assert len(searched) < 50


@pytest.mark.parametrize("minimal", [False, True])
@pytest.mark.slow
def test_a_kernel_goes_straight_to_the_smallest_cover(minimal, searched):
    stars = nx.disjoint_union_all([nx.star_graph(3)] * 150)
    problem = problems.dominating_set(stars, up_to=math.inf, minimal=minimal)
    assert witenum.find(problem) == tuple(range(0, 600, 4))
    assert len(searched) < 75


@pytest.mark.parametrize(
    ("build", "largest"),
    [
        (problems.clique, 4),
        (partial(problems.clique, maximal=True), 4),
        (problems.connected, 4),
        (problems.path, 4),
    ],
)
def test_a_graph_is_not_searched_far_beyond_its_largest_witness(build, largest, searched):
    graph = nx.disjoint_union_all([nx.complete_graph(4)] * 30)
    assert sizes_listed(build(graph, up_to=math.inf), backend="sat")[-1] == largest
    assert max(searched) <= largest + 1


@pytest.mark.slow
def test_no_cycle_is_larger_than_its_block(searched):
    graph = nx.disjoint_union_all([nx.cycle_graph(5)] * 400)
    assert sizes_listed(problems.cycle(graph, up_to=math.inf)) == [5] * 400
    assert len(searched) < 400


@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 40), marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "build",
    [
        problems.clique,
        problems.independent_set,
        problems.clique_or_independent_set,
        partial(problems.clique, maximal=True),
        partial(problems.independent_set, maximal=True),
        problems.connected,
        problems.path,
        partial(problems.path, induced=True),
        problems.cycle,
        problems.dominating_set,
        partial(problems.vertex_cover, minimal=True),
    ],
)
def test_all_sizes_together_equal_each_size_alone(build, seeds, monkeypatch):
    monkeypatch.setattr(listing, "_WORK_TO_BEGIN", 10**9)
    for seed in seeds:
        rng = random.Random(seed)
        graph, fixed = nx.gnp_random_graph(6, rng.random(), seed), rng.sample(range(6), 3)
        named = {"containing": fixed[: seed % 3], "excluding": fixed[2:][: seed % 2]}
        alone = [row for k in range(7) for row in witenum.witnesses(build(graph, k, **named))]
        together = witenum.witnesses(build(graph, up_to=math.inf, **named))
        assert sorted(together) == sorted(alone), seed


def test_a_size_that_only_requirements_leave_empty_is_no_end():
    spec = witenum.Spec.of(problems.clique(nx.complete_graph(4), up_to=math.inf))
    spec.require(spec[0] & spec[1] & spec[2])
    assert sizes_listed(spec, backend="native") == [3, 4]


def with_bounds(problem, start):
    definition, method = definition_of(problem), Method("size bounds", "sat", Serves.SIZES, start)
    backends = definition.backends_named("sat")
    return FixedProblem(replace(definition, backends=backends, methods=(method,)))


def test_a_small_search_pays_for_no_bound():
    def dear(request, checkpoint):
        yield Step(1_000)
        raise AssertionError("it was given a turn")

    problem = with_bounds(problems.from_cnf([[1], [2], [3, 4]], up_to=4), dear)
    assert sizes_listed(problem) == [3, 3, 4]


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["sat", "cpsat"])
def test_a_bound_that_is_hard_to_prove_holds_nothing_up(backend):
    """Any larger model would have to solve the pigeonhole problem."""
    clauses = [[*clause, 211] for clause in pigeonhole(14)] + [[-211, -v] for v in range(1, 211)]
    for minimal in (False, True):
        problem = problems.from_cnf(clauses, up_to=2, minimal=minimal)
        assert list(witenum.witnesses(problem, backend=backend, timeout=60)) == [(211,)]


def test_a_size_is_left_once_it_is_ruled_out(tmp_path):
    def late(request, checkpoint):
        yield Step(100)
        yield Step(bound=math.inf)

    clauses = [[-1], list(range(1, 9))]
    problem = with_bounds(problems.from_cnf(clauses, up_to=8, containing=[1]), late)
    calls = []
    for _ in range(2):
        run = witenum.witnesses(problem, journal=tmp_path / "journal")
        assert (list(run), run.complete) == ([], True)
        calls.append(run.oracle_calls)
    assert calls[0] in range(1, 8), "it has a part for each element"
    assert calls[1] == 0
