"""Black boxes from real models: the calls, witenum's own time, matrices, and `masking`."""

import math
import os
import random
import time
from statistics import mean

import witenum
from benchmarks.measure import Timed, print_table
from tests.workloads.monotone_tests import (
    KARATE,
    KARATE_WITH_HINTS,
    WORST_CASE,
    masked_pair,
    vectorized,
)
from tests.workloads.real_models import SEVEN, one_of_seven
from witenum import problems

SEEDS = range(3)


def measured(universe, test, up_to, seed=0, **keywords):
    """The number of witnesses, the calls, and the CPU seconds outside the test."""
    timed, start = Timed(test), time.process_time()
    run = witenum.witnesses(problems.minimal(universe, timed, up_to, **keywords), seed=seed)
    return len(list(run)), run.oracle_calls, time.process_time() - start - timed.seconds


def call_row(name, universe, test, up_to, count):
    found, calls, seconds = zip(
        *(measured(universe, test, up_to, s, audit=0) for s in SEEDS), strict=True
    )
    assert set(found) == {count}
    sets = sum(math.comb(len(universe), size) for size in range(up_to + 1))
    own = 1e3 * sum(seconds) / sum(calls)
    return f"{name}, {up_to}", f"{count:,}", f"{sets:,}", f"{mean(calls):,.0f}", f"{own:.1f}"


def call_rows():
    for name, (up_to, count, _) in SEVEN.items() if "WITENUM_CORPUS" in os.environ else ():
        yield call_row(name, *one_of_seven(name), up_to, count)
    yield call_row("karate cuts, with hints", *KARATE_WITH_HINTS, 3, 18)
    yield call_row("more than 3 of 20", *WORST_CASE, 3, 0)


def brute_force_rows():
    for n, up_to in (1414, 2), (183, 3), (72, 4):
        _, sets, seconds = measured(
            range(n), lambda rows: rows[:, 3] & rows[:, 7], up_to, monotone=False, batch=4096
        )
        yield f"{n:,} elements, up to {up_to}", f"{sets:,}", f"{1e6 * seconds / sets:.2f}"


def batch_rows():
    edges, test = KARATE
    plain = mean(measured(edges, test, 3, seed)[1] for seed in SEEDS)
    yield "none", f"{plain:.0f}", f"{plain:.0f}"
    rows = vectorized(edges, test)
    questions = mean(measured(edges, rows, 3, seed, batch=64)[1] for seed in SEEDS)
    yield 64, f"{len(rows.sizes) / len(SEEDS):.0f}", f"{questions:.0f}"


def masking_rows():
    for seed in SEEDS:
        universe, test = masked_pair(seed)
        *pair, mask = random.Random(seed).sample(universe, 3)
        masked = measured(universe, test, 2, seed, masking=[mask])
        plain = measured(universe, set(pair).issubset, 2, seed)
        assert masked[0] == plain[0] == 1
        yield seed, masked[1], plain[1]


def main():
    print_table(["`monotone=False`, `batch=4096`", "Sets", "µs a set"], brute_force_rows())
    print_table(["`batch`, karate cuts", "Calls of the function", "Questions"], batch_rows())
    print_table(["One of 300 masks a pair, seed", "With `masking`", "Monotone"], masking_rows())
    print_table(["Test, up to size", "Found", "Sets in all", "Calls", "ms a call"], call_rows())
