import json
import random
import resource
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from ortools.sat.python import cp_model

import witenum
from tests.samples import ROOT
from tests.workloads.families import random_family
from tests.workloads.rounds import Immediate
from witenum import problems
from witenum.engine import journal as journal_module
from witenum.engine.journal.identity import identity_of
from witenum.engine.options import Options
from witenum.problems.problem import definition_of
from witenum_oracles.constraints.cpsat.user_model import UserModel

FAMILY = random_family(60, 3, 12)
EXPECTED = Counter(tuple(sorted(witness)) for witness in FAMILY)
KARATE = nx.karate_club_graph()
TRIANGLES = Counter(tuple(sorted(c)) for c in nx.enumerate_all_cliques(KARATE) if len(c) == 3)
VERSION_1 = Path(__file__).parent / "journals"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "journal.db"


def recording(asked, **keywords):
    def test(x):
        asked.append(x)
        return any(witness <= x for witness in FAMILY)

    return problems.from_oracle(range(60), 3, test, **keywords)


def in_installments(problem, expected, **options):
    """Run again and again until it is complete; return all the calls made."""
    calls = 0
    for _ in range(500):
        run = witenum.witnesses(problem, **options)
        listed = Counter(run)
        assert listed <= expected
        calls += run.oracle_calls
        if run.complete:
            assert listed == expected
            return calls
    pytest.fail("it makes no progress")


@pytest.mark.parametrize("jobs", [1, 5])
def test_installments_ask_what_one_run_asks(path, jobs):
    whole, pieces = [], []
    options = {"jobs": jobs, "executor": Immediate()}
    list(witenum.witnesses(recording(whole), **options))
    in_installments(recording(pieces), EXPECTED, journal=path, max_calls=17, **options)
    assert pieces == whole


def test_another_seed_or_width_keeps_the_knowledge(path):
    whole = in_installments(recording([]), EXPECTED)
    list(witenum.witnesses(recording([]), journal=path, max_calls=whole * 3 // 4))
    assert in_installments(recording([]), EXPECTED, journal=path, seed=1) < whole / 2


@pytest.mark.parametrize("route", [{}, {"backend": "sat"}, {"strategy": "split"}], ids=str)
def test_limit_counts_new_witnesses_and_a_finished_journal_makes_no_call(path, route):
    problem = problems.clique(KARATE, 3)
    sizes = [len(set(witenum.witnesses(problem, journal=path, limit=20, **route))) for _ in "abc"]
    assert sizes == [20, 40, 45]
    run = witenum.witnesses(problem, journal=path, max_calls=0)
    assert (Counter(run), run.complete) == (TRIANGLES, True)
    assert int(witenum.count(problem, journal=path, max_calls=0)) == 45


def test_parts_are_ticked_off(path):
    problem = problems.clique(nx.gnp_random_graph(40, 0.3, seed=1), 3)
    expected = Counter(witenum.witnesses(problem))
    whole = in_installments(problem, expected, backend="sat")
    assert (
        in_installments(problem, expected, backend="sat", journal=path, max_calls=40) < 1.3 * whole
    )


def test_a_count_goes_on_and_a_list_can_follow(path):
    problem = problems.clique(KARATE, 3)
    counts = [witenum.count(problem, backend="sat", journal=path, max_calls=15) for _ in range(9)]
    assert (counts[0].kind, counts[-1]) == ("at-least", witenum.Count(45, "exact"))
    assert Counter(witenum.witnesses(problem, journal=path)) == TRIANGLES


def test_other_code_or_another_route_repeats_no_witness(path, monkeypatch):
    problem = problems.clique(KARATE, 3)
    list(witenum.witnesses(problem, journal=path, backend="sat", limit=10))
    monkeypatch.setattr(journal_module, "code_digest", lambda: "a later release")
    list(witenum.witnesses(problem, journal=path, backend="sat", limit=10))
    list(witenum.witnesses(problem, journal=path, strategy="brute", limit=10))
    assert Counter(witenum.witnesses(problem, journal=path)) == TRIANGLES


@pytest.mark.parametrize("minimal", [False, True])
def test_a_larger_size_reuses_the_smaller(path, minimal):
    def covers(**size):
        return problems.from_cnf([[1, 2], [2, 3], [3, 4], [4, 5]], minimal=minimal, **size)

    smaller = in_installments(covers(up_to=2), Counter([(2, 4)]), journal=path)
    for size in ({"up_to": 3}, {"k": 3}):
        whole = witenum.witnesses(covers(**size))
        rest = in_installments(covers(**size), Counter(whole), journal=path)
        assert rest == (whole.oracle_calls - smaller if "up_to" in size else 0)


def test_a_flaky_test_in_installments(path):
    rng = random.Random(1)
    problem = problems.from_oracle(
        range(60),
        3,
        lambda x: any(w <= x for w in FAMILY) and rng.random() > 0.3,
        false_negative=0.3,
    )
    assert in_installments(problem, EXPECTED, journal=path, max_calls=100) > 100
    assert witenum.count(problem, journal=path, max_calls=0) == witenum.Count(12, "exact", 0.001)


def test_unknowns_are_asked_again(path):
    silent = problems.from_oracle("abc", 1, lambda x: witenum.Unknown() if "a" in x else "b" in x)
    run = witenum.witnesses(silent, journal=path)
    assert (list(run), run.undecided) == ([("b",)], [("a",)])
    mended = problems.from_oracle("abc", 1, lambda x: x != {"c"} and bool(x))
    in_installments(mended, Counter([("a",), ("b",)]), journal=path)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (problems.clique(nx.complete_graph(34), 3), {}, "another problem"),
        (problems.clique(KARATE, 3, containing=[0]), {}, "another problem"),
        (problems.clique(nx.complete_graph(35), 3), {}, "another universe"),
        (problems.clique(KARATE, 3), {"epsilon": 0.1}, "another epsilon"),
        (problems.clique(KARATE, 3), {"journal_key": "v2"}, "another journal_key"),
    ],
)
def test_another_problem_is_refused(path, problem, options, message):
    witenum.count(problems.clique(KARATE, 3), journal=path)
    before = path.read_bytes()
    with pytest.raises(witenum.InputError, match=message):
        witenum.count(problem, journal=path, **options)
    assert path.read_bytes() == before


