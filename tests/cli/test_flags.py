import json
import os
import shlex
import subprocess
import sys

import pytest

from tests.cli.test_progress import on_a_terminal, screen
from tests.samples import KARATE
from witenum.cli.parser import parse
from witenum.engine.options import OptionKeywords
from witenum.problems.catalog import CATALOG

WITENUM = [sys.executable, "-m", "witenum"]
NAMED = "c 1 tea\nc 2 milk\np cnf 3 2\n1 0\n2 3 0\n"


@pytest.mark.parametrize("name", CATALOG)
def test_each_problem_s_help_defines_it_and_has_an_example_that_parses(name, capsys):
    with pytest.raises(SystemExit):
        parse(["count", name, "--help"])
    help = capsys.readouterr().out
    assert CATALOG[name].summary in " ".join(help.split())
    arguments = parse(shlex.split(help.splitlines()[-1])[1:])
    assert set(OptionKeywords.__annotations__) - set(vars(arguments)) == {"executor"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("lsit clique FILE", "did you mean 'list'"),
        ("estimate clique FILE -k 3", "use 'count ... --approx 0.1'"),
        ("list independent_set FILE", "did you mean 'independent-set'"),
        ("list clique FILE --upto 3", "did you mean '--up-to'"),
        ("list clique FILE -k 3 --strategy meek", "did you mean 'meeks'"),
        ("list clique FILE -k 3 --backend nativ", "did you mean 'native'"),
        ("list clique FILE -k 3 --format dimacs", "did you mean 'dimacs-"),
        ("list clique FILE -k 3 --containing bob", "did you mean 'Bob'"),
        ("list clique FILE", "elements, --up-to for at most so many, or --any-size for any"),
        ("list clique FILE -k 1 --up-to 2", "-k or --up-to, not both"),
        ("list clique FILE -k 3 --max-calls -1", "--max-calls must be 0 or more"),
        ("list clique FILE -k 3 --epsilon 2", "--epsilon must be"),
        ("count clique FILE -k 3 --approx 2", "--approx must be"),
        ("list clique FILE -k 3 --report FILE", "would overwrite"),
        ("list motif FILE --colors a --motif b -k 3", "'-k' is not expected"),
    ],
)
def test_mistakes_are_named_in_the_command_s_words(cli, write, words, message):
    path = write("Ann Bob\n")
    status, out, err = cli(*(path if word == "FILE" else word for word in words.split()))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_size_is_optional_with_minimal(cli, write):
    lines = cli("list", "hitting-set", write("a b\nb c\n"), "--minimal").out
    assert lines == "b\na\tc\n"


def test_names(cli, write):
    flags = [write(NAMED), "-k", 2, "--names"]
    assert sorted(cli("list", "model", *flags).out.splitlines()) == ["tea\t3", "tea\tmilk"]
    assert cli("list", "model", *flags, "--containing", "milk", "--json").out == '["tea", "milk"]\n'
    assert "names no variable" in cli("list", "model", write("p cnf 1 0"), *flags[1:]).err


def test_explain(cli, write):
    path = write("1 3\n3 2\n")
    assert cli("list", "path", path, "-k", 3, "--explain").out in ("1\t3\t2\n", "2\t3\t1\n")
    flags = ["--pattern", write("hub a\nhub b\n", "pattern"), "--explain"]
    assert cli("find", "pattern", path, *flags).out.startswith("hub=3\ta=")
    assert json.loads(cli("find", "pattern", path, *flags, "--json").out)["hub"] == 3


@pytest.mark.slow
def test_an_estimate_states_its_chance_of_error(cli, write):
    flags = ["-k", 20, "--approx", 0.2, "--epsilon", 0.01]
    status, out, err = cli("count", "independent-set", write("p edge 60 0"), *flags)
    assert (status, out.split()[0]) == (0, "about")
    assert int(out.split()[1]) == pytest.approx(4191844505805495, rel=0.2)
    assert "; the chance of error is at most 0.01 (" in err


def test_find_prints_one_witness_from_a_full_journal(cli, tmp_path):
    flags = ["clique", KARATE, "-k", 3, "--journal", tmp_path / "journal"]
    assert cli("list", *flags).out.count("\n") == 45
    status, out, err = cli("find", *flags)
    assert (status, out.count("\n")) == (0, 1)
    assert err.startswith("1 vertex set; there may be more (0 oracle calls")


@pytest.mark.slow
def test_a_cluster(cli):
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 1, "processes": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(host="127.0.0.1", protocol="tcp", **settings) as cluster:
        flags = ["-k", 3, "--backend", "sat", "--scheduler", cluster.scheduler_address]
        assert cli("count", "clique", KARATE, *flags)[:2] == (0, "45\n")
        assert cluster.scheduler.n_tasks


def test_info_shows_names_as_text(cli, write):
    assert cli("info", write("[red]a \x1b[2Jb\n")).out.endswith("names: '[red]a', '\\x1b[2Jb'\n")


@pytest.mark.slow
def test_a_terminal_shows_progress_and_keeps_only_the_results(write):
    flags = [write("p edge 60 0"), "-k", "20", "--backend", "sat", "--timeout", "1"]
    sent = on_a_terminal([*WITENUM, "count", "independent-set", *flags])
    assert " found" in sent
    count, closing, _ = screen(sent)
    assert count.startswith("at least ")
    assert "stopped by --timeout" in closing


@pytest.mark.parametrize(
    ("line", "completions"),
    [
        ("witenum list cl", ["clique", "clique-or-independent-set"]),
        ("witenum list path x --in", ["--increasing", "--index", "--induced"]),
        ("witenum info x --format g", ["gcnf", "gexf", "gml", "graph6", "graphml"]),
    ],
)
def test_completion(tmp_path, line, completions):
    variables = {"_ARGCOMPLETE": "1", "COMP_LINE": line, "COMP_POINT": str(len(line))}
    variables["_ARGCOMPLETE_STDOUT_FILENAME"] = str(tmp_path / "completions")
    subprocess.run(WITENUM, env=os.environ | variables, check=True)
    assert sorted((tmp_path / "completions").read_text().split()) == completions


def test_a_conflict_is_explained_by_its_clauses(cli, write):
    flags = [write("c 1 tea\np cnf 2 4\n2 1 0\n1 2 -2 0\n-1 0\n-2 0\n"), "--names"]
    assert cli("list", "mus", *flags).out == "1\t3\t4\n"
    assert cli("list", "mus", *flags, "--explain").out == "2 tea\t-tea\t-2\n"


def test_a_report_never_overwrites_the_file_of_a_flag(cli, write):
    graph, shape = write("1 2\n2 3\n"), write("1 2\n", "shape")
    status, _, err = cli("count", "pattern", graph, "--pattern", shape, "--report", shape)
    assert (status, shape.read_text()) == (2, "1 2\n")
    assert "would overwrite" in err


@pytest.mark.parametrize("shape", ["a b x\nb c y\n", "a -> b\nb -> c\n"])
def test_advice_on_a_flag_s_file_says_that_no_flag_reaches_it(cli, write, shape):
    err = cli("count", "pattern", write("1 2\n2 3\n"), "--pattern", write(shape, "shape")).err
    assert "say --columns" in err
    assert "no flag reaches the file of --pattern" in err
