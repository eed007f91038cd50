"""Workers beside one job, the memory of a stream, and how soon a run stops."""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import mean

import networkx as nx

import witenum
from benchmarks.families import random_family
from benchmarks.measure import in_fresh_process, print_table
from witenum import problems

SEEDS = range(10)
# Long enough that bookkeeping is a small part of a round, and short enough for ten seeds.
SLEEP = 0.02


def sleepy(family):
    def test(x):
        time.sleep(SLEEP)
        return any(witness <= x for witness in family)

    return test


def sleeping_problems():
    triples = random_family(200, 3, 30)
    yield "from_oracle (200, 3, 30)", problems.from_oracle(range(200), 3, sleepy(triples)), 30
    graph = nx.karate_club_graph()
    edges = list(graph.edges)

    def disconnects(cut):
        time.sleep(SLEEP)
        return not nx.is_connected(nx.restricted_view(graph, [], cut))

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
        for jobs, seeds in ((8, SEEDS), (32, SEEDS[:3]), (128, SEEDS[:3])):
            with ThreadPoolExecutor(jobs) as threads:
                executor = None if jobs == 8 else threads
                runs = [one(seed=seed, jobs=jobs, executor=executor) for seed in seeds]
            its_seconds, its_calls = map(mean, zip(*runs, strict=True))
            yield name, jobs, f"{seconds / its_seconds:.1f}", f"{its_calls / calls:.2f}"


def two_core_rows():
    counting = problems.clique(nx.gnp_random_graph(700, 0.5, seed=1), 7)
    listing = problems.clique(nx.gnp_random_graph(450, 0.3, seed=1), 5)
    witenum.count(counting, max_calls=3)  # Compiles, if it has to.
    works = {
        "native count, 7-cliques of G(700, 0.5)": lambda jobs: int(
            witenum.count(counting, jobs=jobs)
        ),
        "sat listing, 5-cliques of G(450, 0.3)": lambda jobs: sum(
            1 for _ in witenum.witnesses(listing, backend="sat", jobs=jobs)
        ),
    }
    for name, work in works.items():
        seconds, results = [], set()
        for jobs in (1, 2):
            start = time.perf_counter()
            results.add(work(jobs))
            seconds.append(time.perf_counter() - start)
        [result] = results
        yield name, f"{result:,}", f"{seconds[0]:.1f}", f"{seconds[0] / seconds[1]:.2f}"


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
        ("inside a trial", problems.path(sparse, 14), {"backend": "color-coding"}),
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
    print_table(["Work", "Witnesses", "One job, s", "Two jobs, times faster"], two_core_rows())
    print_table(["Jobs", "Witnesses streamed", "Peak MB"], memory_rows())
    print_table(["Back end", "Time runs out", "Seconds late"], stopping_rows())


if __name__ == "__main__":
    main()
