"""Every verb checks what was inferred, also when it ends early."""

from collections import Counter
from contextlib import suppress
from itertools import combinations

import pytest

import witenum
from tests.strategies.test_minimal import recording
from tests.workloads.monotone_tests import masked_single
from tests.workloads.rounds import Immediate
from witenum import problems
from witenum.cli import main


def ranked(problem, **options):
    """The masked element alone is best, at a cost that the bound on larger sets proves."""
    weights = dict.fromkeys(range(200), 1)
    return [witness for witness, _ in witenum.best(problem, minimize=weights, **options)]


# Each says whether the verb's result is right, for one single element and one pair.
VERBS = {
    "witnesses": lambda p, both, **o: list(witenum.witnesses(p, **o)) == both,
    "a limit": lambda p, both, **o: list(witenum.witnesses(p, limit=1, **o)) == both[:1],
    "find": lambda p, both, **o: witenum.find(p, **o) == both[0],
    "best": lambda p, both, **o: ranked(p, **o) == both,
    "the best one": lambda p, both, **o: ranked(p, limit=1, **o) == both[:1],
    "all optima": lambda p, both, **o: ranked(p, within=0, **o) == both[:1],
    "count": lambda p, both, **o: witenum.count(p, **o).value == 2,
    "count by": lambda p, both, **o: witenum.count_by(p, "size", **o) == {1: 1, 2: 1},
    "estimate": lambda p, both, **o: witenum.estimate(p, **o).value == 2,
    "sample": lambda p, both, **o: sorted(witenum.sample(p, 9, **o), key=len) == both,
}


@pytest.mark.parametrize("verb", VERBS)
def test_a_masked_element_is_found_or_its_mask_is_named(verb):
    outcomes = Counter()
    for seed in range(100 if verb == "witnesses" else 20):
        test, both, mask = masked_single(200, seed)
        options = {"jobs": 4, "executor": Immediate()} if seed % 5 == 4 else {}
        try:
            right = VERBS[verb](problems.minimal(range(200), test, 2), both, seed=seed, **options)
            outcomes["right" if right else "wrong"] += 1
        except witenum.OracleError as error:
            outcomes["named" if error.masking == (mask,) else "not named"] += 1
    assert set(outcomes) - {"right"} == {"named"}


@pytest.mark.parametrize("order", ["size", "any"])
@pytest.mark.parametrize("audit", [None, 0])
def test_no_innocent_element_is_shown_beside_a_masked_one(order, audit):
    for seed in range(30):
        test, both, _ = masked_single(600, seed)
        shown, problem = [], problems.minimal(range(600), test, 2, audit=audit)
        with suppress(witenum.OracleError):
            shown.extend(witenum.witnesses(problem, seed=seed, order=order))
        assert set(shown) <= set(both)


def test_the_find_command_prints_the_right_witness_or_fails(tmp_path, capsys):
    (tmp_path / "tests.txt").write_text("\n".join("abcdefghijklmnop"))
    script = 'case "$*" in *c*k*) exit 1;; *m*) exit 0;; *f*) exit 1;; esac'
    find = ["find", "command", str(tmp_path / "tests.txt"), "--run", f"sh -c '{script}' sh {{}}"]
    outcomes = set()
    for seed in range(6):
        status, said = main([*find, "--seed", str(seed)]), capsys.readouterr()
        outcomes.add((said.out, status == 0, "m masks f" in said.err))
    assert outcomes - {("f\n", True, False)} == {("", False, True)}


TRIPLES = [tuple(range(start, start + 3)) for start in range(0, 60, 3)]
FIRST_FIVE = {
    "witnesses": lambda p, **o: list(witenum.witnesses(p, **o))[:5],
    "find": lambda p, **o: [witenum.find(p, **o)],
    "weights": lambda p, **o: [
        each for each, _ in witenum.best(p, maximize={n: n for n in range(90)}, limit=5, **o)
    ],
    "a function": lambda p, **o: [each for each, _ in witenum.best(p, minimize=sum, **o)][:5],
    "sample": lambda p, **o: witenum.sample(p, 5, **o),
}


