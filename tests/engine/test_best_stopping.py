"""What `best` shows when it can't finish, and how a journal lets it go on."""

import math
import sqlite3
import time
from contextlib import closing
from dataclasses import replace
from itertools import combinations, count

import networkx as nx
import pytest

import witenum
from tests.engine.test_best import assert_ranks
from witenum import InputError, problems
from witenum.engine.switch import switched
from witenum.problems.problem import FixedProblem, definition_of
from witenum_oracles.methods import Method, Serves
from witenum_oracles.protocols import GaveUp, Step
from witenum_oracles.turns import ALONE

WEIGHTS = {0: 3, 1: -1, 2: 4, 3: 1, 4: -5, 5: 9, 6: 2, 7: 2}
COSTS = {trio: sum(map(WEIGHTS.get, trio)) for trio in combinations(range(8), 3)}
TRIOS = problems.clique(nx.complete_graph(8), k=3)


def with_ranker(gives_up_after=math.inf):
    """Each step hands over one witness, and its bound lags two behind."""

    def steps(request, checkpoint):
        ranked = sorted((sum(request.weights[e] for e in trio), trio) for trio in COSTS)
        ranked = [each for each in ranked if each[0] >= request.floor]
        for place, (_, trio) in enumerate(ranked):
            if place == gives_up_after:
                raise GaveUp
            yield Step(1, [trio], bound=ranked[max(place - 2, 0)][0])

    own = Method("own", "own", Serves.RANKING, steps, ALONE, always_under_auto=True)
    return FixedProblem(replace(definition_of(TRIOS), methods=(own,)))


def test_what_comes_before_a_stop_is_the_start_of_the_list():
    for calls in range(0, 56, 5):
        run = witenum.best(with_ranker(), minimize=WEIGHTS, max_calls=calls)
        shown = list(run)
        assert (run.stopped_by, run.complete, run.oracle_calls) == ("max_calls", False, calls)
        assert [cost for _, cost in shown + run.unproven] == sorted(COSTS.values())[:calls]
        assert all(COSTS[witness] == cost for witness, cost in shown + run.unproven)
        assert max(calls - 2, 0) <= len(shown)


def test_unproven_obeys_limit_and_within():
    box = problems.from_oracle(range(8), 3, lambda chosen: len(chosen) >= 3)
    for ends, expected in ({"limit": 2}, [1, 2]), ({"within": 2}, [1, 2, 3]):
        run = witenum.best(
            box, minimize=lambda w: sum(w) - 2, max_calls=6, strategy="brute", **ends
        )
        assert (list(run), run.stopped_by) == ([], "max_calls")
        assert [cost for _, cost in run.unproven] == expected


@pytest.mark.parametrize("after", [0, 1, 20])
def test_listing_goes_on_where_a_ranker_gives_up(after):
    run = witenum.best(with_ranker(after), minimize=WEIGHTS)
    assert_ranks(run, COSTS)
    assert run.backend == "native"


def test_a_ranker_is_left_out_if_the_user_names_another_way():
    for options, backend in (
        ({}, "own"),
        ({"backend": "sat"}, "sat"),
        ({"strategy": "split"}, "native"),
    ):
        run = witenum.best(with_ranker(), maximize=WEIGHTS, limit=3, **options)
        assert_ranks(run, COSTS, -1, limit=3)
        assert run.backend == backend


def test_pairs_that_a_slow_reader_missed_are_unproven():
    run = witenum.best(TRIOS, minimize=sum, timeout=0.3)
    first = next(run)
    time.sleep(0.3)
    assert (first, list(run), run.stopped_by, run.found) == (((0, 1, 2), 3), [], "timeout", 1)
    assert run.unproven[0] == ((0, 1, 3), 4)


def test_a_timeout_ends_a_function_that_hangs():
    run = witenum.best(TRIOS, minimize=lambda _: time.sleep(600), timeout=0.1)
    assert (list(run), run.stopped_by) == ([], "timeout")


