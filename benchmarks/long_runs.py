"""Workers beside one job, the memory of a stream, and how soon a run stops."""

import multiprocessing
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import mean

import networkx as nx

import witenum
from benchmarks.measure import in_fresh_process, print_table
from tests.workloads.families import random_family
from witenum import problems

SEEDS = range(4)
# Long enough that bookkeeping is a small part of a round, and short enough for several seeds.
SLEEP = 0.05


def sleepy(family):
    def test(x):
        time.sleep(SLEEP)
        return any(witness <= x for witness in family)

    return test


def sleeping_problems():
    triples = random_family(200, 3, 30)
    yield "from_oracle (200, 3, 30)", problems.from_oracle(range(200), 3, sleepy(triples)), 30
    edges = list(nx.karate_club_graph().edges)

    def disconnects(cut):
        time.sleep(SLEEP)
        reached, kept = {0}, [edge for edge in edges if edge not in cut]
        while more := {v for edge in kept if not reached.isdisjoint(edge) for v in edge} - reached:
            reached |= more
        return len(reached) < 34

    yield "minimal, karate club cuts up to 3", problems.minimal(edges, disconnects, up_to=3), 18


def timed(problem, expected, **options):
    start = time.perf_counter()
    run = witenum.witnesses(problem, **options)
    assert sum(1 for _ in run) == expected
    return time.perf_counter() - start, run.oracle_calls


def scaling_rows():
    """8 jobs are processes, start-up included. More would only time two cores starting them."""
    for name, problem, expected in sleeping_problems():
        one = partial(timed, problem, expected)
        # One job mostly sleeps, so its seeds can run side by side.
        with ThreadPoolExecutor(len(SEEDS)) as side_by_side:
            alone = list(side_by_side.map(lambda seed, one=one: one(seed=seed), SEEDS))
        seconds, calls = map(mean, zip(*alone, strict=True))
        yield name, 1, f"{seconds:.1f} s", f"{calls:,.0f} calls"
        for jobs, seeds in ((8, SEEDS), (32, SEEDS[:2])):
            with ThreadPoolExecutor(jobs) as threads:
                executor = None if jobs == 8 else threads
                runs = [one(seed=seed, jobs=jobs, executor=executor) for seed in seeds]
            its_seconds, its_calls = map(mean, zip(*runs, strict=True))
            yield name, jobs, f"{seconds / its_seconds:.1f}", f"{its_calls / calls:.2f}"


def clocked(*works):
    """The seconds that these take side by side, each in a process of its own."""
    children = [multiprocessing.get_context("fork").Process(target=work) for work in works]
    start = time.perf_counter()
    for child in children:
        child.start()
    for child in children:
        child.join()
        assert child.exitcode == 0
    return time.perf_counter() - start


def two_core_rows():
    """Two separate runs at once show how much of a second core the machine gives just then."""
    cliques = problems.clique(nx.gnp_random_graph(460, 0.5, seed=1), 7)
    paths = problems.path(nx.powerlaw_cluster_graph(230, 4, 0.5, seed=1), 6)
    listed = problems.clique(nx.gnp_random_graph(380, 0.3, seed=1), 5)

    def count(problem, jobs):
        return int(witenum.count(problem, jobs=jobs))

    def list_on_sat(jobs):
        return sum(1 for _ in witenum.witnesses(listed, backend="sat", jobs=jobs))

    for problem in (cliques, paths):
        witenum.count(problem, max_calls=3)  # Loads the kernel.
    works = {
        "`native` count, 7-cliques of G(460, 0.5)": partial(count, cliques),
        "`native` count, 6-vertex paths of a power-law graph": partial(count, paths),
        "`sat` listing, 5-cliques of G(380, 0.3)": list_on_sat,
    }
    for name, work in works.items():
        seconds, results = [], set()
        for jobs in (1, 2):
            start = time.perf_counter()
            results.add(work(jobs))
            seconds.append(time.perf_counter() - start)
        [result], (one, two) = results, seconds
        ceiling = 2 * one / clocked(partial(work, 1), partial(work, 1))
        yield name, f"{result:,}", f"{one:.1f}", f"{one / two:.2f}", f"{ceiling:.2f}"


def memory_rows():
    for jobs in (1, 2):
        for order in (72, 126):
            listed, peak = in_fresh_process(
                "import networkx, witenum\n"
                f"problem = witenum.problems.clique(networkx.complete_graph({order}), 4)\n"
                f"print(sum(1 for _ in witenum.witnesses(problem, jobs={jobs})))"
            )
            yield jobs, f"{int(listed):,}", f"{peak:.0f}"


def stopping_rows():
    dense, large = nx.gnp_random_graph(400, 0.9, seed=1), nx.gnp_random_graph(1500, 0.5, seed=1)
    sparse = nx.gnp_random_graph(2000, 0.004, seed=1)
    cases = [
        ("inside a kernel", problems.clique(dense, 60), {"backend": "native"}),
        ("inside one solve", problems.clique(dense, 60), {"backend": "sat", "strategy": "split"}),
        ("inside one solve", problems.clique(dense, 60), {"backend": "cpsat", "strategy": "split"}),
        ("on two workers", problems.clique(dense, 60), {"backend": "sat", "jobs": 2}),
        ("while encoding", problems.path(large, 30), {"backend": "sat", "strategy": "split"}),
        ("while encoding", problems.path(large, 30), {"backend": "cpsat", "strategy": "split"}),
        ("inside a trial", problems.path(sparse, 13), {"backend": "color-coding"}),
        ("inside a trial", problems.path(sparse, 18), {"backend": "sieve"}),
        ("inside a call", problems.from_oracle("ab", 1, lambda _: time.sleep(60)), {}),
    ]
    for where, problem, options in cases:
        witenum.count(problem, timeout=0.2, **options)  # Compiles and imports.
        start = time.perf_counter()
        run = witenum.witnesses(problem, timeout=1.5, **options)
        list(run)
        assert not run.complete
        yield run.backend, where, f"{time.perf_counter() - start - 1.5:.2f}"


def main():
    print_table(["Test", "Jobs", "Times faster", "Times the calls"], scaling_rows())
    header = ["Work", "Witnesses", "One job, s", "Two jobs, times faster", "Two separate runs"]
    print_table(header, two_core_rows())
    print_table(["Jobs", "Witnesses streamed", "Peak MB"], memory_rows())
    print_table(["Back end", "Time runs out", "Seconds late"], stopping_rows())
