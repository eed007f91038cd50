"""Every verb obeys every limit, and every guard, whatever it has to call.

A call that ignores a limit here would run for ten minutes or more, so nothing is timed.
"""

import os
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import witenum
from tests.samples import pigeonhole
from witenum import problems


def listing(problem, **options):
    run = witenum.witnesses(problem, **options)
    found = len(list(run))
    assert run.stopped_by is None or options[run.stopped_by] is not None
    assert run.stopped_by or run.complete
    return found if run.complete else None


def unless_incomplete(function):
    def verb(problem, **options):
        try:
            return function(problem, **options)
        except witenum.Incomplete:
            return None

    return verb


@unless_incomplete
def finding(problem, **options):
    return int(witenum.find(problem, **options) is not None)


@unless_incomplete
def sampling(problem, **options):
    return len(witenum.sample(problem, 10, **options))


@unless_incomplete
def counting_by(problem, **options):
    return sum(witenum.count_by(problem, "element", **options).values())


def ranking(problem, **options):
    run = witenum.best(problem, minimize=sum, **options)
    found = len(list(run))
    assert run.complete or options[run.stopped_by] is not None
    return found if run.complete else None


def number(count):
    return None if count.kind == "at-least" else count.value


# Each gives a number of witnesses, or None if it was stopped.
VERBS = {
    "witnesses": listing,
    "find": finding,
    "count": lambda problem, **options: number(witenum.count(problem, **options)),
    "count at most": lambda problem, **options: number(
        witenum.count(problem, at_most=10**6, **options)
    ),
    "estimate": lambda problem, **options: number(witenum.estimate(problem, error=0.5, **options)),
    "rough estimate": lambda problem, **options: number(
        witenum.estimate(problem, error=0.5, rough=True, **options)
    ),
    "count by": counting_by,
    "sample": sampling,
    "best": ranking,
}
# These take much the same way through the engine as another verb, so the quick tests skip them.
MARKS = dict.fromkeys(["rough estimate", "count by"], pytest.mark.slow)
each_verb = pytest.mark.parametrize(
    "verb", [pytest.param(v, marks=MARKS.get(v, ())) for v in VERBS]
)

# Large enough that `estimate` samples.
N = 300


def log(name):
    with Path(name).open("a") as file:
        file.write(f"{os.getpid()}\n")


def logged():
    return Counter({path.name: len(path.read_text().split()) for path in Path().glob("*.log")})


def common(x):
    log("test.log")
    return any(element % 2 for element in x)


def hangs(x):
    time.sleep(600)


def script(text):
    return ["sh", "-c", text, "sh", "{}"]


ODD = script("echo $$ >> test.log; for e; do [ $((e % 2)) = 1 ] && exit 1; done; exit 0")


def passes(x):
    log("verify.log")
    return True


def flaky(x, draws=Random(1)):  # noqa: B008
    return common(x) and draws.random() > 0.1


def seldom_silent(x):
    return witenum.Unknown() if common(x) and len(x) > 100 else any(e % 2 for e in x)


# Each has the 150 odd elements as its witnesses.
GUARDS = {
    "none": lambda **more: problems.from_oracle(range(N), 1, common, **more),
    "audit": lambda **more: problems.minimal(range(N), common, 1, **more),
    "not monotone": lambda **more: problems.minimal(range(N), common, 1, monotone=False, **more),
    "repeats": lambda **more: problems.from_oracle(range(N), 1, flaky, false_negative=0.1, **more),
    "unknowns": lambda **more: problems.from_oracle(range(N), 1, seldom_silent, **more),
    "max_question": lambda **more: problems.minimal(range(N), common, 1, max_question=2, **more),
    "crash guard": lambda **more: problems.command(range(N), ODD, 1, **more),
}
each_guard = pytest.mark.parametrize("guard", GUARDS)


@pytest.fixture(autouse=True)
def _in_a_fresh_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@each_verb
@each_guard
@pytest.mark.parametrize("limit", ["limit", "timeout", "max_calls"])
def test_a_limit_of_nothing_allows_no_call(verb, guard, limit):
    assert VERBS[verb](GUARDS[guard](verify=passes), **{limit: 0}) is None
    assert not logged()


@each_verb
@each_guard
@pytest.mark.parametrize("jobs", [1, 3])
def test_max_calls_counts_the_test_and_verify(verb, guard, jobs):
    problem = GUARDS[guard](verify=lambda x: not passes(x))
    with ThreadPoolExecutor(jobs) as threads:
        options = {"executor": threads} if jobs > 1 else {}
        assert VERBS[verb](problem, max_calls=60, **options) is None
    assert logged().total() == 60
    # A rough count spends its first calls on choosing the size of its subsets.
    assert logged()["verify.log"] or "rough" in verb


