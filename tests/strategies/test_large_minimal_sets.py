"""`minimal` in any order, and the aids for large sets, against the definition."""

import random
from collections import Counter
from contextlib import contextmanager
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import witenum
from tests.strategies.test_minimal import hinting, minimal_sets, random_formula, recording, subsets
from tests.workloads.monotone_tests import holding_one_of, more_than, vectorized
from tests.workloads.rounds import Immediate, in_rounds
from tests.workloads.slow_bookkeeping import infeasible_rows, parting
from witenum import problems
from witenum.strategies.split import learning, shrinking
from witenum.strategies.split.minimal import forecast, growth, search, solver_walk, walk
from witenum.strategies.split.random_parts import random_part, shuffled

SEEDS = st.integers(0, 2**32)


@contextmanager
def as_if_large(rng):
    """Send a small problem down some of the paths that large ones take."""
    with pytest.MonkeyPatch.context() as patch:
        for module, name, values in [
            (learning, "_LARGEST_SIZE", [0, 0, 1, 2]),
            (search, "_LARGEST_ALONE", [1, 12]),
            (search, "_SMALLEST_TO_SOLVE", [1, 3]),
            (learning, "_MOST_ELEMENTS", [3, 600]),
            (learning, "_FEWEST_REPEATS", [0, 6]),
            (growth, "_MANY_ELEMENTS", [0, 2000]),
            (growth, "_MOST_SMALL_NOS", [0, 30]),
            (forecast, "_FIRST_PACKED_CALLS", [1, 1, 20]),
            (forecast, "_QUANTILE", [0, 0.6]),
            (forecast, "_LARGE_SIZE", [1, 6]),
            (search, "_CALLS_TO_RANK", [5, 400]),
            (search, "_BRANCHES_TO_RANK", [[2], [2, 4, 1000], [1000]]),
            (shrinking, "_MANY", [1, 6]),
            (walk, "_WORK_TO_ASK", [1, 20_000]),
            (walk, "_ELEMENTS_TO_GIVE_UP", [0, 6, 5000]),
            (solver_walk, "_FIRST_PATIENCE", [20, 30_000]),
            (solver_walk, "_MOST_PATIENCE_FOR_SMALLEST", [0, 200_000]),
        ]:
            patch.setattr(module, name, rng.choice(values))
        yield


def random_case(rng, n, truth):
    """The keywords of a problem, the options of a run, and the witnesses."""
    elements = rng.sample(range(n), n)
    held, excluded = elements[: rng.choice([0, 0, 0, 1, 2])], elements[2 : rng.choice([2, 2, 4])]
    up_to = rng.choice([None, None, rng.randint(0, n)])
    keywords = {"up_to": up_to, "containing": held, "excluding": excluded}
    if up_to is not None and rng.random() < 0.3:
        keywords["max_question"] = up_to + rng.randrange(3)
    options = {"seed": rng.randrange(99), "order": rng.choice(["any", "any", "size"])}
    if rng.random() < 0.4:
        options |= {"jobs": rng.choice([2, 8]), "executor": Immediate()}
    expected = [each for each in minimal_sets(n, truth, up_to, held) if not {*each} & {*excluded}]
    return keywords, options, expected


@settings(max_examples=150)
@given(seed=SEEDS, n=st.integers(0, 8))
def test_monotone_formulas(seed, n):
    rng = random.Random(seed)
    truth = random_formula(rng, n)
    keywords, options, expected = random_case(rng, n, truth)
    test = recording(rng.choice([truth, hinting(truth, n, rng)]))
    batch = rng.choice([None, None, None, 4])
    box = vectorized(range(n), test) if batch else test
    with as_if_large(rng):
        run = witenum.witnesses(problems.minimal(range(n), box, batch=batch, **keywords), **options)
        found = list(run)
    assert (Counter(found), run.complete) == (Counter(expected), True)
    assert options["order"] == "any" or found == sorted(found, key=len)
    assert set(map(frozenset, found)) <= set(test.asked)
    assert all(len(each) <= keywords.get("max_question", n) for each in test.asked)
    assert not any(each.intersection(keywords["excluding"]) for each in test.asked)


