import json
import math
import signal
import subprocess
import sys
from decimal import Decimal
from importlib.metadata import version
from itertools import combinations

import numpy as np
import pytest

import witenum
from tests.samples import INSTANCES, KARATE
from witenum.cli.lines import Lines

WITENUM = [sys.executable, "-m", "witenum"]
K60 = "p edge 60 1770\n" + "".join(f"e {u} {v}\n" for u, v in combinations(range(1, 61), 2))


@pytest.mark.parametrize("backend", ["native", "sat"])
def test_list(cli, backend):
    status, out, err = cli("list", "clique", KARATE, "-k", 5, "--backend", backend)
    assert (status, sorted(out.splitlines())) == (0, ["1\t2\t3\t4\t14", "1\t2\t3\t4\t8"])
    assert err.startswith("2 vertex sets; that is all of them (")
    assert err.count("\n") == 1


def test_json_and_quiet(cli):
    _, out, err = cli("list", "clique", KARATE, "-k", 5, "--json", "--quiet")
    assert sorted(map(json.loads, out.splitlines())) == [[1, 2, 3, 4, 8], [1, 2, 3, 4, 14]]
    assert err == ""
    counted = json.loads(cli("count", "clique", KARATE, "-k", 5, "--json").out)
    assert counted == {"value": 2, "kind": "exact", "epsilon": 0, "low": 2, "high": 2}


@pytest.mark.parametrize(
    ("verb", "flags", "status", "out", "closing"),
    [
        ("count", "-k 3", 0, "45\n", "that is all of them"),
        ("count", "-k 3 --at-most 10", 0, "more than 10\n", "more than 10 vertex sets"),
        ("count", "-k 3 --limit 12", 0, "at least 12\n", "stopped by --limit"),
        ("count", "-k 3 --max-calls 0", 3, "at least 0\n", "stopped by --max-calls"),
        ("list", "-k 3 --timeout 0", 3, "", "stopped by --timeout"),
        ("list", "-k 9", 0, "", "there are none"),
        ("find", "-k 5 --containing 8", 0, "1\t2\t3\t4\t8\n", "1 vertex set;"),
        ("find", "-k 9", 1, "", "there are none"),
        ("find", "-k 3 --max-calls 0", 3, "", "stopped by --max-calls"),
        ("list", "", 2, "", "-k"),
        ("list", "-k -1", 2, "", "0 or more"),
        ("list", "-k 3 --backend z3", 2, "", "native, sat"),
        ("list", "-k 3 --containing 99", 2, "", "99"),
        ("list", "-k 3 --report /no/such/folder", 2, "", "/no/such/folder"),
    ],
)
def test_statuses(cli, verb, flags, status, out, closing):
    outcome = cli(verb, "clique", KARATE, *flags.split())
    assert outcome[:2] == (status, out)
    assert closing in outcome.err
    assert outcome.err.count("\n") == 1


def test_the_empty_witness_is_an_empty_line(cli):
    assert cli("find", "model", INSTANCES / "no-two-in-a-row.cnf", "-k", 0)[:2] == (0, "\n")


def test_version():
    said = subprocess.check_output([*WITENUM, "--version"], text=True)
    assert said == f"witenum {witenum.__version__}\n" == f"witenum {version('witenum')}\n"


def test_info(cli):
    assert (
        cli("info", KARATE).out == "format: dimacs-graph\nvertices: 34\nedges: 78\ndirected: no\n"
    )
    facts = json.loads(cli("info", INSTANCES / "no-two-in-a-row.cnf", "--json").out)
    assert facts == {"format": "dimacs-cnf", "variables": 10, "clauses": 9}


def test_a_missing_file(cli):
    assert cli("info", "no\nfile") == (
        2,
        "",
        "no\\nfile: can't be read: No such file or directory\n",
    )


def test_report(cli, tmp_path):
    cli("list", "clique", KARATE, "-k", 3, "--limit", 4, "--report", tmp_path / "report")
    report = json.loads((tmp_path / "report").read_text())
    assert report.pop("seconds") >= report.pop("seconds_in_test") > 0
    assert report == {
        "complete": False,
        "complete_up_to": None,
        "found": 4,
        "oracle_calls": 1,
        "undecided": [],
        "reasons": [],
        "strategy": "direct",
        "backend": "native",
        "method": "direct",
        "stopped_by": "limit",
        "epsilon": 0,
        "assumes_monotone": False,
    }


@pytest.mark.parametrize("long", ["x", "x" * 100])
@pytest.mark.parametrize("container", [list, np.array])
def test_names_cannot_break_a_line(container, long):
    names, rows = ["a\tb", "\x1b[0m\0", "é", long], container([(0, 1), (2, 3)])
    assert Lines(names, as_json=False).format(rows).decode() == f"a\\tb\t\\x1b[0m\\x00\né\t{long}\n"
    lines = Lines(names, as_json=True).format(rows).splitlines()
    assert list(map(json.loads, lines)) == [names[:2], names[2:]]


