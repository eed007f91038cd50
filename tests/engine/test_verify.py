"""A `verify` that is stricter than the test never leaves a wrong list that looks complete."""

import random
from itertools import combinations

import pytest

import witenum
from witenum import problems


def test_containing_does_not_hide_what_verify_refutes():
    keywords = {"up_to": 2, "verify": lambda x: {"a", "b"} <= x, "containing": ["b"]}
    run = witenum.witnesses(problems.minimal("abc", lambda x: "a" in x, **keywords))
    assert (list(run), run.complete, run.undecided) == ([], False, [("a",)])


@pytest.mark.parametrize("monotone", [True, False])
def test_against_the_minimal_sets_of_verify(monotone):
    outcomes = set()
    for seed in range(150):
        rng = random.Random(seed)
        loose = [frozenset(rng.sample(range(6), rng.randint(1, 3))) for _ in range(3)]
        strict = [each | set(rng.sample(range(6), rng.choice([0, 0, 0, 1]))) for each in loose]
        held, top = set(rng.sample(range(6), rng.randint(0, 2))), rng.randint(2, 4)
        size = rng.choice(["k", "up_to"])
        truth = {
            each
            for k in ([top] if size == "k" else range(top + 1))
            for each in combinations(range(6), k)
            if set(each) in strict and held <= set(each)
            if not any(other < set(each) for other in strict)
        }
        problem = problems.minimal(
            range(6),
            lambda x, family=loose: any(each <= x for each in family),
            verify=lambda x, family=strict: any(each <= x for each in family),
            containing=held,
            monotone=monotone,
            **{size: top},
        )
        run = witenum.witnesses(problem, seed=seed)
        found = set(run)
        assert found == truth if run.complete else found <= truth, seed
        outcomes.add((run.complete, bool(found)))
    assert len(outcomes) == 4
