"""What the command says of a run whose test is a program."""

import json

import pytest

# It exits 1, which is a yes, if it gets both a and b.
CLASH = """sh -c 'case " $* " in *" a b "*) exit 1;; esac' sh {}"""


@pytest.fixture
def run(cli, write):
    return lambda *flags: cli("list", "command", write("a\nb\nc\n"), *flags)


def test_trust_in_the_test_is_stated(run):
    status, out, err = run("--run", CLASH)
    assert (status, out) == (0, "a\tb\n")
    assert "; complete if the test is monotone (" in err
    assert "; that is all of them (" in run("--run", CLASH, "--not-monotone").err


def test_a_flaky_test_s_cost_and_chance_of_error_are_stated(run):
    first, last = run("--run", CLASH, "--false-negative", 0.01).err.splitlines()
    assert first == "note: the test is flaky, so an answer may cost about 4 runs"
    assert "; the chance of error is at most 0.001 (" in last


def test_undecided_sets_make_it_incomplete(run, tmp_path):
    flags = ["--run", CLASH.replace("exit 1", "exit 9"), "--unknown", 9]
    status, out, err = run(*flags, "--report", tmp_path / "report")
    assert (status, out) == (3, "")
    assert " undecided (" in err
    assert "), so there may be more" in err
    assert "% of it in the test" in err
    assert ["a", "b"] in json.loads((tmp_path / "report").read_text())["undecided"]
