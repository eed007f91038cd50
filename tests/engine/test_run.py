import time

import networkx as nx
import pytest

import witenum
from tests.samples import pigeonhole
from tests.workloads.families import hidden
from witenum import problems
from witenum.engine import meter

TRIANGLES = problems.clique(nx.karate_club_graph(), k=3)
each_route = pytest.mark.parametrize(
    "route",
    [{}, {"backend": "sat"}, {"strategy": "split"}, {"backend": "sat", "strategy": "brute"}],
    ids=str,
)


@pytest.fixture
def clock(monkeypatch):
    """A clock that moves only when a test adds to `clock[0]`."""
    now = [0.0]
    monkeypatch.setattr(meter, "monotonic", lambda: now[0])
    return now


def test_is_lazy_and_counts_each_call():
    asked = []
    run = witenum.witnesses(
        problems.from_oracle(range(50), 1, lambda x: not asked.append(x) and 7 in x)
    )
    assert (asked, run.found, run.complete, run.complete_up_to) == ([], 0, False, None)
    assert list(run) == [(7,)]
    assert (run.oracle_calls, run.complete, run.complete_up_to) == (len(asked), True, 1)
    assert run.undecided == []


@each_route
def test_found_and_complete_follow_what_was_yielded(route):
    run = witenum.witnesses(TRIANGLES, **route)
    for number, _ in enumerate(run, 1):
        assert (run.found, run.complete) == (number, False)
    assert (run.found, run.complete) == (45, True)


@each_route
@pytest.mark.parametrize("limit", [0, 1, 10])
def test_limit(route, limit):
    run = witenum.witnesses(TRIANGLES, limit=limit, **route)
    assert list(run) == list(witenum.witnesses(TRIANGLES, **route))[:limit]
    assert (run.found, run.complete) == (limit, False)
    assert witenum.count(TRIANGLES, limit=limit, **route) == witenum.Count(limit, "at-least")


@each_route
def test_max_calls_is_exact(route):
    whole = witenum.witnesses(TRIANGLES, **route)
    list(whole)
    for allowed in (whole.oracle_calls, whole.oracle_calls - 1):
        run = witenum.witnesses(TRIANGLES, max_calls=allowed, **route)
        list(run)
        assert (run.oracle_calls, run.complete) == (allowed, allowed == whole.oracle_calls)


@each_route
def test_a_slow_reader_meets_the_timeout(route, clock):
    run = witenum.witnesses(TRIANGLES, timeout=2.5, **route)
    for _ in run:
        clock[0] += 1
    assert (run.found, run.complete, run.stopped_by) == (3, False, "timeout")


@pytest.mark.parametrize("strategy", ["direct", "split"])
def test_a_timeout_inside_a_solve_is_never_a_no(strategy):
    problem = problems.from_cnf(pigeonhole(14), over=[1], k=1)
    with pytest.raises(witenum.Incomplete, match="timeout"):
        witenum.find(problem, timeout=0.2, strategy=strategy)


def test_a_timeout_inside_the_kernel():
    problem = problems.clique(nx.complete_graph(200), 20)
    assert witenum.count(problem, timeout=0.2).kind == "at-least"


def test_complete_up_to_follows_the_sizes():
    run = witenum.witnesses(problems.clique(nx.complete_graph(4), up_to=9), limit=11)
    assert [len(each) for each in run] == [1] * 4 + [2] * 6 + [3]
    assert run.complete_up_to == 2


def test_closing_ends_it():
    with witenum.witnesses(TRIANGLES) as run:
        next(run)
    assert (list(run), run.found, run.complete) == ([], 1, False)


@each_route
@pytest.mark.parametrize(
    ("at_most", "expected"),
    [(0, "more than 0"), (10, "more than 10"), (44, "more than 44"), (45, "45"), (99, "45")],
)
def test_at_most(route, at_most, expected):
    assert str(witenum.count(TRIANGLES, at_most=at_most, **route)) == expected


