"""Minimal sets of a black box: the calls, and what the audit catches."""

import math
from contextlib import suppress

import witenum
from benchmarks.measure import print_table
from tests.workloads import monotone_tests as boxes
from tests.workloads.monotone_tests import (
    GRID,
    KARATE,
    KARATE_WITH_HINTS,
    TRIPLES,
    WORST_CASE,
    cost,
    fails_audit,
)
from witenum import problems

TESTS = {
    "Edges that disconnect the karate club": KARATE,
    "The same, with a spanning tree as a hint": KARATE_WITH_HINTS,
    "Edges that disconnect the 8 by 8 grid": GRID,
    "20 random triples of 200": TRIPLES,
    "More than 10 of 40": boxes.more_than(10, 40),
    "More than 3 of 20": WORST_CASE,
}
SEEDS = range(10)


def audit_row(name, box, up_to):
    wrong = caught = 0
    for instance in range(4):
        universe, test = box(instance)
        truth = set(witenum.witnesses(problems.minimal(universe, test, up_to, monotone=False)))
        for seed in range(5):
            unaudited = problems.minimal(universe, test, up_to, audit=0)
            with suppress(witenum.OracleError):
                wrong += set(witenum.witnesses(unaudited, seed=seed)) != truth
            caught += fails_audit(universe, test, up_to, seed)
    return name, wrong, caught


def call_rows():
    for name, (universe, test) in TESTS.items():
        found, calls = zip(*(cost(universe, test, seed) for seed in SEEDS), strict=True)
        brute = sum(math.comb(len(universe), size) for size in range(4))
        yield name, found[0], f"{brute:,}", f"{sum(calls) / len(calls):,.0f}", f"{max(calls):,}"


def main():
    header = ["Minimal sets of up to 3", "Found", "Sets in all", "Mean calls", "Most calls"]
    print_table(header, call_rows())
    print_table(
        ["Not monotone", "Wrong lists in 20 runs without the audit", "Runs stopped with it"],
        [
            audit_row("Overloads in a grid of 40 lines", boxes.overloading, 3),
            audit_row("One of 300 masks a pair", boxes.masked_pair, 2),
        ],
    )
