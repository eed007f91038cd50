"""`requires`: the test never gets an element without those that it requires."""

import random
import sys
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import witenum
from tests.strategies.test_large_minimal_sets import SEEDS, as_if_large, random_case
from tests.strategies.test_minimal import hinting, random_formula, recording, subsets
from tests.workloads.monotone_tests import vectorized
from witenum import problems
from witenum.cli import main


@settings(max_examples=200)
@given(seed=SEEDS, n=st.integers(1, 7))
def test_against_the_definition(seed, n):
    rng = random.Random(seed)
    pairs = [rng.choices(range(n), k=2) for _ in range(rng.randrange(n + 1))]
    trust = rng.choice([{}, {}, {}, {"monotone": False}, {"masking": [0]}, {"batch": 4}])
    plain, masked = random_formula(rng, n), random_formula(rng, n)

    def truth(x):
        return masked(x) if 0 in x and "batch" not in trust and trust else plain(x)

    def is_whole(x):
        return all(other in x for one, other in pairs if one in x)

    keywords, options, _ = random_case(rng, n, truth)
    yeses = [x for x in map(frozenset, subsets(range(n), n)) if is_whole(x) and truth(x)]
    expected = [
        tuple(sorted(x))
        for x in yeses
        if not any(other < x for other in yeses)
        and len(x) <= (n if keywords["up_to"] is None else keywords["up_to"])
        and x.issuperset(keywords["containing"])
        and x.isdisjoint(keywords["excluding"])
    ]
    test = recording(truth if trust else rng.choice([truth, hinting(truth, n, rng)]))
    box = vectorized(range(n), test) if "batch" in trust else test
    problem = problems.minimal(range(n), box, requires=pairs, **trust, **keywords)
    with as_if_large(rng):
        run = witenum.witnesses(problem, **options)
        assert (Counter(run), run.complete) == (Counter(expected), True)
    assert all(map(is_whole, test.asked))
    assert not any(each.intersection(keywords["excluding"]) for each in test.asked)


@pytest.mark.parametrize("order", ["size", "any"])
def test_a_history_of_commits_takes_about_a_bisection(order):
    history = {commit: [commit - 1] for commit in range(1, 200)}
    problem = problems.minimal(range(200), lambda x: 77 in x, requires=history, audit=0)
    run = witenum.witnesses(problem, order=order)
    assert (list(run), run.complete) == ([tuple(range(78))], True)
    assert run.oracle_calls <= 30


def test_a_journal_is_for_one_set_of_prerequisites(tmp_path):
    def first(requires):
        problem = problems.minimal("abc", lambda x: "b" in x, requires=requires)
        return witenum.find(problem, journal=tmp_path / "journal")

    assert first({"b": ["a"]}) == first([("b", "a")]) == ("a", "b")
    with pytest.raises(witenum.InputError, match="problem"):
        first({"b": ["c"]})


@pytest.mark.parametrize(
    ("requires", "message"),
    [
        ({"b": "a"}, r"write \['a'\]"),
        ({"b": ["z"]}, "'z' is not in the universe"),
        ({"z": ["a"]}, "'z' is not in the universe"),
        ([("a", "b", "c")], "pairs of an element"),
        ("ab", "pairs of an element"),
    ],
)
def test_bad_prerequisites(requires, message):
    with pytest.raises(witenum.InputError, match=message):
        problems.minimal("abc", bool, requires=requires)


def test_a_program_that_always_crashes_is_noticed():
    crash = [sys.executable, "-Sc", "raise SystemExit(1)", "{}"]
    with pytest.raises(witenum.OracleError, match="crashing"):
        witenum.find(problems.command("ab", crash, requires={"a": ["b"]}))


def test_the_flag_reads_a_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "upgrades").write_text("lib c\nzlib\nssl\n")
    (tmp_path / "needs").write_text("ssl\tlib c\n")
    (tmp_path / "t").write_text('case "$*" in "lib c"*ssl) exit 1;; *ssl) exit 9;; esac')
    assert main(["list", "command", "upgrades", "--run", "sh t {}", "--requires", "needs"]) == 0
    assert capsys.readouterr().out == "lib c\tssl\n"
