"""On a real Dask scheduler and worker processes, which listen on the loopback address only."""

import json
import math
import os
import signal
import subprocess
import sys
import time
from collections import Counter
from contextlib import ExitStack

import networkx as nx
import pytest

import witenum
from tests.samples import KARATE, ROOT, pigeonhole
from tests.workloads.families import random_family
from witenum import problems
from witenum.cli.cluster import connect

# Dask leaves sockets to the garbage collector.
pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning"),
]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    from distributed import Client

    folder = tmp_path_factory.mktemp("dask")
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1"]
            command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            command += ["--scheduler-file", str(folder / "scheduler.json")]
            process = subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=ROOT)
            stack.callback(process.wait)
            stack.callback(process.kill)

        start("scheduler", "--port", "0")
        for _ in range(3):
            start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", str(folder))
        file = str(folder / "scheduler.json")
        with Client(scheduler_file=file, timeout=60, set_as_default=False) as connected:
            connected.wait_for_workers(3, timeout=60)
            yield connected


def test_the_problem_travels_once_and_repeats_are_real(client, tmp_path):
    def arrive():
        with (tmp_path / str(os.getpid())).open("a") as arrivals:
            arrivals.write("+")

    class Passport:
        def __reduce__(self):
            return arrive, ()

    def test(x, passport=Passport()):  # noqa: B008
        return {3, 4} <= x and os.urandom(1)[0] > 64

    problem = problems.from_oracle(range(12), 2, test, false_negative=0.3)
    assert list(witenum.witnesses(problem, executor=client.get_executor(), epsilon=1e-6)) == [
        (3, 4)
    ]
    assert {file.read_text() for file in tmp_path.iterdir()} == {"+"}


def test_parts(client):
    problem = problems.clique(nx.complete_graph(30), 4)
    listed = list(witenum.witnesses(problem, backend="sat", executor=client.get_executor()))
    assert len(listed) == len(set(listed)) == math.comb(30, 4)


def test_the_command_line(client, cli, tmp_path):
    flags = ["--scheduler", client.scheduler.address, "--report", tmp_path / "report"]
    assert cli("count", "clique", KARATE, "-k", 3, "--backend", "sat", *flags)[:2] == (0, "45\n")
    assert json.loads((tmp_path / "report").read_text())["complete"]


def test_a_closed_run_frees_the_workers(client):
    # The models with variable 1 are trivial, and the search among the others never ends.
    formula = [[1, *(v + 2 if v > 0 else v - 2 for v in clause)] for clause in pigeonhole(14)]
    problem = problems.from_cnf(formula, [1, 2], k=1)
    assert witenum.find(problem, backend="sat", executor=client.get_executor()) == (1,)
    while any(client.run(lambda dask_worker: dask_worker.state.executing_count).values()):
        time.sleep(0.05)


def test_a_worker_killed_in_mid_run(client):
    family = random_family(40, 2, 12)
    problem = problems.from_oracle(range(40), 2, lambda x: any(w <= x for w in family))
    run = witenum.witnesses(problem, executor=client.get_executor())
    listed = [next(run)]
    os.kill(next(iter(client.run(os.getpid).values())), signal.SIGKILL)
    listed += run
    assert Counter(map(frozenset, listed)) == Counter(family)
    assert len(client.nthreads()) == 2


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(witenum.InputError, match=r"\.\[dask\]"), connect("tcp://127.0.0.1:1"):
        pass
