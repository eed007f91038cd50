"""`minimal` on every strategy, against the definition, with tests as they really are."""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import witenum
from tests.workloads.rounds import in_rounds
from witenum import problems
from witenum_oracles.subsets import subset_of

each_strategy = pytest.mark.parametrize("strategy", ["split", "brute"])
SEEDS = st.integers(0, 2**32)
ELEMENTS = st.integers(0, 9)
UP_TO = st.none() | st.integers(0, 5)
HELD = st.sampled_from([0, 0, 0, 1, 2])


def subsets(elements, most):
    return [each for size in range(most + 1) for each in combinations(elements, size)]


def minimal_sets(n, test, up_to=None, holding=()):
    true = [set(each) for each in subsets(range(n), n) if test(frozenset(each))]
    return [
        tuple(sorted(each))
        for each in true
        if not any(other < each for other in true)
        if set(holding) <= each and (up_to is None or len(each) <= up_to)
    ]


def random_formula(rng, n):
    """A monotone formula, in disjunctive or in conjunctive normal form."""
    terms = [
        frozenset(rng.sample(range(n), min(n, rng.choice([1, 2, 2, 3, 3, 4, 6]))))
        for _ in range(rng.choice([0, 1, 3, 6, 20]))
    ]
    if rng.random() < 0.7:
        return lambda x: any(term <= x for term in terms)
    return lambda x: all(term & x for term in terms)


def hinting(test, n, rng):
    """Hints that are true, but seldom the best."""

    def hinted(x):
        verdict, hint = test(x), set(x)
        for element in rng.sample(range(n), rng.randint(0, n)):
            if (element in hint) == verdict and test(frozenset(hint ^ {element})) == verdict:
                hint ^= {element}
        return rng.choice([verdict, witenum.Yes(hint) if verdict else witenum.No(hint)])

    return hinted


def recording(test):
    def recorded(x):
        recorded.asked.append(x)
        return test(x)

    recorded.asked = []
    return recorded


@each_strategy
@settings(max_examples=200)
@given(seed=SEEDS, n=ELEMENTS, up_to=UP_TO, held=HELD, hints=st.booleans(), tight=st.booleans())
@example(seed=0, n=0, up_to=None, held=0, hints=False, tight=False)
def test_monotone_formulas(strategy, seed, n, up_to, held, hints, tight):
    rng = random.Random(seed)
    truth, holding = random_formula(rng, n), rng.sample(range(n), min(n, held))
    test = recording(hinting(truth, n, rng) if hints else truth)
    most = up_to + rng.randrange(2) if tight and up_to is not None else n
    problem = problems.minimal(range(n), test, up_to, containing=holding, max_question=most)
    run = witenum.witnesses(problem, strategy=strategy, seed=seed)
    found = list(run)
    assert Counter(found) == Counter(minimal_sets(n, truth, up_to, holding))
    assert (run.complete, run.complete_up_to) == (True, n if up_to is None else up_to)
    assert found == sorted(found, key=len)
    assert set(map(frozenset, found)) <= set(test.asked)
    assert len(set(test.asked)) == len(test.asked) == run.oracle_calls
    assert max(map(len, test.asked), default=0) <= most


@settings(max_examples=200)
@given(seed=SEEDS, n=ELEMENTS, up_to=st.integers(2, 9), held=HELD, slots=st.sampled_from([2, 8]))
def test_many_questions_in_flight(seed, n, up_to, held, slots):
    rng = random.Random(seed)
    truth, holding = random_formula(rng, n), rng.sample(range(n), min(n, held))
    test = rng.choice([truth, hinting(truth, n, rng)])
    problem = problems.minimal(range(n), test, up_to, containing=holding)
    found, _, _ = in_rounds(problem, slots, seed=seed)
    assert sorted(map(subset_of, found)) == sorted(
        map(subset_of, minimal_sets(n, truth, up_to, holding))
    )


@each_strategy
@settings(max_examples=200)
@given(seed=SEEDS, n=st.integers(0, 7), up_to=UP_TO, held=HELD, jobs=st.sampled_from([1, 1, 1, 4]))
@pytest.mark.filterwarnings("ignore:the test's first 50 answers")
def test_unknowns_hide_no_witness_and_add_none(strategy, seed, n, up_to, held, jobs):
    rng = random.Random(seed)
    truth, holding = random_formula(rng, n), rng.sample(range(n), min(n, held))
    share, large = rng.choice([0.05, 0.3, 1]), rng.randint(0, n)
    blind = rng.choice(
        [
            {frozenset(each) for each in subsets(range(n), n) if rng.random() < share}.__contains__,
            lambda x: len(x) > large,
            lambda x: 0 in x,
            lambda x: not x,
        ]
    )
    answer = rng.choice([truth, hinting(truth, n, rng)])
    problem = problems.minimal(
        range(n), lambda x: witenum.Unknown() if blind(x) else answer(x), up_to, containing=holding
    )
    with ThreadPoolExecutor(1) as thread:
        workers = {"jobs": jobs, "executor": thread} if jobs > 1 else {}
        run = witenum.witnesses(problem, strategy=strategy, seed=seed, **workers)
        found = list(run)
    expected = minimal_sets(n, truth, up_to, holding)
    assert len(set(found + run.undecided)) == len(found + run.undecided)
    assert set(found) <= set(expected) <= set(found + run.undecided)
    assert run.complete == (not run.undecided)
    settled = -1 if run.complete_up_to is None else run.complete_up_to
    assert {each for each in expected if len(each) <= settled} <= set(found)
    for each in run.undecided:
        assert any(blind(frozenset(subset)) for subset in subsets(each, n))


