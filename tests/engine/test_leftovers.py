"""No worker, program or temporary folder outlives witenum, however it ends."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import witenum
from tests.problems.test_command import eventually, is_gone
from witenum import problems

# Each hangs in its first call, once it has noted its process and that of a child.
PROBLEMS = """
import os, subprocess, witenum
from witenum.problems import command, minimal

def test(x):
    child = subprocess.Popen(["sleep", "600"])
    with open("pids", "a") as pids:
        print(os.getpid(), child.pid, file=pids)
    sum(range(10**15))  # No Python code runs meanwhile.

program = ["sh", "-c", "sleep 600 & echo $$ $! >> pids; wait", "sh", "{file}"]
has_b = ["sh", "-c", "! grep -q b $0", "{file}"]
"""
RUNS = {
    "program": "witenum.find(command('ab', program))",
    "program on threads": "witenum.find(command('ab', program), jobs=2)",
    "verify program": "witenum.find(command('ab', has_b, verify=program))",
    "worker": "witenum.find(minimal('ab', test), jobs=2)",
    "call_timeout": "witenum.find(minimal('ab', test, call_timeout=600))",
    "call_timeout in a worker": "witenum.find(minimal('ab', test, call_timeout=600), jobs=2)",
}


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "temporary").mkdir()

    def started(*arguments, **variables):
        return subprocess.Popen(
            [sys.executable, *arguments],
            env=os.environ | {"TMPDIR": str(tmp_path / "temporary"), **variables},
            stderr=subprocess.PIPE,
            # A shell starts background jobs, such as a CI run, with these ignored.
            preexec_fn=lambda: [
                signal.signal(s, signal.SIG_DFL) for s in (signal.SIGINT, signal.SIGHUP)
            ],
        )

    return started


def noted_pids():
    return Path("pids").exists() and list(map(int, Path("pids").read_text().split()))


def assert_nothing_is_left():
    assert eventually(lambda: all(map(is_gone, noted_pids())))
    assert eventually(lambda: not list(Path("temporary").iterdir()))


@pytest.mark.slow
@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("name", ["SIGKILL", "SIGTERM", "SIGHUP", "SIGINT"])
def test_a_script_that_a_signal_ends(start, run, name):
    with start("-c", PROBLEMS + RUNS[run]) as process:
        assert eventually(noted_pids)
        everyone = [each.pid for each in psutil.Process(process.pid).children(recursive=True)]
        process.send_signal(signal.Signals[name])
        process.communicate()
    assert_nothing_is_left()
    assert eventually(lambda: all(map(is_gone, everyone)))


@pytest.mark.parametrize("name", ["SIGKILL", "SIGHUP"])
def test_the_command(start, write, name):
    run = "sh -c 'sleep 600 & echo $$ $! >> pids; wait' sh {file}"
    with start("-m", "witenum", "list", "command", write("a\nb\n"), "--run", run) as process:
        assert eventually(noted_pids)
        process.send_signal(signal.Signals[name])
    assert_nothing_is_left()


@pytest.mark.slow
@pytest.mark.parametrize(
    "problem",
    [
        "minimal('abc', lambda x: test(x) if x == {'c'} else x == {'b'}, 1, monotone=False)",
        "command('abc', ['sh', '-c', 'case $1 in b) exit 1;; c) sleep 600 & echo $$ $! >> pids; "
        "wait;; esac', 'sh', '{}', '{file}'], 1, monotone=False)",
    ],
    ids=["test", "program"],
)
def test_a_script_that_leaves_its_run_open_exits_at_once(start, problem):
    code = f"""
import time
run = witenum.witnesses({problem}, jobs=3)
assert next(run) == ("b",)
while not os.path.exists("pids"):
    time.sleep(0.01)
"""
    with start("-c", PROBLEMS + code) as process:
        assert (process.communicate()[1], process.returncode) == (b"", 0)
    assert_nothing_is_left()


@pytest.mark.slow
def test_workers_need_neither_psutil_nor_any_program(start):
    code = "import sys; sys.modules['psutil'] = None\n" + PROBLEMS
    code += "assert witenum.count(minimal('ab', bool), jobs=2).value == 2"
    with start("-c", code, PATH="") as process:
        assert (process.communicate()[1], process.returncode) == (b"", 0)


def test_a_run_that_ends_leaves_no_process():
    before = psutil.Process().children(recursive=True)
    assert witenum.find(problems.command("a", ["true", "{file}"])) is None
    assert witenum.find(problems.minimal("a", bool, call_timeout=60)) == ("a",)
    assert set(psutil.Process().children(recursive=True)) <= set(before)
