"""`masking="auto"`: the run traces the masking elements, and goes on."""

import random

import pytest

import witenum
from tests.strategies.test_minimal import recording
from tests.workloads.monotone_tests import masked_single
from witenum import problems
from witenum.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:.* is taken as masking")


@pytest.mark.parametrize("up_to", [2, None])
def test_a_cleaner_is_found_and_named(up_to):
    problem = problems.minimal(range(200), lambda x: 7 in x and 150 not in x, up_to, masking="auto")
    run = witenum.witnesses(problem)
    with pytest.warns(UserWarning, match="150. can turn a yes into a no"):
        assert list(run) == [(7,)]
    assert (run.masking, run.complete) == ((150,), True)


@pytest.mark.parametrize("seed", range(6))
def test_each_verb_waits_for_the_audit(seed):
    test, expected, _ = masked_single(200, seed)
    problem = problems.minimal(range(200), test, 2, masking="auto")
    assert list(witenum.witnesses(problem, seed=seed)) == expected
    assert witenum.find(problem, seed=seed) == expected[0]
    assert witenum.count(problem, seed=seed).value == 2
    assert list(witenum.best(problem, minimize=len, limit=1, seed=seed)) == [(expected[0], 1)]


@pytest.mark.parametrize("seed", range(4))
def test_several_cleaners(seed):
    one, other, *cleaners = random.Random(seed).sample(range(60), 5)

    def test(x):
        return (one in x and x.isdisjoint(cleaners[:2])) or (other in x and cleaners[2] not in x)

    run = witenum.witnesses(problems.minimal(range(60), test, 2, masking="auto"))
    assert set(run) == {(one,), (other,)}
    assert set(run.masking) <= set(cleaners)


def test_the_answers_so_far_are_kept():
    test = recording(masked_single(200, 0)[0])
    list(witenum.witnesses(problems.minimal(range(200), test, 2, masking="auto")))
    assert len(test.asked) - len(set(test.asked)) <= 10  # Tracing asks a few again.


def test_nothing_is_shown_before_the_audit_has_passed(tmp_path):
    test, expected, _ = masked_single(200, 0)
    problem = problems.minimal(range(200), test, 2, masking="auto")
    whole = witenum.witnesses(problem)
    list(whole)
    stopped = witenum.witnesses(problem, max_calls=whole.oracle_calls - 1, journal=tmp_path / "j")
    assert (list(stopped), stopped.complete_up_to) == ([], None)
    resumed = witenum.witnesses(problem, journal=tmp_path / "j")
    assert list(resumed) == expected
    assert resumed.oracle_calls <= 5


def test_what_can_not_go_with_it(tmp_path, capsys):
    with pytest.raises(witenum.InputError, match="for minimal and command"):
        problems.from_oracle(range(5), 2, bool, masking="auto")
    (file := tmp_path / "tests").write_text("a\nb\n")
    flags = ["--run", "true {}", "--auto-masking", "--masking", "a"]
    assert main(["list", "command", str(file), *flags]) == 2
    assert "--auto-masking or --masking" in capsys.readouterr().err
