"""The calls on tests with structure, beside those of the textbook methods."""

import random
from itertools import product

import pytest

import witenum
from benchmarks import textbook_calls
from tests.workloads.structured_tests import alike_pairs
from witenum import problems


@pytest.mark.parametrize(
    ("name", "peer"),
    [
        ("Two stretches of 15 in 2,000", "QuickXplain"),
        ("The smallest, from 4 groups of 8", "dualize, singly"),
        ("The smallest, from 5 groups of 8 among 100", "dualize, halves"),
        ("400 alike pairs of 700", "dualize, halves"),
    ],
)
def test_beside_the_best_textbook_method(name, peer):
    job = textbook_calls.TUNED_ON[name]
    costs, calls, _ = textbook_calls.ours(job, 0)
    their_costs, their_calls = textbook_calls.theirs(job, 0, textbook_calls.peers(job)[peer])
    assert costs == their_costs
    assert calls <= 1.3 * their_calls + 10


@pytest.mark.slow
@pytest.mark.parametrize("make", [problems.minimal, problems.from_oracle])
def test_learning_has_no_cliff_at_a_number_of_elements(make):
    """Single runs vary by a third either way."""
    calls = {500: 0, 2000: 0}
    for n, seed in product(calls, range(3)):
        universe, test = alike_pairs(random.Random(seed), n, [(10, 10)] * 4)
        run = witenum.witnesses(make(universe, test=test, k=2, audit=0), seed=seed)
        assert len(set(run)) == 400
        calls[n] += run.oracle_calls
    assert calls[2000] <= 1.5 * calls[500]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "is_untestable",
    [
        lambda x: 0 in x or 999 in x,
        lambda x: {0, 500} <= x,
        lambda x: 0 in x or (500 in x and 999 not in x),
    ],
)
def test_the_whole_universe_may_be_untestable(seed, is_untestable):
    cause = set(random.Random(seed).sample(range(1, 500), 20))
    problem = problems.minimal(
        range(1000), lambda x: witenum.Unknown() if is_untestable(x) else cause <= x, audit=0
    )
    assert set(witenum.find(problem, order="any", max_calls=400, seed=seed)) == cause


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_small_grown_nos_leave_the_calls_to_packing(seed):
    """Its minimal sets have seven elements or more, and no maximal no holds many triples."""
    rng = random.Random(seed)
    covered = [set(rng.sample(range(40), rng.randint(1, 8))) for _ in range(40)]
    problem = problems.minimal(
        range(40), lambda x: len(set().union(*(covered[e] for e in x))) >= 30, up_to=3, audit=0
    )
    run = witenum.witnesses(problem, seed=seed)
    assert (list(run), run.complete) == ([], True)
    assert run.oracle_calls < 900