@each_verb
@each_guard
def test_limit_stops_at_its_witness(verb, guard):
    assert VERBS[verb](GUARDS[guard](), limit=2) == (1 if verb == "find" else None)
    if verb == "best":  # Of a black box, the best two are known only from the whole list.
        return
    # A rough count takes nine turns in ten, counting those of sampling.
    assert 0 < logged().total() < N / 2 * (5 if "rough" in verb else 1)


@pytest.mark.slow
@each_verb
@each_guard
def test_the_answer_is_right_and_a_journal_keeps_it(verb, guard):
    answer = VERBS[verb](GUARDS[guard](verify=passes), journal="journal")
    expected = {"find": 1, "sample": 10}.get(verb, N / 2)
    assert answer == pytest.approx(expected, rel=0.5 * ("estimate" in verb))
    if guard == "unknowns":  # They are asked about again.
        return
    before = logged()
    assert VERBS[verb](GUARDS[guard](verify=passes), journal="journal", max_calls=0) == answer
    assert logged() == before


def slow_verify(**keywords):
    return problems.from_oracle(range(N), 1, common, verify=hangs, **keywords)


def slow_verify_program(**keywords):
    return problems.command(range(N), ODD, 1, verify=script("sleep 600"), **keywords)


HANGS = {
    "test": lambda **more: problems.from_oracle(range(N), 2, hangs, **more),
    "program": lambda **more: problems.command(range(N), script("sleep 600"), 2, **more),
    "verify": slow_verify,
    "verify program": slow_verify_program,
}


@each_verb
@pytest.mark.parametrize("what", HANGS)
@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=pytest.mark.slow)])
@pytest.mark.slow
def test_timeout_ends_a_hang(verb, what, jobs):
    assert VERBS[verb](HANGS[what](), timeout=0.1 if jobs == 1 else 1.5, jobs=jobs) is None


@pytest.mark.slow
@each_verb
@pytest.mark.parametrize("what", HANGS)
def test_call_timeout_ends_a_hang(verb, what):
    name = "verify" if "verify" in what else "the oracle"
    with pytest.raises(witenum.OracleError, match=f"{name} failed on .*timeout"):
        VERBS[verb](HANGS[what](call_timeout=0.5 if "verify" in what else 0.1))


def with_helpers():
    spec = witenum.Spec(range(200), k=5)
    helpers = [spec.new_int(0, 10**6) for _ in range(3)]
    spec.require(7 * helpers[0] + 11 * helpers[1] - 13 * helpers[2] == 10**6 + spec.count(range(9)))
    return spec


SLOW_CHECKS = {
    "path": lambda: problems.path(nx.complete_bipartite_graph(100, 100), 24),
    "cycle": lambda: problems.cycle(nx.complete_bipartite_graph(100, 100), 25),
    "pattern": lambda: problems.pattern(nx.complete_bipartite_graph(60, 60), nx.cycle_graph(25)),
    "Spec": with_helpers,
    "formula": lambda: problems.from_cnf([*pigeonhole(14), [400, -400]], range(301, 401), k=5),
}


@pytest.mark.parametrize("name", SLOW_CHECKS)
@pytest.mark.slow
def test_timeout_ends_a_plain_check_in_any_thread(name):
    results = []
    estimate = lambda: results.append(witenum.estimate(SLOW_CHECKS[name](), timeout=0.5))  # noqa: E731
    thread = threading.Thread(target=estimate, daemon=True)
    thread.start()
    thread.join()
    assert [count.kind for count in results] == ["at-least"]


@each_verb
@pytest.mark.parametrize("keywords", [{}, {"check_empty": True}, {"monotone": False}], ids=str)
def test_a_crashing_program_gives_no_result(verb, keywords):
    problem = problems.command(range(40), script("echo oops; exit 1"), 3, **keywords)
    with pytest.raises(witenum.OracleError, match=r"(?s)may simply be crashing.*oops"):
        VERBS[verb](problem)


@each_verb
def test_an_error_names_the_set(verb):
    with pytest.raises(witenum.OracleError, match="ZeroDivisionError") as caught:
        VERBS[verb](problems.from_oracle(range(N), 2, lambda x: 1 / 0))
    assert len(caught.value.sets[0]) in (2, N)


def test_sampling_runs_on_the_workers():
    problem = problems.from_oracle(range(N), 3, lambda x: log("test.log") or len(x) >= 3)
    assert witenum.estimate(problem, error=0.5, strategy="brute", jobs=2).kind == "estimate"
    assert str(os.getpid()) not in Path("test.log").read_text().split()


@pytest.mark.slow
def test_estimate_does_not_take_a_crash_for_a_thousand_witnesses():
    with pytest.raises(witenum.OracleError, match="may simply be crashing"):
        witenum.estimate(problems.command(range(1000), ["false", "{}"], up_to=1), error=0.5)
