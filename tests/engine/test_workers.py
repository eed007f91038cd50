import math
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import combinations

import networkx as nx
import psutil
import pytest

import witenum
from tests.samples import pigeonhole
from tests.workloads.families import hidden, random_family
from tests.workloads.rounds import Immediate
from witenum import problems
from witenum.engine.drivers import listing
from witenum.engine.workers import oracle_pool

pytestmark = pytest.mark.slow

GRAPH = nx.gnp_random_graph(40, 0.5, seed=1)
CLIQUES = Counter(tuple(sorted(c)) for c in nx.enumerate_all_cliques(GRAPH) if len(c) == 4)


def workers_of(process):
    return [each for each in process.children() if "black_box.process" in " ".join(each.cmdline())]


@pytest.fixture(autouse=True)
def no_worker_is_left():
    yield
    assert not workers_of(psutil.Process())
    assert not oracle_pool.local_runs


@pytest.fixture
def short_jobs(monkeypatch):
    monkeypatch.setattr(listing, "_ROWS_PER_JOB", 3)
    monkeypatch.setattr(listing, "_MOST_BUNDLES", 5)


def test_closures_run_in_processes_and_elements_keep_their_identity():
    universe, home = [object() for _ in range(30)], os.getpid()
    family = [frozenset(universe[3:5]), frozenset(universe[10:12])]
    problem = problems.from_oracle(
        universe, 2, lambda x: os.getpid() != home and any(w <= x for w in family)
    )
    assert Counter(map(frozenset, witenum.witnesses(problem, jobs=2))) == Counter(family)


@pytest.mark.usefixtures("short_jobs")
@pytest.mark.parametrize("backend", ["native", "sat"])
def test_parts_on_processes(backend):
    problem = problems.clique(GRAPH, 4)
    assert Counter(witenum.witnesses(problem, jobs=2, backend=backend)) == CLIQUES


@pytest.mark.usefixtures("short_jobs")
@pytest.mark.parametrize("kind", ["threads", "processes"])
def test_any_executor(kind):
    spawn = multiprocessing.get_context("spawn")
    family = random_family(40, 2, 9)
    with ThreadPoolExecutor(3) if kind == "threads" else ProcessPoolExecutor(2, spawn) as executor:
        run = witenum.witnesses(hidden(range(40), 2, family), executor=executor)
        assert Counter(map(frozenset, run)) == Counter(family)
        # A process pool sends a job to any worker, so listings are lost and start over.
        formula = problems.from_cnf([[1, 2], [12, -12]], k=4)
        expected = [c for c in combinations(range(1, 13), 4) if c[0] <= 2]
        assert sorted(witenum.witnesses(formula, executor=executor, backend="sat")) == expected
        assert int(witenum.count(formula, executor=executor, backend="sat")) == len(expected)


@pytest.mark.parametrize("counting", [False, True])
def test_a_listing_that_is_lost_again_and_again_repeats_nothing(monkeypatch, counting):
    class Forgetful(Immediate):
        def submit(self, function, run_id, *arguments):
            for slot in oracle_pool.local_runs[os.getpid(), run_id]._slots:
                slot.close()
            return super().submit(function, run_id, *arguments)

    monkeypatch.setattr(listing, "_ROWS_PER_JOB", 2)
    options = {"backend": "sat", "executor": Forgetful(), "jobs": 2}
    if counting:
        assert int(witenum.count(problems.clique(GRAPH, 4), **options)) == CLIQUES.total()
    else:
        assert Counter(witenum.witnesses(problems.clique(GRAPH, 4), **options)) == CLIQUES


@pytest.mark.parametrize("strategy", ["direct", "split", "brute"])
def test_max_calls_holds_with_jobs(strategy):
    options = {"backend": "sat", "strategy": strategy, "executor": Immediate(), "jobs": 4}
    run = witenum.witnesses(problems.clique(GRAPH, 4), max_calls=50, **options)
    assert set(run) <= set(CLIQUES)
    assert (run.oracle_calls, run.complete) == (50, False)


def test_a_dead_worker_is_replaced(tmp_path):
    def test(x):
        if len(x) < 10 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return {3, 4} <= x

    assert list(witenum.witnesses(problems.from_oracle(range(30), 2, test), jobs=2)) == [(3, 4)]
    assert (tmp_path / "died").exists()


def test_a_worker_killed_in_a_listing():
    run = witenum.witnesses(problems.clique(nx.complete_graph(40), 4), backend="sat", jobs=2)
    listed = [next(run)]
    for worker in workers_of(psutil.Process()):
        worker.kill()
    listed += run
    assert len(listed) == len(set(listed)) == math.comb(40, 4)


def test_a_question_that_keeps_killing_workers():
    with pytest.raises(witenum.OracleError, match="killed 3 workers") as caught:
        witenum.find(problems.from_oracle("ab", 1, lambda x: os._exit(1)), jobs=2)
    assert caught.value.sets == (frozenset("ab"),)


def test_errors_come_home_even_if_they_cannot_be_pickled():
    def test(x):
        raise ValueError("bad", threading.Lock())

    with pytest.raises(witenum.OracleError, match=r"ValueError.*bad"):
        witenum.find(problems.from_oracle("ab", 1, test), jobs=2)


def test_a_test_that_cannot_travel():
    lock = threading.Lock()
    with pytest.raises(witenum.InputError, match="can't be sent"):
        witenum.find(problems.from_oracle("ab", 1, lambda x: lock.locked()), jobs=2)


def test_a_timeout_ends_busy_workers():
    with pytest.raises(witenum.Incomplete):
        witenum.find(problems.from_oracle("ab", 1, lambda x: time.sleep(999)), jobs=2, timeout=1)
    with ThreadPoolExecutor(2) as threads, pytest.raises(witenum.Incomplete):
        witenum.find(problems.from_cnf(pigeonhole(14), [1], k=1), executor=threads, timeout=0.3)


def test_dropping_a_run_ends_its_workers():
    run = witenum.witnesses(problems.from_oracle(range(99), 1, bool), jobs=2)
    next(run)
    assert workers_of(psutil.Process())
    del run


@pytest.mark.parametrize("signal_number", [signal.SIGINT, signal.SIGKILL])
def test_workers_do_not_outlive_the_run(signal_number):
    code = """
import signal, time, witenum
signal.signal(signal.SIGINT, signal.default_int_handler)
def test(x):
    print(flush=True)
    time.sleep(999)
witenum.find(witenum.problems.from_oracle("ab", 1, test), jobs=2)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as process:
        process.stdout.readline()
        assert workers_of(psutil.Process(process.pid))
        process.send_signal(signal_number)
        # The pipe closes only when the last process that holds it is gone.
        assert process.communicate(timeout=30)[0] == b""


@pytest.mark.parametrize(("call_timeout", "advice"), [(None, "thread-safe$"), (5, "the test$")])
def test_threads_are_advised_only_where_they_need_no_pickle(call_timeout, advice):
    lock = threading.Lock()
    problem = problems.minimal(range(3), lambda _: lock.locked(), call_timeout=call_timeout)
    with pytest.raises(witenum.InputError, match=advice):
        witenum.find(problem, jobs=2)
