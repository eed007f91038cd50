"""A stopped search goes on where it was, and a journal knows its problem whatever is ranked."""

import math
import random
import tracemalloc
from itertools import combinations, pairwise

import networkx as nx
import pytest

import witenum
from tests.workloads.programs import knapsacks
from witenum import problems
from witenum.engine import meter

GRID, DENSE = nx.grid_2d_graph(5, 5), nx.gnp_random_graph(45, 0.8, 1)
UNSATISFIABLE = [[1], [-1], [2], [-1, -2], [3], [-1, -3], [4], [-1, -4]]
SEARCHES = {
    "cliques": lambda: problems.clique(DENSE, k=5),
    "maximal cliques": lambda: problems.clique(nx.gnp_random_graph(60, 0.7, 1), maximal=True),
    "dominating sets": lambda: problems.dominating_set(GRID, k=10),
    "minimal dominating sets": lambda: problems.dominating_set(GRID, minimal=True),
    "paths": lambda: problems.path(nx.gnp_random_graph(30, 0.4, 1), k=5),
    "connected sets": lambda: problems.connected(nx.gnp_random_graph(30, 0.4, 1), k=5),
    "chordless cycles": lambda: problems.cycle(nx.grid_2d_graph(6, 7), minimal=True),
}


@pytest.mark.parametrize("name", SEARCHES)
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.slow
def test_a_kernel_repeats_no_call(name, jobs, tmp_path):
    problem, options = SEARCHES[name](), {"order": "any", "jobs": jobs}
    expected = sorted(whole := witenum.witnesses(problem, **options))
    calls, most = 0, 2 + whole.oracle_calls // 6
    for _ in range(40):
        run = witenum.witnesses(problem, journal=tmp_path / "j", max_calls=most, **options)
        listed, calls = list(run), calls + run.oracle_calls
        if run.complete:
            break
    assert (sorted(listed), run.complete) == (expected, True)
    assert calls <= whole.oracle_calls * jobs


@pytest.mark.parametrize("backend", ["native", "sat", "cpsat", "ilp"])
@pytest.mark.slow
def test_a_count_gets_further_each_time(backend, tmp_path):
    problem = problems.dominating_set(nx.cycle_graph(12), k=6)
    options = {"journal": tmp_path / "j", "max_calls": 3, "backend": backend}
    counts = [witenum.count(problem, **options)]
    while counts[-1].kind != "exact" and len(counts) < 200:
        counts.append(witenum.count(problem, **options))
    sets = combinations(range(12), 6)
    assert counts[-1] == sum(nx.is_dominating_set(nx.cycle_graph(12), each) for each in sets)
    assert [each.value for each in counts] == sorted(each.value for each in counts)


@pytest.mark.slow
def test_resuming_keeps_few_stored_witnesses_in_memory(tmp_path):
    problem, total = problems.clique(nx.complete_graph(40), k=5), math.comb(40, 5)
    assert sum(1 for _ in witenum.witnesses(problem, journal=tmp_path / "j", limit=total // 2))
    tracemalloc.start()
    try:
        found = witenum.count_by(problem, "element", journal=tmp_path / "j", backend="native")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert set(found.values()) == {math.comb(39, 4)}
    assert peak < 20 * total // 2, "that is what the stored witnesses take in an array"


def test_a_replay_is_left_out_of_the_time_out_but_not_for_long(tmp_path, monkeypatch):
    problem, clock = problems.clique(nx.complete_graph(30), k=5), [0.0]
    monkeypatch.setattr(meter, "monotonic", lambda: clock[0])
    list(witenum.witnesses(problem, journal=tmp_path / "j", limit=100_000))

    def read(seconds_each):
        run = witenum.witnesses(problem, journal=tmp_path / "j", timeout=0.1)
        for _ in run:
            clock[0] += seconds_each
        return run.found

    assert read(1e-4) < 10_000
    assert 100_000 < read(4e-6) < math.comb(30, 5)


def test_a_limit_hides_no_smaller_witness_from_the_journal(tmp_path):
    options = {"journal": tmp_path / "j"}
    list(witenum.witnesses(problems.mus(UNSATISFIABLE, k=3), limit=1, jobs=2, **options))
    assert witenum.find(problems.mus(UNSATISFIABLE), **options) == (1, 2)


@pytest.mark.parametrize("wrap", [lambda spec: spec, witenum.Spec.of, problems.mcs])
def test_writing_a_cost_leaves_a_spec_the_same_problem(wrap, tmp_path):
    def team(cost_first):
        spec = witenum.Spec("abcd", k=2)
        if cost_first:
            spec["a"] & spec["c"]
        spec.require(spec["a"].implies(spec["b"]))
        spec["c"] | spec["d"] if cost_first else None
        return spec

    lists = [list(witenum.witnesses(wrap(team(each)), journal=tmp_path / "j")) for each in (0, 1)]
    assert lists[0] == lists[1] != []
    other = team(False)
    other.require(other["d"])
    with pytest.raises(witenum.InputError, match="written for another"):
        list(witenum.witnesses(wrap(other), journal=tmp_path / "j"))


def test_two_costs_with_the_same_numbers_share_no_ranks(tmp_path):
    for pair in ("ab", "cd"):
        spec = witenum.Spec("abcd", k=2)
        run = witenum.best(spec, maximize=spec[pair[0]] & spec[pair[1]], journal=tmp_path / "j")
        assert next(iter(list(run))) == (tuple(pair), 1)


def test_a_run_from_the_journal_names_no_back_end(tmp_path):
    problem = problems.clique(DENSE, k=2)
    runs = [witenum.witnesses(problem, journal=tmp_path / "j") for _ in range(2)]
    assert [len(list(run)) for run in runs] == [DENSE.number_of_edges()] * 2
    assert [(run.method, run.backend) for run in runs] == [("direct", "native"), ("journal",) * 2]


@pytest.mark.parametrize("kind", ["cliques", "program"])
@pytest.mark.slow
def test_a_ranking_gets_further_each_time(kind, tmp_path):
    if kind == "cliques":
        problem = problems.clique(nx.gnp_random_graph(60, 0.8, 1), up_to=60)
        cost = {"maximize": {vertex: (37 * vertex) % 101 for vertex in range(60)}}
    else:
        problem, cost = problems.from_mip(knapsacks(random.Random(1), 12, 2)), {}
    options = {"journal": tmp_path / "j", "max_calls": 200, **cost}
    lists = [[each for _, each in witenum.best(problem, **options)] for _ in range(4)]
    assert all(len(earlier) < len(later) for earlier, later in pairwise(lists))
    assert lists[-1] == [each for _, each in witenum.best(problem, limit=len(lists[-1]), **cost)]