@pytest.mark.parametrize("content", [b"x", b"my thesis\n" * 999, None])
def test_another_file_is_refused(path, content):
    if content:
        path.write_bytes(content)
    else:
        with closing(sqlite3.connect(path)) as database:
            database.execute("CREATE TABLE mine (x)")
    before = path.read_bytes()
    with pytest.raises(witenum.InputError, match="no witenum journal"):
        witenum.count(problems.clique(KARATE, 3), journal=path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_a_later_format_and_a_missing_folder(path):
    witenum.count(problems.clique(KARATE, 3), journal=path)
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")
    for where, message in [(path, "format version 99"), (path / "below", "can't be used")]:
        with pytest.raises(witenum.InputError, match=message):
            witenum.count(problems.clique(KARATE, 3), journal=where)


def test_in_use(path):
    problem = problems.clique(KARATE, 3)
    with witenum.witnesses(problem, journal=path) as run:
        next(run)
        with pytest.raises(witenum.InputError, match="in use"):
            witenum.count(problem, journal=path)
    assert int(witenum.count(problem, journal=path)) == 45


def test_a_full_disk_loses_nothing(path):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    asked = []
    resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, limits[1]))
    try:
        with pytest.raises(witenum.InputError, match="make room"):
            list(witenum.witnesses(recording(asked), journal=path))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert len(asked) > 10
    in_installments(recording(asked), EXPECTED, journal=path)
    assert len(asked) == in_installments(recording([]), EXPECTED) + 1


def test_elements_without_a_name_are_refused(path):
    with pytest.raises(witenum.InputError, match="__repr__"):
        witenum.find(problems.from_oracle([object(), object()], 1, bool), journal=path)


def version_1_runs():
    """What made the files in `journals`: each of these, stopped by `limit=5`."""
    return {
        "asked.db": (recording([]), EXPECTED),
        "listed.db": (problems.clique(KARATE, 3), TRIANGLES),
    }


@pytest.mark.parametrize("name", version_1_runs())
def test_version_1_opens_whole(path, name):
    problem, expected = version_1_runs()[name]
    shutil.copy(VERSION_1 / name, path)
    assert len(list(witenum.witnesses(problem, journal=path, max_calls=0))) >= 5
    calls = in_installments(problem, expected, journal=path)
    if name == "asked.db":
        assert calls < 0.8 * in_installments(problem, expected)


def test_version_1_witnesses_come_from_the_file(path):
    """Another release cuts a listing anew, so this shows in the limit, and not in the calls."""
    shutil.copy(VERSION_1 / "listed.db", path)
    problem = problems.clique(KARATE, 3)
    stored = list(witenum.witnesses(problem, journal=path, max_calls=0))
    more = list(witenum.witnesses(problem, journal=path, limit=7))
    assert (len(stored), more[:5], len(set(more))) == (5, stored, 12)


