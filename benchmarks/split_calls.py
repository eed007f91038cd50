"""`split` beside the information bound and brute force, and what its bookkeeping costs."""

import math
import time
from statistics import geometric_mean, mean

import witenum
from benchmarks.measure import in_fresh_process, print_table
from tests.workloads.families import (
    RANDOM_FAMILIES,
    hidden,
    information_bound,
    les_miserables_cliques,
    random_family,
)

SEEDS = range(10)
LARGE = [(10_000, 2, 100), (10_000, 3, 100), (10_000, 4, 50), (10_000, 2, 1000)]


def calls(universe, k, family, seed):
    run = witenum.witnesses(hidden(universe, k, family), seed=seed)
    assert sorted(map(sorted, run)) == sorted(map(sorted, family))
    return run.oracle_calls


def random_rows():
    ratios = []
    for n, k, count in RANDOM_FAMILIES:
        spent = [calls(range(n), k, random_family(n, k, count, seed), seed) for seed in SEEDS]
        bound = information_bound(n, k, count)
        ratios.append(mean(spent) / bound)
        worst = max(spent) / bound
        yield (
            (n, k, count),
            f"{bound:,.0f}",
            f"{mean(spent):,.0f}",
            f"{ratios[-1]:.2f}",
            f"{worst:.2f}",
        )
    yield "geometric mean", "", "", f"{geometric_mean(ratios):.2f}", ""


def clustered_rows():
    for k in (3, 4):
        universe, family = les_miserables_cliques(k)
        spent = [calls(universe, k, family, seed) for seed in SEEDS]
        brute = math.comb(len(universe), k)
        yield f"{k}-cliques", len(family), f"{brute:,}", f"{mean(spent):,.0f}", f"{max(spent):,}"


def milliseconds_a_call(n, k, count):
    """All the time outside the test itself, making its frozenset included."""
    family = random_family(n, k, count)
    inside = 0.0

    def test(x):
        nonlocal inside
        start = time.perf_counter()
        answer = any(witness <= x for witness in family)
        inside += time.perf_counter() - start
        return answer

    start = time.perf_counter()
    run = witenum.witnesses(witenum.problems.from_oracle(range(n), k, test))
    assert len(list(run)) == count
    return (time.perf_counter() - start - inside) / run.oracle_calls * 1000


def bookkeeping_rows():
    setup = "from benchmarks.split_calls import milliseconds_a_call"
    _, idle = in_fresh_process(setup)
    for case in LARGE:
        milliseconds, peak = in_fresh_process(f"{setup}\nprint(milliseconds_a_call{case})")
        yield case, f"{float(milliseconds):.2f}", f"{peak - idle:.0f}"


def main():
    print_table(["(n, k, N)", "Bound", "Mean calls", "Mean ratio", "Worst ratio"], random_rows())
    print_table(["Les Misérables", "N", "Brute force", "Mean calls", "Worst"], clustered_rows())
    print_table(["(n, k, N)", "ms a call", "MB"], bookkeeping_rows())