def test_a_bound_is_no_int():
    for count in (witenum.count(TRIANGLES, at_most=10), witenum.count(TRIANGLES, limit=10)):
        assert (count.value, count.epsilon) == (10, 0)
        with pytest.raises(witenum.Incomplete):
            int(count)


@pytest.mark.parametrize("stop", [{"limit": 0}, {"max_calls": 0}, {"timeout": 0}])
def test_a_stopped_find_is_not_none(stop):
    with pytest.raises(witenum.Incomplete):
        witenum.find(TRIANGLES, **stop)


def test_the_seed_fixes_the_order():
    first, again, other = (
        list(witenum.witnesses(TRIANGLES, strategy="split", seed=seed)) for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"strategy": "direct"}, "black-box works with split"),
        ({"strategy": "fast"}, "choose from auto, direct"),
        ({"backend": "sat"}, "choose from auto, black-box"),
        ({"limit": -1}, "limit must be 0 or more"),
        ({"max_calls": 1.5}, "max_calls must be a whole number"),
        ({"timeout": float("nan")}, "timeout"),
        ({"timeout": "1"}, "timeout"),
        ({"seed": None}, "seed"),
    ],
)
def test_bad_options_are_refused_before_any_call(options, message):
    with pytest.raises(witenum.InputError, match=message):
        witenum.witnesses(hidden("ab", 1, []), **options)


def test_an_unknown_option_is_a_type_error():
    with pytest.raises(TypeError, match="no option 'limt'"):
        witenum.witnesses(TRIANGLES, limt=1)


@pytest.mark.parametrize(
    ("problem", "options", "epsilon", "assumes_monotone"),
    [
        (TRIANGLES, {"strategy": "split"}, 0, False),
        (problems.path(nx.path_graph(3), 2), {"backend": "sieve", "epsilon": 0.01}, 0.01, False),
        (problems.mus([[1], [-1]]), {"strategy": "split"}, 0, False),
        (problems.minimal("ab", bool), {}, 0, True),
        (problems.minimal("ab", bool, monotone=False), {}, 0, False),
        (problems.from_oracle("ab", 1, bool, false_negative=0.1), {}, 0.001, True),
        (problems.from_oracle("ab", 1, bool), {"strategy": "brute"}, 0, False),
    ],
)
def test_a_run_says_what_it_rests_on(problem, options, epsilon, assumes_monotone):
    run = witenum.witnesses(problem, **options)
    assert list(run)
    assert (run.epsilon, run.assumes_monotone, run.stopped_by) == (epsilon, assumes_monotone, None)


@pytest.mark.parametrize("jobs", [1, 2])
def test_seconds_in_test_add_up_over_the_calls(jobs):
    problem = problems.from_oracle("abcd", 1, lambda x: time.sleep(0.02) is None and bool(x))
    run = witenum.witnesses(problem, strategy="brute", jobs=jobs)
    assert (run.seconds_in_test, len(list(run))) == (0, 4)
    assert run.seconds_in_test >= 4 * 0.02


def test_a_problem_s_repr():
    assert repr(TRIANGLES) == "<clique: 34 elements, k=3>"
    spec = witenum.Spec("abc", up_to=2, minimal=True, containing=["b"])
    assert repr(spec) == "<Spec: 3 elements, up_to=2, minimal, containing {'b'}>"


def test_a_graph_is_no_problem():
    with pytest.raises(witenum.InputError, match="expected a problem"):
        witenum.count(nx.path_graph(2))


def test_a_timeout_breaks_into_a_test():
    problem = problems.from_oracle("ab", 1, lambda x: time.sleep(999), on_error="unknown")
    run = witenum.witnesses(problem, timeout=0.05)
    assert (list(run), run.complete, run.undecided) == ([], False, [])


def test_what_verify_refutes_may_hide_larger_sets():
    problem = problems.minimal("abc", lambda x: "a" in x, up_to=2, verify=lambda x: {"a", "b"} <= x)
    run = witenum.witnesses(problem)
    assert (list(run), run.complete, run.undecided) == ([], False, [("a",)])
