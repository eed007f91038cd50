"""`learning` only chooses questions, so the list must be right whatever it guesses."""

import random
from collections import Counter
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import witenum
from tests.strategies.test_minimal import (
    HELD,
    SEEDS,
    hinting,
    minimal_sets,
    random_formula,
    recording,
    subsets,
)
from tests.workloads.rounds import Immediate
from witenum import problems
from witenum.strategies.split.learning import Resemblance


@settings(max_examples=60)
@given(
    seed=SEEDS,
    n=st.integers(1, 9),
    held=HELD,
    jobs=st.sampled_from([1, 4]),
    hints=st.booleans(),
    blind=st.sampled_from([0, 0, 0.05]),
    most=st.integers(3, 9),
    one_size=st.booleans(),
)
def test_from_the_first_question(seed, n, held, jobs, hints, blind, most, one_size):
    rng = random.Random(seed)
    truth, holding = random_formula(rng, n), rng.sample(range(n), min(n, held))
    if one_size:
        family = [set(each) for each in combinations(range(n), 3) if rng.random() < 0.1]
        truth = lambda x: any(each <= x for each in family)  # noqa: E731
    unknown = {frozenset(each) for each in subsets(range(n), n) if rng.random() < blind}
    answer = hinting(truth, n, rng) if hints else truth
    test = recording(lambda x: witenum.Unknown() if x in unknown else answer(x))
    make = problems.from_oracle if one_size else problems.minimal
    size = {"k": 3} if one_size else {"up_to": 3}
    problem = make(range(n), test=test, containing=holding, max_question=most, **size)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Resemblance, "shown", True)
        run = witenum.witnesses(problem, seed=seed, jobs=jobs, executor=Immediate())
        found = list(run)
    expected = minimal_sets(n, truth, 3, holding)
    assert len(set(found + run.undecided)) == len(found + run.undecided)
    assert set(found) <= set(expected) <= set(found + run.undecided)
    assert run.complete or unknown
    assert set(map(frozenset, found)) <= set(test.asked)
    assert max(map(len, test.asked), default=0) <= most


# Parts in series stand in for each other, but for one pair, and one triple is like no other.
PAIRS = [set(each) for each in product(range(5), range(5, 10)) if each != (2, 7)]
TRIPLES = [{0, 10, 20}, *map(set, product(range(10, 13), range(13, 16), range(16, 19)))]


def in_series(x):
    return any(each <= x for each in PAIRS + TRIPLES)


def test_a_likely_guess_is_not_taken_for_an_answer():
    run = witenum.witnesses(problems.minimal(range(24), in_series, 3, audit=0))
    assert Counter(run) == Counter(tuple(sorted(each)) for each in PAIRS + TRIPLES)
    assert run.oracle_calls <= 400


@pytest.mark.parametrize("jobs", [1, 4])
def test_a_larger_size_retraces_the_journal_of_a_smaller(tmp_path, jobs):
    def asked(up_to, **options):
        test = recording(in_series)
        problem = problems.minimal(range(24), test, up_to, audit=0)
        list(witenum.witnesses(problem, jobs=jobs, executor=Immediate(), **options))
        return test.asked

    whole, journal = asked(3), tmp_path / "journal"
    pieces = asked(2, journal=journal) + asked(3, journal=journal, max_calls=60)
    assert pieces + asked(3, journal=journal) == whole


@pytest.mark.parametrize(("odd", "message"), [({20}, "fewer than k"), ({20, 21, 22}, "no witness")])
def test_a_witness_of_another_size_is_still_an_error(monkeypatch, odd, message):
    monkeypatch.setattr(Resemblance, "shown", True)
    problem = problems.from_oracle(range(24), 2, lambda x: any(w <= x for w in [*PAIRS, odd]))
    for seed in range(3):
        with pytest.raises(witenum.OracleError, match=message):
            list(witenum.witnesses(problem, seed=seed))