@pytest.mark.parametrize("verb", FIRST_FIVE)
@pytest.mark.parametrize(
    ("keywords", "jobs"),
    [({"up_to": 3}, 1), ({"k": 3}, 4), ({"up_to": 3, "masking": [0, 58]}, 1)],
)
@pytest.mark.slow
def test_the_first_witnesses_are_asked_without_each_element(verb, keywords, jobs):
    family = TRIPLES + [(each,) for each in range(80, 86) if "k" in keywords]
    test = recording(lambda x: any(x.issuperset(each) for each in family))
    problem = problems.minimal(range(90), test, audit=0, **keywords)
    first = FIRST_FIVE[verb](problem, jobs=jobs, executor=Immediate())
    assert len(set(first) & set(TRIPLES)) == (1 if verb == "find" else 5)
    assert {frozenset(pair) for each in first for pair in combinations(each, 2)} <= {*test.asked}


EARLY_ENDS = {
    "find": (lambda p: witenum.find(p) is not None, True),
    "a limit": (lambda p: len(list(witenum.witnesses(p, limit=3))), 3),
    "best": (lambda p: len(ranked(p, limit=3)), 3),
    "count at most": (lambda p: witenum.count(p, at_most=3).kind, "more-than"),
    "count to a limit": (lambda p: witenum.count(p, limit=3).kind, "at-least"),
}


@pytest.mark.parametrize("verb", EARLY_ENDS)
@pytest.mark.parametrize("make", [problems.minimal, problems.from_oracle])
def test_a_verb_that_ends_early_makes_one_audit(verb, make):
    calls = []
    for audit in 0, 25:
        test = recording(lambda x: any({each, each + 1} <= x for each in range(0, 20, 2)))
        result, expected = EARLY_ENDS[verb]
        assert result(make(range(200), test=test, k=2, audit=audit)) == expected
        calls.append(len(test.asked))
    assert calls[1] - calls[0] == 25


@pytest.mark.parametrize("verb", ["estimate", "sample"])
def test_drawing_ends_with_an_audit_too(verb):
    calls = []
    for audit in 0, 25:
        test = recording(lambda x: len({each % 2 for each in x}) == 2)
        problem = problems.from_oracle(range(300), 2, test, audit=audit)
        if verb == "estimate":
            assert witenum.estimate(problem, error=0.5).kind == "estimate"
        else:
            assert len(witenum.sample(problem, 50)) == 50
        calls.append(len(test.asked))
    assert calls[1] - calls[0] == 25


@pytest.mark.slow
def test_a_rough_count_ends_with_an_audit_too():
    calls = []
    for audit in 0, 25:
        test = recording(lambda x: len({each % 300 for each in x}) < len(x))
        problem = problems.from_oracle(range(3000), 2, test, audit=audit)
        count = witenum.estimate(problem, error=0.3, rough=True)
        assert count.kind == "rough"
        assert count.low <= 300 * 45 <= count.high
        calls.append(len(test.asked))
    assert calls[1] - calls[0] >= 25


def test_a_limit_during_the_audit_leaves_the_result_but_not_its_completeness():
    problem, unaudited = (
        problems.minimal(range(200), {4, 9}.issubset, 2, audit=n) for n in (50, 0)
    )
    run = witenum.witnesses(unaudited)
    assert list(run) == [(4, 9)]
    assert witenum.find(problem, max_calls=run.oracle_calls + 5) == (4, 9)
    best = witenum.best(
        problem, minimize=dict.fromkeys(range(200), 1), max_calls=run.oracle_calls + 5
    )
    assert (list(best), best.complete, best.stopped_by) == ([((4, 9), 2)], False, "max_calls")


def test_a_journal_does_not_turn_a_failed_find_into_an_answer(tmp_path):
    errors = 0
    for seed in range(5):
        test, both, _ = masked_single(200, seed)
        problem = problems.minimal(range(200), test, 2)
        for _ in range(2):
            try:
                assert witenum.find(problem, journal=tmp_path / str(seed)) == both[0]
            except witenum.OracleError:
                errors += 1
    assert errors