@settings(max_examples=100)
@given(seed=SEEDS, n=st.integers(0, 6))
@pytest.mark.filterwarnings("ignore:the test's first 50 answers")
def test_unknowns_hide_no_witness_and_add_none(seed, n):
    rng = random.Random(seed)
    truth, share = random_formula(rng, n), rng.choice([0.05, 0.3])
    keywords, options, expected = random_case(rng, n, truth)
    blind = {frozenset(each) for each in subsets(range(n), n) if rng.random() < share}
    answer = rng.choice([truth, hinting(truth, n, rng)])
    problem = problems.minimal(
        range(n), lambda x: witenum.Unknown() if x in blind else answer(x), **keywords
    )
    with as_if_large(rng):
        run = witenum.witnesses(problem, **options)
        found = list(run)
    assert len(set(found + run.undecided)) == len(found + run.undecided)
    assert set(found) <= set(expected) <= set(found + run.undecided)
    assert run.complete == (not run.undecided)
    settled = -1 if run.complete_up_to is None else run.complete_up_to
    assert {each for each in expected if len(each) <= settled} <= set(found)
    assert all(any(unknown <= set(each) for unknown in blind) for each in run.undecided)


@settings(max_examples=80)
@given(seed=SEEDS, n=st.integers(2, 7))
def test_a_test_that_is_trusted_in_part(seed, n):
    rng = random.Random(seed)
    masking = frozenset(rng.sample(range(n), rng.randint(0, 2)))
    small = rng.choice([None, None, 1, 2]) if masking else 1
    formulas = {frozenset(each): random_formula(rng, n) for each in subsets(masking, 2)}

    def test(x):
        return formulas[x & masking](x)

    keywords, options, expected = random_case(rng, n, test)
    problem = problems.minimal(range(n), test, masking=masking, exhaustive_up_to=small, **keywords)
    with as_if_large(rng):
        run = witenum.witnesses(problem, **options)
        assert (Counter(run), run.complete) == (Counter(expected), True)


@settings(max_examples=20)
@given(seed=SEEDS, n=st.integers(0, 6))
def test_noise(seed, n):
    rng = random.Random(seed)
    truth = random_formula(rng, n)
    keywords, options, expected = random_case(rng, n, truth)
    keywords |= {"false_negative": 0.1, "false_positive": 0.1}
    problem = problems.minimal(range(n), lambda x: truth(x) != (rng.random() < 0.1), **keywords)
    with as_if_large(rng):
        assert Counter(witenum.witnesses(problem, epsilon=1e-7, **options)) == Counter(expected)


@pytest.mark.slow
@settings(max_examples=40)
@given(seed=SEEDS)
def test_a_journal_resumes_in_either_order(tmp_path_factory, seed):
    rng, journal = random.Random(seed), tmp_path_factory.mktemp("run") / "journal"
    truth = random_formula(rng, 8)
    test = recording(truth)
    with as_if_large(rng):
        for calls in rng.randrange(30), rng.randrange(30), None:
            order, up_to = rng.choice(["any", "size"]), rng.choice([3, None])
            problem = problems.minimal(range(8), test, up_to, audit=0)
            expected = minimal_sets(8, truth, up_to)
            run = witenum.witnesses(problem, journal=journal, order=order, max_calls=calls)
            found = list(run)
            assert len(set(found)) == len(found)
            assert order == "any" or found == sorted(found, key=len)
            settled = -1 if run.complete_up_to is None else run.complete_up_to
            assert {each for each in expected if len(each) <= settled} <= {*found} <= {*expected}
    assert run.complete
    assert len(set(test.asked)) == len(test.asked)


def test_find_climbs_through_no_empty_size():
    problem = problems.minimal(*more_than(30, 60))
    assert len(witenum.find(problem, order="any", max_calls=120)) == 31


def test_nor_does_it_with_a_vectorized_test():
    universe, test = more_than(30, 60)
    box = vectorized(universe, test)
    assert len(witenum.find(problems.minimal(universe, box, batch=8), order="any")) == 31
    assert len(box.sizes) <= 120


def test_the_audit_follows_a_search_in_any_order():
    problem = problems.minimal(range(700), lambda x: {1, 2} <= x and 3 not in x, audit=100)
    with pytest.raises(witenum.OracleError, match="isn't monotone"):
        list(witenum.witnesses(problem, order="any"))