def test_what_was_met_outlives_ctrl_c():
    calls = count()

    def test(chosen):
        if next(calls) == 30:
            raise KeyboardInterrupt
        return True

    run = witenum.best(problems.from_oracle(range(8), 3, test), minimize=sum, strategy="brute")
    with pytest.raises(KeyboardInterrupt):
        list(run)
    assert (len(run.unproven), run.complete) == (30, False)


@pytest.mark.parametrize("unknown", [(1, 3, 4), (0, 2, 6), (0, 2, 5)])
def test_the_list_ends_before_what_an_undecided_set_could_beat(unknown):
    def test(chosen):
        return witenum.Unknown() if chosen == set(unknown) else len(chosen) >= 3

    box = problems.from_oracle(range(8), 3, test)
    run = witenum.best(box, minimize=WEIGHTS)
    shown = dict(run)
    assert shown == {
        t: cost for t, cost in COSTS.items() if cost <= COSTS[unknown] and t != unknown
    }
    assert (run.complete, run.stopped_by, run.undecided) == (False, None, [unknown])
    assert shown | dict(run.unproven) | {unknown: COSTS[unknown]} == COSTS
    assert list(witenum.best(box, minimize=sum)) == []


def test_an_undecided_set_may_hide_a_cheaper_minimal_one():
    def test(chosen):
        return {2} <= chosen or {0, 1} <= chosen or (0 in chosen and witenum.Unknown())

    box = problems.minimal(range(3), test)
    run = witenum.best(box, minimize={0: 5, 1: -4, 2: 3})
    assert (list(run), run.unproven) == ([], [((2,), 3)])


def test_verify_drops_a_false_witness():
    box = problems.from_oracle(range(8), 3, lambda x: len(x) >= 3, verify=lambda x: 4 not in x)
    expected = {trio: cost for trio, cost in COSTS.items() if 4 not in trio}
    assert_ranks(witenum.best(box, minimize=WEIGHTS), expected)


@pytest.mark.parametrize("method", ["own", "listing", "lightest first", "branch and bound"])
def test_a_journal_goes_on_after_any_stop(method, tmp_path):
    problem = with_ranker() if method == "own" else TRIOS

    def best(sign=1, **options):
        weights = {element: sign * weight for element, weight in WEIGHTS.items()}
        with switched(alone=method):
            return witenum.best(problem, minimize=weights, journal=tmp_path / "journal", **options)

    assert_ranks(best(limit=5), COSTS, limit=5)
    assert_ranks(best(limit=4, max_calls=0), COSTS, limit=4)
    assert_ranks(best(within=1), COSTS, within=1)
    assert_ranks(best(within=0.9, max_calls=0), COSTS, within=0.9)
    assert_ranks(best(-1, limit=9), {trio: -cost for trio, cost in COSTS.items()}, limit=9)
    for calls in range(1, 9):
        shown = [cost for _, cost in best(max_calls=calls)]
        assert shown == sorted(COSTS.values())[: len(shown)]
    assert_ranks(best(), COSTS)
    assert_ranks(best(max_calls=0), COSTS)
    assert sorted(witenum.witnesses(problem, journal=tmp_path / "journal")) == list(COSTS)


def test_a_journal_tells_sizes_apart(tmp_path):
    for k in 3, 2:
        cliques = problems.clique(nx.complete_graph(8), k)
        costs = {c: sum(map(WEIGHTS.get, c)) for c in combinations(range(8), k)}
        assert_ranks(witenum.best(cliques, minimize=WEIGHTS, journal=tmp_path / "journal"), costs)


def test_a_changed_cost_in_a_journal_is_noticed(tmp_path):
    path = tmp_path / "journal"
    list(witenum.best(with_ranker(), minimize=WEIGHTS, limit=1, journal=path))
    with closing(sqlite3.connect(path)) as connection, connection:
        assert connection.execute("UPDATE witnesses SET cut = '-99/1'").rowcount
    with pytest.raises(InputError, match="damaged"):
        list(witenum.best(with_ranker(), minimize=WEIGHTS, limit=1, journal=path))