def test_standard_input():
    command = [*WITENUM, "count", "model", "-", "-k", "1"]
    assert subprocess.check_output(command, input=b"p cnf 3 1\n1 2 0\n") == b"2\n"


def test_a_closed_pipe_ends_it_quietly(write):
    command = [*WITENUM, "list", "clique", write(K60), "-k", "20"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().count(b"\t") == 19
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
@pytest.mark.slow
def test_a_signal_ends_it_cleanly(write, stop, status):
    with subprocess.Popen(
        [*WITENUM, "list", "clique", write(K60), "-k", "20", "--backend", "sat"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A shell starts background jobs, such as a CI run, with the signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        process.send_signal(stop)
        _, err = process.communicate()
    assert (process.returncode, err.count(b"\n")) == (status, 1)
    assert b"interrupted" in err


def test_start_up_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "witenum", "list", "clique", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "witenum.cli" in loaded
    assert loaded.isdisjoint({"networkx", "numba", "numpy", "ortools", "pysat", "rich"})


def test_a_small_graph_loads_no_more_than_numpy():
    command = [sys.executable, "-X", "importtime", "-m", "witenum", "list", "clique", KARATE, "-k3"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert loaded.isdisjoint({"networkx", "numba", "ortools", "pysat", "rich"})


def test_count_by(cli, write):
    assert (
        cli("count", "clique", KARATE, "--up-to", 4, "--by", "size").out
        == "1\t34\n2\t78\n3\t45\n4\t11\n"
    )
    path = write("a,b\nb,c\nc,a\nc,d\n")
    status, out, err = cli("count", "clique", path, "-k", 3, "--by", "element", "--json")
    assert [json.loads(line) for line in out.splitlines()] == [
        ["a", 1],
        ["b", 1],
        ["c", 1],
        ["d", 0],
    ]
    assert (status, err.partition(" (")[0]) == (0, "1 vertex set; that is all of them")


def test_sample(cli):
    everything = cli("list", "clique", KARATE, "-k", 3).out.splitlines()
    status, out, err = cli("sample", "clique", KARATE, "-k", 3, "-n", 5, "--seed", 1)
    assert (status, len(set(out.splitlines()) & set(everything))) == (0, 5)
    assert err.startswith("5 vertex sets, drawn at random from 45 (")
    again = [cli("sample", "clique", KARATE, "-k", 3, "-n", 5, "--seed", s).out for s in (1, 2)]
    assert again[0] == out != again[1]
    assert sorted(cli("sample", "clique", KARATE, "-k", 3, "-n", 99).out.splitlines()) == sorted(
        everything
    )


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("sample -n 5 --max-calls 0", 3, "stopped by --max-calls"),
        ("sample -n 5 --limit 9", 3, "stopped by --limit"),
        ("count --by size --timeout 0", 3, "stopped by --timeout"),
        ("sample", 2, "-n"),
        ("sample -n -1", 2, "-n must be 0 or more"),
        ("count --rough", 2, "give --approx"),
        ("count --by size --approx 0.1", 2, "exact counts"),
        ("count --by size --guarantee each", 2, "may miss witnesses"),
    ],
)
def test_a_sample_or_counts_are_printed_whole_or_not_at_all(cli, words, status, message):
    verb, *flags = words.split()
    outcome = cli(verb, "clique", KARATE, "-k", 3, *flags)
    assert outcome[:2] == (status, "")
    assert message in outcome.err


def test_an_estimate_s_interval_is_in_the_closing_line(cli, write):
    _, out, err = cli("count", "clique", write(K60), "-k", 12, "--approx", 0.1, "--json")
    count = json.loads(out)
    assert count["low"] < count["value"] == count["high"] == math.comb(60, 12)
    assert f"; from {count['low']:,} to {count['high']:,}; the chance of error is" in err


@pytest.mark.slow
def test_a_count_of_any_length_is_printed(cli, write):
    words = "count", "independent-set", write("p edge 16000 0"), "-k", 8000, "--approx", 0.9
    status, out, err = cli(*words, "--json")
    assert (status, json.loads(out, parse_int=Decimal)["value"]) == (0, math.comb(16000, 8000))
    assert len(err) > 3 * 4300


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ("h 1 2 0\n1 -1 0\n1 -2 0\n", {"clauses": 3, "soft_clauses": 2}),
        ("p hs 3 0\n", {"sets": 0, "elements": 3}),
    ],
)
def test_info_counts_soft_clauses_and_declared_elements(cli, write, text, facts):
    assert json.loads(cli("info", write(text), "--json").out).items() >= facts.items()