def first_in_any_order(n, test, seed):
    problem = problems.minimal(range(n), test, audit=0)
    run = witenum.witnesses(problem, order="any", limit=1, max_calls=600, seed=seed)
    return [set(each) for each in run], run.oracle_calls


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("dependent", [1, 3])
def test_untestable_sets_do_not_stall_the_first_witness(seed, dependent):
    elements = random.Random(seed).sample(range(1000), 20 + 2 * dependent)
    cause, needs = set(elements[:20]), list(zip(elements[20::2], elements[21::2], strict=True))

    def test(x):
        is_broken = any(one in x and other not in x for one, other in needs)
        return witenum.Unknown() if is_broken else cause <= x

    found, calls = first_in_any_order(1000, test, seed)
    assert found == [cause]
    assert calls <= 400


@pytest.mark.parametrize("culprit", range(0, 1000, 111))
def test_one_element_takes_the_calls_of_a_bisection(culprit):
    found, calls = first_in_any_order(1000, lambda x: culprit in x, seed=culprit)
    assert found == [{culprit}]
    assert calls <= 10 + 3  # Also the empty set, the whole, and the element by itself.


@pytest.mark.parametrize("seed", range(10))
def test_neighbors_take_about_the_calls_of_quickxplain(seed):
    cause = set(range(217 * seed, 217 * seed + 30))
    found, calls = first_in_any_order(2000, cause.issubset, seed)
    assert found == [cause]
    assert calls <= 90  # QuickXplain takes about 75.


def test_jobs_shrink_side_by_side():
    problem = problems.minimal(*more_than(15, 700), audit=0)
    (_, _, alone), (found, _, together) = (
        in_rounds(problem, jobs, order="any", limit=16) for jobs in (1, 8)
    )
    assert set(map(len, found)) == {16}
    assert together < alone / 4


@pytest.mark.slow
@pytest.mark.parametrize("order", ["size", "any"])
def test_the_smallest_cuts_between_two_vertices(order):
    graph = nx.karate_club_graph()
    size = nx.edge_connectivity(graph, 0, 33)
    edges, test = parting(graph, 0, 33)
    run = witenum.witnesses(problems.minimal(edges, test, size), order=order)
    # In the residual graph of a maximum flow, each closed set of vertices gives one such cut.
    nx.set_edge_attributes(graph, 1, "capacity")
    flow = nx.flow.edmonds_karp(graph, 0, 33)
    residual = nx.DiGraph((a, b) for a, b, arc in flow.edges(data=True) if arc["flow"] < 1)
    sides = ({0, *extra} for count in range(3) for extra in combinations(range(1, 33), count))
    closed = (side.union(*(nx.descendants(residual, each) for each in side)) for side in sides)
    cuts = {
        frozenset(e for e in edges if len(side & {*e}) == 1) for side in closed if 33 not in side
    }
    assert Counter(map(frozenset, run)) == Counter(cuts)
    assert run.oracle_calls <= 2000


@pytest.mark.slow
def test_the_sizes_below_one_large_set_take_no_calls_of_their_own():
    run = witenum.witnesses(problems.minimal(*holding_one_of(400, 100, 1), audit=0))
    assert (list(map(len, run)), run.complete) == ([100], True)
    assert run.oracle_calls <= 650


@pytest.mark.slow
def test_a_large_universe_is_not_covered_with_small_nos():
    run = witenum.witnesses(problems.minimal(*holding_one_of(100_000, 3, 10), 3, audit=0))
    assert len(set(run)) == 10
    assert run.oracle_calls <= 720


@pytest.mark.parametrize(("order", "most_calls"), [("any", 400), ("size", 4000)])
def test_the_conflicts_of_a_linear_program(jobs, order, most_calls):
    rows, clash = infeasible_rows(jobs["programs/forest6.mps"]["file"])
    problem = problems.minimal(rows, clash)
    conflict = frozenset(witenum.find(problem, order=order, max_calls=most_calls))
    assert clash(conflict) is True
    assert all(isinstance(clash(conflict - {each}), witenum.No) for each in conflict)


def test_each_random_part_is_equally_likely():
    rng, subset = random.Random(0), 0b1011_0000_0101
    parts = Counter(random_part(subset, 2, rng) for _ in range(3000))
    assert {(each & ~subset, each.bit_count()) for each in parts} == {(0, 2)}
    assert len(parts) == 10
    assert all(240 < count < 360 for count in parts.values())
    assert sorted(shuffled(2**100 - 2, rng)) == list(range(1, 100))
