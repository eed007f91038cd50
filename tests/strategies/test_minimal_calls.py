"""What `minimal` costs, the audit included, and what the audit catches."""

import networkx as nx
import pytest

import witenum
from tests.workloads import monotone_tests as boxes
from tests.workloads.monotone_tests import (
    GRID,
    KARATE,
    KARATE_WITH_HINTS,
    TRIPLES,
    WORST_CASE,
    cost,
    fails_audit,
)
from tests.workloads.real_models import SEVEN, one_of_seven
from tests.workloads.rounds import means
from witenum import problems


@pytest.mark.parametrize(
    ("box", "count", "most_calls"),
    [
        (KARATE, 18, 750),
        pytest.param(GRID, 36, 1800, marks=pytest.mark.slow),
        (TRIPLES, 20, 665),
        # Brute force takes 1,351 calls on each of these two.
        (WORST_CASE, 0, 1450),
        pytest.param(boxes.more_than(2, 20), 1140, 1486, marks=pytest.mark.slow),
    ],
)
def test_calls(box, count, most_calls):
    found, calls = cost(*box, seed=0)
    assert found == count
    assert calls <= most_calls


def test_hints_save_calls():
    """One run's calls vary by a quarter either way."""
    found, calls = zip(*(cost(*KARATE_WITH_HINTS, seed) for seed in range(3)), strict=True)
    assert set(found) == {18}
    assert sum(calls) <= 3 * 500


@pytest.mark.parametrize(("name", "share"), [("baobab2", 0.8), ("das9201", 0.45), ("isp9606", 0.3)])
def test_calls_on_fault_trees(corpus, name, share):
    up_to, count, first_release = SEVEN[name]
    run = witenum.witnesses(problems.minimal(*one_of_seven(name), up_to, audit=0))
    assert len(set(run)) == count
    assert run.oracle_calls <= share * first_release


@pytest.mark.slow
def test_a_vectorized_test_is_called_a_tenth_as_often():
    edges, test = KARATE
    plain = witenum.witnesses(problems.minimal(edges, test, 3))
    in_rows = boxes.vectorized(edges, test)
    batched = witenum.witnesses(problems.minimal(edges, in_rows, 3, batch=64))
    assert sorted(batched) == sorted(plain)
    assert 10 * len(in_rows.sizes) <= plain.oracle_calls
    assert batched.oracle_calls <= 3 * plain.oracle_calls


def test_each_cut_of_the_karate_club_splits_it_in_two():
    for cut in witenum.witnesses(problems.minimal(*KARATE, 3)):
        rest = nx.restricted_view(nx.karate_club_graph(), [], cut)
        side, _ = nx.connected_components(rest)
        assert all((first in side) != (second in side) for first, second in cut)


def test_one_large_witness_with_no_size_given():
    run = witenum.witnesses(problems.minimal(*boxes.holding_one_of(100, 10, 1)))
    assert (list(map(len, run)), run.complete) == ([10], True)
    assert run.oracle_calls <= 200


def test_containing_narrows_the_search():
    run = witenum.witnesses(problems.minimal(*KARATE, 3, containing=[(0, 12)]))
    assert list(run) == [((0, 12), (3, 12))]
    assert run.oracle_calls <= 400


@pytest.mark.parametrize("box", [KARATE, TRIPLES])
@pytest.mark.slow
def test_eight_workers(box):
    serial, _ = means(*box, 3, 1, range(10))
    calls, rounds = means(*box, 3, 8, range(10))
    assert serial / rounds >= 5
    assert calls / serial <= 1.5


@pytest.mark.parametrize(("box", "up_to"), [(boxes.overloading, 3), (boxes.masked_pair, 2)])
@pytest.mark.slow
def test_the_default_audit_catches_three_runs_in_four(box, up_to):
    assert sum(fails_audit(*box(seed), up_to, seed) for seed in range(8)) >= 6