VICTIM = """
import os, sys, time, witenum
from concurrent.futures import ThreadPoolExecutor
from tests.workloads.families import random_family
kind, journal, log = sys.argv[1:]
family, calls = random_family(200, 3, 60), os.open(log, os.O_WRONLY | os.O_APPEND | os.O_CREAT)

def test(x):
    os.write(calls, b"%d\\n" % hash(x))
    time.sleep(0.001)
    return any(witness <= x for witness in family)

problem, options = witenum.problems.from_oracle(range(200), 3, test), {}
if kind == "threads":
    options = {"executor": ThreadPoolExecutor(3)}
if kind == "parts":
    from witenum_oracles.constraints.model_oracle import ModelOracle

    def logged(oracle, part, steps=ModelOracle.steps, **options):
        os.write(calls, b"%d\\n" % part)
        return steps(oracle, part, **options)

    ModelOracle.steps = logged
    problem, options = witenum.problems.from_cnf([[32, -32]], k=3), {"backend": "sat"}
run = witenum.witnesses(problem, journal=journal, **options)
print("ready", flush=True)
for witness in run:
    print(*witness, flush=True)
assert run.complete
"""


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "in_flight"), [("alone", 1), ("threads", 3), ("parts", 1)])
def test_fifty_kills_and_more(path, tmp_path, kind, in_flight):
    """Seventeen kills of each kind, each at a random moment of a run that wasn't over."""
    rng, kills, log = random.Random(1), 0, tmp_path / "calls"
    command = [sys.executable, "-c", VICTIM, kind, path, log]
    expected = combinations(range(1, 33), 3) if kind == "parts" else random_family(200, 3, 60)
    expected = Counter(" ".join(map(str, sorted(witness))) for witness in expected)
    while kills < 17:
        for leftover in tmp_path.iterdir():
            leftover.unlink()
        these_kills = 0
        while True:
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as process:
                process.stdout.readline()
                if kills < 17:
                    time.sleep(rng.uniform(0, 0.25))
                    process.kill()
                lines = process.stdout.read().split("\n")[:-1]
            if process.returncode != -signal.SIGKILL:
                break
            kills, these_kills = kills + 1, these_kills + 1
            assert Counter(lines) <= expected
        assert (process.returncode, Counter(lines)) == (0, expected)
        asked = log.read_text().split()
        assert len(set(asked)) >= 32
        repeated = len(asked) - len(set(asked))
        # Several searchers start on the whole universe at once.
        assert repeated <= these_kills * in_flight + (10 if kind == "threads" else 0)


def one_of_each_problem():
    graph, clauses = nx.bull_graph(), [[1, -2], [2], [-1]]
    spec = witenum.Spec(["a", ("b", 1), 2.5, None], k=1)
    spec.require(spec["a"] | (spec.sum({"a": 0.5, None: 2}) >= spec.new_int(0, 3)))
    model = cp_model.CpModel()
    chosen = {name: model.new_bool_var(name) for name in "ab"}
    model.add_bool_or(chosen.values())
    made = {
        "Spec": spec,
        "command": problems.command("ab", ["true", "{}"]),
        "from_cpsat": problems.from_cpsat(model, chosen, k=1),
        "from_mip": problems.from_mip(Path(__file__).parents[2] / "instances" / "plant.lp"),
        "from_oracle": problems.from_oracle("ab", 1, bool),
        "hitting_set": problems.hitting_set([[1, 2], [2, 3]], k=1),
        "minimal": problems.minimal("ab", bool),
        "motif": problems.motif(graph, {v: v % 2 for v in graph}, [0, 1]),
        "pattern": problems.pattern(graph, nx.path_graph(3)),
    }
    made |= {name: getattr(problems, name)(clauses, k=1) for name in ("from_cnf", "mus", "mcs")}
    later = "cut", "fault_tree", "from_cpmpy", "near_best"
    rest = [name for name in problems.__all__ if name not in (*made, *later)]
    return made | {name: getattr(problems, name)(graph, k=3) for name in rest}


def identities():
    return {
        name: {key: each[0] for key, each in identity_of(definition_of(problem), Options()).items()}
        for name, problem in one_of_each_problem().items()
    }


def test_every_problem_is_known_by_what_version_1_knew_it_by():
    stored, now = json.loads((VERSION_1 / "identities.json").read_text()), identities()
    assert {name: now[name] for name in stored} == stored
    assert len({each["problem"] for each in stored.values()}) == len(stored)


def test_a_model_s_identity_does_not_depend_on_how_its_text_is_laid_out():
    text = 'variables {\n  name: "a } \\" #"\n  domain: 0\n  domain: 1\n}\nconstraints {\n}'
    other = '# proto-file\nvariables: { name: "a } \\" #" domain: [0, 1] } constraints {}\n'
    for each in (text, other):
        assert UserModel(each, (), each, False, False).journal_text() == ascii(text)


def test_what_verify_refutes_is_not_asked_again(path):
    problem = problems.from_oracle(range(9), 1, bool, verify=lambda x: 8 in x)
    in_installments(problem, Counter([(8,)]), journal=path, max_calls=2)


def test_an_estimate_goes_on_in_installments(path):
    problem = problems.from_oracle(range(200), 3, lambda x: len(x) >= 3 and min(x) < 90)
    options = {"error": 0.4, "epsilon": 0.1, "strategy": "brute"}
    counts = [witenum.estimate(problem, journal=path, max_calls=50, **options) for _ in range(9)]
    assert counts[0].kind == "at-least"
    assert counts[-1] == witenum.estimate(problem, **options)
    assert counts[-1].kind == "estimate"
