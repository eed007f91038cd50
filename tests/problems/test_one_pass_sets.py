"""Maximal sets, minimal covers and minimal cycles, through each verb and option."""

import tracemalloc
from collections import Counter
from itertools import chain, combinations

import networkx as nx
import pytest

import witenum
from tests.samples import KARATE
from witenum import problems
from witenum_oracles.native import hitting, maximal_cliques

GRAPH = nx.gnp_random_graph(18, 0.4, seed=3)
INDEPENDENT = list(nx.find_cliques(nx.complement(GRAPH)))
CASES = {
    "cliques": (problems.clique(GRAPH, maximal=True), list(nx.find_cliques(GRAPH))),
    "independent sets": (problems.independent_set(GRAPH, maximal=True), INDEPENDENT),
    "covers": (
        problems.vertex_cover(GRAPH, minimal=True),
        [set(GRAPH).difference(each) for each in INDEPENDENT],
    ),
    "cycles": (problems.cycle(GRAPH, minimal=True), list(nx.chordless_cycles(GRAPH))),
}
each_constructor = pytest.mark.parametrize("make", [problems.clique, problems.independent_set])


@pytest.fixture(params=CASES)
def case(request, monkeypatch):
    """A problem that is cut into several parts, and its witnesses."""
    monkeypatch.setattr(hitting, "_CANDIDATES_TO_CUT", 0)
    monkeypatch.setattr(hitting, "_BRANCHES_WANTED", 8)
    monkeypatch.setattr(maximal_cliques, "_WORK_PER_PART", 200)
    monkeypatch.setattr("witenum_oracles.native.cycles.part_count", lambda *_, **__: 3)
    problem, witnesses = CASES[request.param]
    return problem, sorted(tuple(sorted(each)) for each in witnesses)


@pytest.mark.slow
def test_counts_and_samples(case):
    problem, expected = case
    assert witenum.count(problem) == len(expected)
    assert witenum.count_by(problem, "size") == Counter(map(len, expected))
    assert +Counter(witenum.count_by(problem, "element")) == Counter(chain(*expected))
    assert len(set(witenum.sample(problem, 5)) & set(expected)) == 5
    assert sorted(witenum.sample(problem, 10**4)) == expected
    assert len(witenum.find(problem)) == min(map(len, expected))


@pytest.mark.parametrize("order", ["size", "any"])
def test_jobs_and_a_resumed_journal(case, tmp_path, order):
    problem, expected = case
    assert sorted(witenum.witnesses(problem, order=order, jobs=2)) == expected
    journal = tmp_path / "journal"
    assert len(list(witenum.witnesses(problem, order=order, journal=journal, limit=20))) == 20
    assert sorted(witenum.witnesses(problem, journal=journal)) == expected
    run = witenum.witnesses(problem, order=order, journal=journal, max_calls=0)
    assert (sorted(run), run.complete) == (expected, True)


@pytest.mark.parametrize("backend", ["auto", "sat"])
def test_requirements_filter_them(case, backend):
    problem, expected = case
    spec = witenum.Spec.of(problem)
    spec.require(~spec[0], spec.count(range(9)) >= 2)
    kept = [each for each in expected if 0 not in each and sum(v < 9 for v in each) >= 2]
    assert sorted(witenum.witnesses(spec, backend=backend)) == kept != []


@each_constructor
def test_a_journal_tells_maximal_sets_from_all(tmp_path, make):
    list(witenum.witnesses(make(GRAPH, k=3), journal=tmp_path / "journal"))
    with pytest.raises(witenum.InputError, match="problem"):
        list(witenum.witnesses(make(GRAPH, k=3, maximal=True), journal=tmp_path / "journal"))


@each_constructor
def test_minimal_and_maximal_are_refused_together(make):
    with pytest.raises(witenum.InputError, match="not both"):
        make(GRAPH, minimal=True, maximal=True)


def test_the_command(cli):
    assert cli("count", "clique", KARATE, "--maximal").out == "36\n"
    assert cli("count", "independent-set", KARATE, "--maximal").out == "228\n"
    refused = cli("list", "clique", KARATE, "--maximal", "--minimal")
    assert "give --minimal or --maximal, not both" in refused.err


def test_a_solver_finds_maximal_cliques_of_a_large_sparse_graph():
    """There the encoding has sums where a small graph's has clauses."""
    graph = nx.path_graph(100)
    graph.add_edges_from(combinations([10, 11, 12, 50], 2))
    expected = {tuple(sorted(each)) for each in nx.find_cliques(graph) if len(each) == 2}
    oracle = problems.clique(graph, k=2, maximal=True).oracle("sat")
    assert {edge for edge in graph.edges if oracle.contains(edge)} == expected


@pytest.mark.slow
def test_memory_is_flat_in_any_order():
    problem = problems.dominating_set(nx.grid_2d_graph(6, 6), minimal=True)
    assert witenum.count(problem) == 349_178
    tracemalloc.start()
    try:
        run = witenum.witnesses(
            problems.vertex_cover(nx.cycle_graph(50), minimal=True), order="any"
        )
        assert sum(1 for _ in run) == 1_276_942  # Perrin's number 50
        assert tracemalloc.get_traced_memory()[1] < 16 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.slow
def test_paths_that_lead_nowhere_are_given_up():
    """A chain of 40 squares has 40 cycles, and 2^40 induced paths from end to end."""
    graph = nx.Graph()
    for first in range(0, 120, 3):
        nx.add_cycle(graph, [first, first + 1, first + 3, first + 2])
    assert witenum.count(problems.cycle(graph, minimal=True), backend="native", max_calls=20) == 40


def test_real_inputs(jobs):
    chesapeake, sets = jobs["mtx/chesapeake.mtx"], jobs["sets/ac_130k.dat"]
    problem = problems.dominating_set(witenum.read_graph(chesapeake["file"]), minimal=True)
    assert len(set(witenum.witnesses(problem))) == chesapeake["minimal_dominating_sets"]
    rows = [line.split() for line in sets["file"].read_text().splitlines()]
    assert witenum.count(problems.hitting_set(rows, minimal=True)) == sets["minimal_hitting_sets"]
    email = jobs["edgelist/email-Eu-core.txt"]
    problem = problems.clique(witenum.read_graph(email["file"]), maximal=True)
    assert len(set(witenum.witnesses(problem))) == email["maximal_cliques"]