@each_strategy
@given(seed=SEEDS, n=st.integers(0, 7), rates=st.sampled_from([(0.3, 0), (0, 0.3), (0.1, 0.2)]))
def test_noise(strategy, seed, n, rates):
    rng = random.Random(seed)
    truth = random_formula(rng, n)

    def flaky(x):
        verdict = truth(x) != (rng.random() < rates[not truth(x)])
        # On a side that can err, this hint is a lie, and must not count.
        if rates[verdict]:
            return witenum.Yes([]) if verdict else witenum.No(range(n))
        return verdict

    problem = problems.minimal(range(n), flaky, false_negative=rates[0], false_positive=rates[1])
    run = witenum.witnesses(problem, strategy=strategy, epsilon=1e-5)
    assert Counter(run) == Counter(minimal_sets(n, truth))


@each_strategy
@settings(max_examples=150)
@given(seed=SEEDS, n=st.integers(0, 7), up_to=UP_TO, held=HELD)
def test_any_test_at_all_when_nothing_is_inferred(strategy, seed, n, up_to, held):
    rng = random.Random(seed)
    share, holding = rng.choice([0.02, 0.1, 0.4]), rng.sample(range(n), min(n, held))
    true = {frozenset(each) for each in subsets(range(n), n) if rng.random() < share}
    problem = problems.minimal(
        range(n), true.__contains__, up_to, containing=holding, monotone=False
    )
    run = witenum.witnesses(problem, strategy=strategy)
    assert Counter(run) == Counter(minimal_sets(n, true.__contains__, up_to, holding))
    assert run.complete


@each_strategy
@given(seed=SEEDS, calls=st.integers(0, 60))
def test_complete_up_to_is_true_at_any_stop(strategy, seed, calls):
    truth = random_formula(random.Random(seed), 8)
    run = witenum.witnesses(problems.minimal(range(8), truth), strategy=strategy, max_calls=calls)
    found = set(run)
    assert found <= set(minimal_sets(8, truth))
    if run.complete_up_to is not None:
        assert set(minimal_sets(8, truth, run.complete_up_to)) <= found


def three_sizes(x):
    return 5 in x or {10, 20} <= x or {11, 21} <= x or {30, 31, 32} <= x


def test_exact_size_is_still_minimal():
    assert set(witenum.witnesses(problems.minimal(range(40), three_sizes, k=2))) == {
        (10, 20),
        (11, 21),
    }


@pytest.mark.parametrize(
    "blind", [lambda x: not x, lambda x: len(x) > 8, lambda x: hash(x) % 10 == 0]
)
def test_unknowns_that_can_be_got_around(blind):
    def test(x):
        return witenum.Unknown() if blind(x) and not three_sizes(x) else three_sizes(x)

    run = witenum.witnesses(problems.minimal(range(40), test, 3))
    assert (len(list(run)), run.complete) == (4, True)
    assert run.oracle_calls < 1800  # A fifth of brute force.


def test_an_element_that_always_crashes_spoils_only_its_own_sets():
    problem = problems.minimal(
        range(40), lambda x: 1 / (0 not in x) and three_sizes(x), 2, on_error="unknown"
    )
    run = witenum.witnesses(problem)
    assert sorted(run) == [(5,), (10, 20), (11, 21)]
    assert sorted(run.undecided) == [(0,), *((0, other) for other in range(1, 40) if other != 5)]
    assert (run.complete, run.complete_up_to) == (False, 0)
    assert run.oracle_calls < 200


def test_a_larger_size_first_repeats_the_questions_of_a_smaller():
    short, long = recording(three_sizes), recording(three_sizes)
    list(witenum.witnesses(problems.minimal(range(40), short, 2, audit=0), seed=3))
    list(witenum.witnesses(problems.minimal(range(40), long, 3, audit=0), seed=3))
    assert long.asked[: len(short.asked)] == short.asked


@pytest.mark.parametrize("seed", [0, 1])
def test_a_journal_is_built_on_with_any_seed(tmp_path, seed):
    short, long = recording(three_sizes), recording(three_sizes)
    list(witenum.witnesses(problems.minimal(range(40), short, 2), journal=tmp_path / "j"))
    run = witenum.witnesses(problems.minimal(range(40), long, 3), journal=tmp_path / "j", seed=seed)
    assert sorted(run) == [(5,), (10, 20), (11, 21), (30, 31, 32)]
    assert not set(short.asked) & set(long.asked)


@pytest.mark.parametrize("calls", [0, 7, 200])
def test_the_audit_takes_the_calls_that_it_is_given(calls):
    def cost(audit):
        run = witenum.witnesses(problems.minimal(range(40), three_sizes, 3, audit=audit))
        list(run)
        return run.oracle_calls

    assert cost(calls) - cost(0) == calls
    assert cost(None) - cost(0) == 60


def test_a_failed_audit_shows_the_sets_and_says_what_to_do():
    def masked(x):
        return {1, 2} <= x and 3 not in x

    run = witenum.witnesses(problems.minimal(range(30), masked, 2, audit=100))
    with pytest.raises(witenum.OracleError, match=r"isn't monotone.*monotone=False") as caught:
        list(run)
    yes, no = caught.value.sets
    assert (masked(yes), masked(no), yes < no, run.complete) == (True, False, True, False)


def test_a_false_hint_is_caught():
    problem = problems.minimal(range(9), lambda x: {1, 2} <= x and witenum.Yes([1]))
    with pytest.raises(witenum.OracleError, match="the test said"):
        list(witenum.witnesses(problem))
