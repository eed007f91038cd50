"""Ganak and ApproxMC, each in its process."""

import math
import subprocess

import networkx as nx
import pytest

import witenum
from tests.engine.test_counters import KINDS, apart, random_cases
from witenum import Count, problems
from witenum.api import Counting, Estimating, count_of, start
from witenum.engine.switch import switched
from witenum.problems.problem import definition_of
from witenum_oracles.counting import PACKAGES, libraries

pytest.importorskip("pyganak")
pytest.importorskip("pyapproxmc")


def answer_of(method, problem, verb, **options):
    with switched(alone=method):
        run = start(problem, verb, options)
        count = count_of(run)
    assert run.method == method
    return count


def hopeless():
    return problems.vertex_cover(nx.random_regular_graph(6, 300, seed=1), up_to=math.inf)


@pytest.fixture
def processes(monkeypatch):
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1]
    )
    return started


@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 15), marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "clique"])
@pytest.mark.slow
def test_both_agree_with_brute_force(kind, seeds):
    """So few models are within ApproxMC's first cell, where it is exact."""
    for problem, truth in random_cases(kind, seeds):
        if definition_of(problem).possible_sizes[-1:] not in (range(0), range(1)):
            assert answer_of("Ganak", problem, Counting(None, None)) == len(truth)
            assert answer_of("ApproxMC", problem, Estimating(0.1)).value == len(truth)


def test_an_estimate_counts_free_variables_and_is_repeatable():
    clauses = [[v, v + 1] for v in range(1, 21, 2)] + [[1, 2, 21], [22, 23], [-22, -23], [30, -30]]
    problem, truth = problems.from_cnf(clauses, up_to=math.inf), 3**10 * 2**9
    first, again = (answer_of("ApproxMC", problem, Estimating(0.5), seed=3) for _ in "ab")
    assert first == again == Count(first.value, "estimate", 0.001)
    assert first.low <= truth <= first.high <= 2.26 * first.low


def test_ganak_s_total_obeys_the_bounds_and_spoils_no_journal(tmp_path):
    problem, options = apart(12, up_to=12), {"journal": tmp_path / "journal"}
    sizes = {k: math.comb(13 - k, k) for k in range(1, 7)}
    assert answer_of("Ganak", problem, Counting(9, None)) == Count(9, "more-than")
    assert answer_of("Ganak", problem, Counting(None, None), limit=9) == Count(9, "at-least")
    assert answer_of("Ganak", problem, Counting(None, None), **options) == sum(sizes.values())
    assert witenum.count_by(problem, "size", **options) == sizes


@pytest.mark.parametrize(("method", "verb"), [("Ganak", "count"), ("ApproxMC", "estimate")])
def test_a_time_out_ends_the_process(method, verb, processes):
    with switched(alone=method):
        assert getattr(witenum, verb)(hopeless(), timeout=0.4).kind == "at-least"
    assert processes
    assert all(process.poll() is not None for process in processes)


def test_nothing_goes_by_the_clock_under_max_calls(processes):
    with switched(alone="Ganak"):
        assert witenum.count(hopeless(), max_calls=5).kind == "at-least"
    assert not processes


def test_the_others_go_on_if_the_process_fails(monkeypatch):
    monkeypatch.setattr(libraries.marshal, "dumps", lambda task: b"no task")
    with switched(alone="Ganak"):
        run = start(problems.from_cnf([[1, 2]], k=1), Counting(None, None), {})
        assert (count_of(run), run.method) == (2, "direct")


def test_a_count_that_runs_out_of_time_names_what_is_missing(monkeypatch):
    monkeypatch.setitem(PACKAGES, "Ganak", "no_such_package")
    assert witenum.count(apart(k=40)) == math.comb(81, 40)
    with pytest.warns(UserWarning, match="Ganak may be quicker; install no_such_package"):
        witenum.count(hopeless(), timeout=0.1)
